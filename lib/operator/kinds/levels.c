#include "operator/kinds/levels.h"

#include "operator/kinds/kinds.h"

// Whether the variable enters through anything but sums, products and plain powers.
static bool can_switch(const bl_graph *graph, int variable) {
    for (size_t i = 0; i < graph->count; i++) {
        const bl_node *node = &graph->nodes[i];
        const bool divides = node->op == BL_OP_DIV;
        const bool watched = divides || (node->op >= BL_OP_POW && node->op <= BL_OP_MAX) ||
                             node->op > BL_OP_NEG || (node->op == BL_OP_POWI && node->index < 0);
        if (watched &&
            ((divides ? graph->nodes[node->b].uses : node->uses) & bl_variable_bit(variable))) {
            return true;
        }
    }
    return false;
}

// The search varies z and holds u, so the variable becomes z, and every other leaf u.
static bl_id exchange_variables(bl_graph *graph, const bl_node *node, bl_id a, bl_id b,
                                void *context) {
    if (node->op == BL_OP_CONSTANT || node->a != BL_NO_NODE) {
        return bl_graph_copy_node(graph, node, a, b, NULL);
    }
    const bool varies = node->op == BL_OP_U && node->index == *(const int *)context;
    return bl_graph_variable(graph, varies ? BL_VARIABLE_Z : 0);
}

blues_status_t bl_watch_levels(const bl_graph *from, bl_id from_root, int variable,
                               bl_watches *out) {
    if (!can_switch(from, variable)) {
        return BLUES_OK;
    }
    bl_graph graph;
    blues_status_t status = bl_graph_start(&graph);
    if (status == BLUES_OK) {
        const bl_id root = bl_graph_import(&graph, from, from_root, exchange_variables, &variable);
        status = graph.status != BLUES_OK ? graph.status : bl_watches_collect(&graph, root, out);
    }
    bl_graph_release(&graph);
    if (status != BLUES_ERROR_NOT_FINITE) {
        return status;
    }
    // Holding the other variables can leave an expression that is undefined throughout.
    bl_watches_release(out);
    *out = (bl_watches){0};
    return BLUES_OK;
}

blues_status_t bl_operator_levels(const blues_operator_t *op, int derivative, double low,
                                  double high, bl_doubles *out) {
    const struct bl_expression *e = op->expression;
    if (e == NULL || !(low < high)) {
        return BLUES_OK;
    }
    bl_watches watches = {0};
    blues_status_t status = bl_watch_levels(&e->graph, e->root, derivative, &watches);
    status = status == BLUES_OK ? bl_features_append(&watches, low, high, out) : status;
    bl_watches_release(&watches);
    return status;
}
