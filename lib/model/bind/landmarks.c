// Where a model has its ends, and its equations their features. Both may move with its constants.
#include "model/bind/binding.h"

#include "model/bind/domain.h"

typedef struct {
    int count;
    const double *values;
} known_constants;

static bl_id put_constant(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    const known_constants *known = context;
    const bool is_known = node->op == BL_OP_SOUGHT && node->index < known->count &&
                          !isnan(known->values[node->index]);
    return is_known ? bl_graph_number(graph, known->values[node->index])
                    : bl_graph_copy_node(graph, node, a, b, NULL);
}

static blues_status_t watch_with(const bl_folded *f, bl_id root, known_constants known,
                                 bl_watches *out) {
    bl_graph graph;
    (void)bl_graph_start(&graph);
    const bl_id placed = bl_graph_import(&graph, &f->graph, root, put_constant, &known);
    const blues_status_t status =
        graph.status == BLUES_OK ? bl_watches_collect(&graph, placed, out) : graph.status;
    bl_graph_release(&graph);
    return status;
}

blues_status_t bl_watch_equation(const bl_folded *f, int equation, const double *constants,
                                 bl_watches *out) {
    const bl_id root = f->equations[equation].node;
    if (!(f->graph.nodes[root].uses & BL_USES_Z)) {
        return BLUES_OK;
    }
    const blues_status_t status =
        watch_with(f, root, (known_constants){f->constants, constants}, out);
    // An equation that is undefined at these values may still be defined near them.
    return status == BLUES_ERROR_NOT_FINITE ? watch_with(f, root, (known_constants){0}, out)
                                            : status;
}

static blues_status_t append_features(const bl_binding *binding, const bl_watches *watches,
                                      double a, double b, bl_doubles *out) {
    const bl_callbacks *callbacks = binding->foreign.callbacks;
    for (size_t i = 0; callbacks != NULL && i < callbacks->breakpoints.count; i++) {
        const double z = callbacks->breakpoints.items[i];
        BL_TRY(z > a && z < b ? bl_doubles_push(out, z) : BLUES_OK);
    }
    for (int e = 0; e < binding->reduced.components; e++) {
        BL_TRY(bl_features_append(&watches[e], a, b, out));
    }
    return BLUES_OK;
}

blues_status_t bl_binding_landmarks(const void *context, double a, double b, bl_doubles *out) {
    const bl_binding *binding = context;
    if (binding->moved == NULL) {
        return append_features(binding, binding->watches, a, b, out);
    }
    for (size_t i = 0; i < binding->moved->count; i++) {
        const double z = binding->moved->items[i];
        BL_TRY(z > a && z < b ? bl_doubles_push(out, z) : BLUES_OK);
    }
    return BLUES_OK;
}

blues_status_t bl_binding_domain(const bl_binding *binding, const double *constants,
                                 double span[2]) {
    const bl_folded *f = &binding->folded;
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(bl_place_value(&f->graph, f->ends[side], constants, &span[side]));
    }
    if (!(span[BL_LEFT] < span[BL_RIGHT])) {
        return BL_FAIL(
            BLUES_ERROR_NO_CONVERGENCE,
            "the only solution found has its ends in the wrong order, at %g and %g; give "
            "a guess for the free end, and for the unknowns",
            span[BL_LEFT], span[BL_RIGHT]);
    }
    return BLUES_OK;
}

blues_status_t bl_binding_move_features(const bl_binding *binding, const double *constants,
                                        bl_doubles *landmarks, bl_binding *view) {
    const bl_folded *f = &binding->folded;
    double span[2];
    BL_TRY(bl_binding_domain(binding, constants, span));
    bl_watches watches[BL_MAX_COMPONENTS] = {0};
    blues_status_t status = BLUES_OK;
    for (int e = binding->foreign.callbacks != NULL ? f->unknowns : 0;
         status == BLUES_OK && e < binding->reduced.components; e++) {
        status = bl_watch_equation(f, e, constants, &watches[e]);
    }
    landmarks->count = 0;
    status = status == BLUES_OK
                 ? append_features(binding, watches, span[BL_LEFT], span[BL_RIGHT], landmarks)
                 : status;
    for (int e = 0; e < binding->reduced.components; e++) {
        bl_watches_release(&watches[e]);
    }
    const bl_side side = isfinite(span[BL_LEFT]) ? BL_LEFT : BL_RIGHT;
    const double width = span[BL_RIGHT] - span[BL_LEFT];
    const double scale = isfinite(width) ? (f->span[BL_RIGHT] - f->span[BL_LEFT]) / width : 1;
    for (size_t i = 0; (span[side] != f->span[side] || scale != 1) && i < landmarks->count; i++) {
        landmarks->items[i] = f->span[side] + scale * (landmarks->items[i] - span[side]);
    }
    bl_doubles_sort_unique(landmarks);
    *view = *binding;
    view->moved = landmarks;
    view->bvp.equations.context = view;
    return status;
}
