// Where an operator's dependence on z needs a mesh point.
#include "operator/kinds/kinds.h"

static blues_status_t append_inside(size_t count, const double *points, double a, double b,
                                    bl_doubles *out) {
    for (size_t i = 0; i < count; i++) {
        if (points[i] > a && points[i] < b) {
            BL_TRY(bl_doubles_push(out, points[i]));
        }
    }
    return BLUES_OK;
}

static blues_status_t append_breakpoints(const blues_operator_t *op, double a, double b,
                                         bl_doubles *out) {
    return append_inside(op->vtable.breakpoint_count, op->vtable.breakpoints, a, b, out);
}

blues_status_t bl_operator_landmarks(const blues_operator_t *op, double a, double b,
                                     bl_doubles *out) {
    const struct bl_expression *expression = op->expression;
    if (op->autonomous || expression == NULL) {
        return op->autonomous ? BLUES_OK : append_breakpoints(op, a, b, out);
    }
    for (size_t i = 0; op->has_callback && i < expression->graph.count; i++) {
        const blues_operator_t *callee = expression->graph.nodes[i].callee;
        if (callee != NULL) {
            BL_TRY(append_breakpoints(callee, a, b, out));
        }
    }
    return bl_features_append(&expression->watches, a, b, out);
}
