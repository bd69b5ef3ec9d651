#include "model/bind/measure.h"

#include "model/bind/domain.h"

typedef struct {
    const bl_values *values;
    const double *span;
} knowledge;

static blues_status_t value_at(const bl_graph *graph, const double *span, bl_id function,
                               bl_id place, double *out) {
    double z = 0;
    BL_TRY(bl_place_value(graph, place, NULL, &z));
    z = bl_snap_to_end(span, z);
    if (!(z >= span[BL_LEFT] && z <= span[BL_RIGHT])) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the point %.15g lies outside the domain [%.15g, %.15g]; take one inside", z,
                       span[BL_LEFT], span[BL_RIGHT]);
    }
    const bl_node *node = &graph->nodes[function];
    *out = 0;
    return node->function == NULL
               ? BLUES_OK
               : blues_function_eval(node->function, bl_jet_order(node->index), 1, &z, out);
}

static bl_id put_value(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    const knowledge *k = context;
    double value = 0;
    switch (node->op) {
    case BL_OP_SOUGHT:
        return bl_graph_number(graph, k->values->constants[node->index]);
    case BL_OP_U: {
        const blues_function_t *f = k->values->functions[bl_jet_owner(node->index)];
        return f == NULL
                   ? BL_ZERO_NODE
                   : bl_graph_given(graph, node->index, f, bl_graph_variable(graph, BL_VARIABLE_Z));
    }
    case BL_OP_AT:
        bl_graph_note(graph, value_at(graph, k->span, a, b, &value));
        return bl_graph_number(graph, value);
    case BL_OP_INTEGRAL:
        bl_graph_note(graph, bl_integrate(graph, a, k->span, &value));
        return bl_graph_number(graph, value);
    default:
        return bl_graph_copy_node(graph, node, a, b, NULL);
    }
}

bl_id bl_put_values(bl_graph *graph, bl_id root, const bl_values *values, const double span[2]) {
    knowledge k = {values, span};
    return bl_graph_import(graph, graph, root, put_value, &k);
}
