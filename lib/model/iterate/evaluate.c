// A system's statements at one point, in double-double, with their gradients.
#include "model/iterate/ode.h"

blues_status_t bl_ode_prepare(bl_ode *ode) {
    bl_graph *graph = &ode->graph;
    ode->statement_nodes = graph->count;
    for (bl_id id = 0; id < (bl_id)ode->statement_nodes; id++) {
        const bl_id operands[] = {graph->nodes[id].a, graph->nodes[id].b};
        for (size_t k = 0; k < 2; k++) {
            const bool moves =
                operands[k] != BL_NO_NODE && graph->nodes[operands[k]].uses & BL_USES_U;
            // The slope of a product counts even for a factor that holds no unknown.
            const bool counts =
                moves || (operands[k] != BL_NO_NODE && graph->nodes[id].op <= BL_OP_MUL);
            BL_TRY(bl_ids_push(&ode->slope_nodes,
                               counts ? bl_graph_slope(graph, id, k == 1) : BL_ZERO_NODE));
        }
    }
    BL_TRY(graph->status);
    ode->all_nodes = graph->count;
    ode->at = calloc(graph->count + 1, sizeof *ode->at);
    return ode->at != NULL ? BLUES_OK : bl_out_of_memory();
}

static bl_dd whole_power(bl_dd base, int exponent) {
    bl_dd result = bl_dd_of(1);
    for (int k = 0; k < abs(exponent); k++) {
        result = bl_dd_mul(result, base);
    }
    return exponent < 0 ? bl_dd_div(bl_dd_of(1), result) : result;
}

static bl_dd given_value(const bl_ode *s, const bl_node *node, bl_dd a) {
    for (size_t i = 0; isnan(a.hi) && i < s->coefficient_count; i++) {
        if (s->coefficients[i].function == node->function) {
            return s->coefficients[i].mean;
        }
    }
    return bl_dd_of(bl_given_apply(node->function, node->index, a.hi));
}

static bl_dd operate(const bl_ode *s, const bl_node *node, bool is_exact) {
    const bl_dd a = s->at[node->a].value;
    const bl_dd b = node->b != BL_NO_NODE ? s->at[node->b].value : bl_dd_of(0);
    const bl_dd sign = bl_dd_of(node->op == BL_OP_SUB ? -1 : 1);
    switch (node->op) {
    case BL_OP_ADD:
    case BL_OP_SUB:
        return is_exact ? bl_dd_add(a, bl_dd_mul(sign, b)) : bl_add_product(a, sign, b);
    case BL_OP_MUL:
        return bl_dd_mul(a, b);
    case BL_OP_DIV:
        return bl_dd_div(a, b);
    case BL_OP_NEG:
        return bl_dd_neg(a);
    case BL_OP_POWI:
        return whole_power(a, node->index);
    case BL_OP_GIVEN:
        return given_value(s, node, a);
    default:
        return bl_dd_of(bl_op_apply(node->op, a.hi, b.hi, node->index));
    }
}

static void find_gradient(const bl_ode *s, size_t id) {
    const bl_node *node = &s->graph.nodes[id];
    const bl_id operands[] = {node->a, node->b};
    const int variables = s->size + s->unknowns;
    bl_node_value *at = &s->at[id];
    for (int v = 0; v < variables; v++) {
        at->gradient[v] = bl_dd_of(node->op == BL_OP_U && node->index == v ? 1 : 0);
    }
    for (size_t k = 0; k < 2; k++) {
        const bl_dd slope = s->at[s->slope_nodes.items[2 * id + k]].value;
        at->slopes[k] = isfinite(slope.hi) ? slope : bl_dd_of(0);
        for (int v = 0; v < variables && at->slopes[k].hi != 0; v++) {
            at->gradient[v] =
                bl_add_product(at->gradient[v], slope, s->at[operands[k]].gradient[v]);
        }
    }
}

void bl_ode_evaluate(const bl_ode *ode, double z, const bl_dd *jet, bool is_exact) {
    for (size_t id = 0; id < ode->all_nodes; id++) {
        const bl_node *node = &ode->graph.nodes[id];
        bl_dd *value = &ode->at[id].value;
        if (node->a != BL_NO_NODE) {
            *value = operate(ode, node, is_exact);
        } else if (node->op == BL_OP_U) {
            *value = jet[node->index];
        } else {
            *value = node->op == BL_OP_Z ? bl_dd_of(z) : node->value;
        }
    }
    for (size_t id = 0; id < ode->statement_nodes; id++) {
        find_gradient(ode, id);
    }
}
