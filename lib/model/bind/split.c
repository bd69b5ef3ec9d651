// Telling the source of an equation from its operator.
#include "model/bind/scalar.h"

#include <stdlib.h>

// A node is the sum of these.
typedef struct {
    bl_id n;
    bl_id forcing;
} parts;

static bool varies(const bl_graph *graph, bl_id id) {
    return (graph->nodes[id].uses & BL_VARIES) != 0;
}

static parts split_node(bl_graph *graph, bl_id id, bool whole_brackets, const parts *known) {
    const bl_node node = graph->nodes[id];
    const bool is_forcing = (node.uses & BL_VARIES) == BL_USES_Z;
    const parts whole = is_forcing ? (parts){BL_ZERO_NODE, id} : (parts){id, BL_ZERO_NODE};
    if (node.a == BL_NO_NODE || !(node.uses & BL_USES_Z) || (is_forcing && whole_brackets)) {
        return whole;
    }
    parts a = known[node.a];
    parts b = node.b != BL_NO_NODE ? known[node.b] : a;
    if (node.op == BL_OP_MUL && !varies(graph, node.a)) {
        a.forcing = a.n;
    } else if ((node.op == BL_OP_MUL || node.op == BL_OP_DIV) && !varies(graph, node.b)) {
        b.forcing = b.n;
    } else if (node.op != BL_OP_ADD && node.op != BL_OP_SUB && node.op != BL_OP_NEG) {
        return whole;
    }
    const bool is_unary = node.b == BL_NO_NODE;
    const parts split = {
        bl_graph_copy_node(graph, &node, a.n, is_unary ? BL_NO_NODE : b.n, NULL),
        bl_graph_copy_node(graph, &node, a.forcing, is_unary ? BL_NO_NODE : b.forcing, NULL)};
    return split;
}

blues_status_t bl_split_source(bl_graph *graph, bl_id equation, bool whole_brackets, bl_id *n,
                               bl_id *source) {
    if (!(graph->nodes[equation].uses & BL_USES_Z)) {
        *n = equation;
        *source = BL_ZERO_NODE;
        return graph->status;
    }
    bl_ids order = {0};
    parts *known = calloc((size_t)equation + 1, sizeof *known);
    const blues_status_t status =
        known ? bl_graph_walk(graph, equation, &order) : bl_out_of_memory();
    if (status == BLUES_OK) {
        for (size_t i = 0; i < order.count; i++) {
            known[order.items[i]] = split_node(graph, order.items[i], whole_brackets, known);
        }
        *n = known[equation].n;
        *source = bl_graph_unary(graph, BL_OP_NEG, known[equation].forcing);
    }
    free(order.items);
    free(known);
    return status == BLUES_OK ? graph->status : status;
}
