// What is left of N once L is taken away, written so that no linear term has to cancel.
#include "model/iterate/linear.h"

// A node less its value at the state, and that less its linear part.
typedef struct {
    bl_id change;
    bl_id remainder;
} parts;

static bl_id add(bl_graph *graph, bl_id a, bl_id b) {
    return bl_graph_binary(graph, BL_OP_ADD, a, b);
}

static bl_id times(bl_graph *graph, bl_dd factor, bl_id a) {
    return a == BL_ZERO_NODE
               ? a
               : bl_graph_binary(graph, BL_OP_MUL, bl_graph_constant(graph, factor), a);
}

// (c + d)^power from d^2 on, by Horner's rule.
static bl_id binomial_tail(bl_graph *graph, bl_dd c, bl_id d, int power) {
    bl_id sum = BL_ONE_NODE;
    bl_dd coefficient = bl_dd_of(1);
    for (int k = power; k > 2; k--) {
        coefficient = bl_dd_div(bl_dd_scale(bl_dd_mul(coefficient, c), k), bl_dd_of(power - k + 1));
        const bl_id raised = bl_graph_binary(graph, BL_OP_MUL, sum, d);
        sum = add(graph, raised, bl_graph_constant(graph, coefficient));
    }
    return bl_graph_binary(graph, BL_OP_MUL, bl_graph_power(graph, d, 2), sum);
}

// The part of a node's change that is not linear in the changes of its operands.
static bl_id curvature(const bl_ode *s, bl_id id, const parts *known, bl_graph *graph) {
    const bl_node *node = &s->graph.nodes[id];
    const bl_id d = known[node->a].change;
    const bl_dd c = s->at[node->a].value;
    if (node->op == BL_OP_ADD || node->op == BL_OP_SUB || node->op == BL_OP_NEG) {
        return BL_ZERO_NODE;
    }
    if (node->op == BL_OP_MUL) {
        return bl_graph_binary(graph, BL_OP_MUL, d, known[node->b].change);
    }
    if (node->op == BL_OP_POWI && node->index > 0) {
        return binomial_tail(graph, c, d, node->index);
    }
    const bl_id second =
        node->b != BL_NO_NODE ? bl_graph_constant(graph, s->at[node->b].value) : BL_NO_NODE;
    const bl_id argument = add(graph, bl_graph_constant(graph, c), d);
    const bl_id whole = bl_graph_copy_node(graph, node, argument, second, NULL);
    const bl_id linear = times(graph, s->at[id].slopes[0], d);
    const bl_id tangent = add(graph, bl_graph_constant(graph, s->at[id].value), linear);
    return bl_graph_binary(graph, BL_OP_SUB, whole, tangent);
}

static parts split(const bl_ode *s, bl_id id, const parts *known, bl_graph *graph) {
    const bl_node *node = &s->graph.nodes[id];
    if (node->op == BL_OP_U) {
        return (parts){bl_graph_variable(graph, node->index), BL_ZERO_NODE};
    }
    if (node->a == BL_NO_NODE) {
        return (parts){BL_ZERO_NODE, BL_ZERO_NODE};
    }
    if (!(node->uses & BL_USES_U)) {
        const bl_id z = bl_graph_variable(graph, BL_VARIABLE_Z);
        const bl_id coefficient = bl_graph_given(graph, 0, node->function, z);
        const bl_id mean = bl_graph_constant(graph, s->at[id].value);
        const bl_id change = bl_graph_binary(graph, BL_OP_SUB, coefficient, mean);
        return (parts){change, change};
    }
    const bl_id operands[] = {node->a, node->b};
    parts sum = {BL_ZERO_NODE, BL_ZERO_NODE};
    for (size_t k = 0; k < 2 && operands[k] != BL_NO_NODE; k++) {
        const bl_dd slope = s->at[id].slopes[k];
        sum.change = add(graph, sum.change, times(graph, slope, known[operands[k]].change));
        sum.remainder =
            add(graph, sum.remainder, times(graph, slope, known[operands[k]].remainder));
    }
    const bl_id rest = curvature(s, id, known, graph);
    sum.change = add(graph, sum.change, rest);
    sum.remainder = add(graph, sum.remainder, rest);
    return sum;
}

blues_status_t bl_find_remainders(const bl_ode *ode, const bl_dd *state, bl_graph *graph,
                                  bl_id *remainders) {
    bl_ode_evaluate(ode, NAN, state, false);
    parts *known = calloc(ode->statement_nodes, sizeof *known);
    if (known == NULL) {
        return bl_out_of_memory();
    }
    for (int e = 0; e < ode->unknowns; e++) {
        bl_ids order = {0};
        bl_graph_note(graph, bl_graph_walk(&ode->graph, ode->n[e], &order));
        for (size_t i = 0; i < order.count && graph->status == BLUES_OK; i++) {
            known[order.items[i]] = split(ode, order.items[i], known, graph);
        }
        remainders[e] = known[ode->n[e]].remainder;
        free(order.items);
    }
    free(known);
    return graph->status;
}
