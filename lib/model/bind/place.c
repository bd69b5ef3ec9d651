// Where the points of a model lie, also while the ends of its domain are being sought.
#include "model/bind/domain.h"

#include <float.h>
#include <stdlib.h>

blues_status_t bl_place_value(const bl_graph *graph, bl_id place, const double *constants,
                              double *out) {
    const bl_node *nodes = graph->nodes;
    *out = nodes[place].op != BL_OP_INFINITY ? nodes[place].value.hi
           : nodes[place].index              ? -INFINITY
                                             : INFINITY;
    if (nodes[place].op == BL_OP_CONSTANT || nodes[place].op == BL_OP_INFINITY) {
        return BLUES_OK;
    }
    // Shifted by one, to give BL_NO_NODE a place.
    double *values = calloc((size_t)place + 2, sizeof *values);
    bl_ids order = {0};
    const blues_status_t status = values ? bl_graph_walk(graph, place, &order) : bl_out_of_memory();
    for (size_t i = 0; status == BLUES_OK && i < order.count; i++) {
        const bl_node *node = &nodes[order.items[i]];
        if (node->op == BL_OP_CONSTANT || node->op == BL_OP_SOUGHT) {
            *out = node->op == BL_OP_CONSTANT ? node->value.hi : constants[node->index];
        } else if (node->op >= BL_OP_ADD && node->op < BL_OP_STORE) {
            *out = bl_op_apply(node->op, values[node->a + 1], values[node->b + 1], node->index);
        } else {
            *out = NAN;
        }
        values[order.items[i] + 1] = *out;
    }
    free(values);
    free(order.items);
    return status;
}

double bl_snap_to_end(const double span[2], double z) {
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (isfinite(span[side]) && fabs(z - span[side]) <= 4 * DBL_EPSILON * fabs(span[side])) {
            return span[side];
        }
    }
    return z;
}

double bl_step_aside(double z, double right_end) {
    const double size = isfinite(z) ? fmax(16 * DBL_EPSILON * fabs(z), 1e-100) : 0;
    return bl_snap_to_end((double[]){NAN, right_end}, z) == right_end ? -size : size;
}

// The solver's variable at a place, once each constant has changed by about `share` of itself.
static blues_status_t locate_changed(const bl_folded *f, bl_id place, double share, double *out) {
    double constants[BL_MAX_STATE];
    for (int k = 0; k < f->constants; k++) {
        const double start = isnan(f->starts[k]) ? 1 : f->starts[k];
        constants[k] = start + share * (start == 0 ? 1 : start) / sqrt(k + 1.0);
    }
    double a = 0;
    double b = 0;
    BL_TRY(bl_place_value(&f->graph, f->ends[BL_LEFT], constants, &a));
    BL_TRY(bl_place_value(&f->graph, f->ends[BL_RIGHT], constants, &b));
    BL_TRY(bl_place_value(&f->graph, place, constants, out));
    if (share != 0 && isfinite(a) && isfinite(b)) {
        *out = f->span[BL_LEFT] + (*out - a) * (f->span[BL_RIGHT] - f->span[BL_LEFT]) / (b - a);
    } else if (share != 0 && (isfinite(a) || isfinite(b))) {
        *out += isfinite(a) ? f->span[BL_LEFT] - a : f->span[BL_RIGHT] - b;
    }
    return BLUES_OK;
}

// Whether the place holds a constant that neither end does. Changing one that starts near 0 by a
// share of itself would not show that.
static blues_status_t has_own_constant(const bl_folded *f, bl_id place, bool *out) {
    const bl_id roots[] = {f->ends[BL_LEFT], f->ends[BL_RIGHT], place};
    bool is_in_end[BL_MAX_STATE] = {false};
    bl_ids found = {0};
    blues_status_t status = BLUES_OK;
    for (int i = 0; status == BLUES_OK && i < 3; i++) {
        status = bl_graph_collect(&f->graph, roots[i], BL_OP_SOUGHT, &found);
        for (size_t k = 0; status == BLUES_OK && k < found.count; k++) {
            const int constant = f->graph.nodes[found.items[k]].index;
            is_in_end[constant] |= i < 2;
            *out |= !is_in_end[constant];
        }
    }
    free(found.items);
    return status;
}

blues_status_t bl_locate_start(const bl_folded *f, bl_phrase phrase, bl_id place, double *out,
                               bool *slides) {
    *slides = false;
    const bool moves = (f->graph.nodes[place].uses & BL_USES_SOUGHT) != 0;
    BL_TRY(locate_changed(f, place, 0, out));
    if (isnan(*out)) {
        return BL_FAIL_IN(BLUES_ERROR_NOT_FINITE, f, phrase,
                          "a point in this statement is undefined; write it in numbers and "
                          "parameters");
    }
    *out = bl_snap_to_end(f->span, *out);
    if (isinf(*out) || !(moves || bl_end_moves(f, BL_LEFT) || bl_end_moves(f, BL_RIGHT))) {
        return BLUES_OK;
    }
    double changed = 0;
    double size = fabs(*out);
    BL_TRY(locate_changed(f, place, 0x1p-7, &changed));
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        size += isfinite(f->span[side]) ? fabs(f->span[side]) : 0;
    }
    *slides = !(fabs(changed - *out) <= 1e-13 * size);
    return has_own_constant(f, place, slides);
}

blues_status_t bl_locate(const bl_folded *f, bl_phrase phrase, bl_id place, double *out) {
    bool slides = false;
    BL_TRY(bl_locate_start(f, phrase, place, out, &slides));
    if (slides) {
        return BL_FAIL_IN(BLUES_ERROR_UNSUPPORTED, f, phrase,
                          "a point in this statement moves within the domain as a constant "
                          "changes, which a delta or a branch cannot follow; make it an end, or a "
                          "fixed share of the way between them, as L/2 is in [0, L]");
    }
    return BLUES_OK;
}

blues_status_t bl_require_inside(const bl_folded *f, bl_phrase phrase, double z, bool slides) {
    if (z < f->span[BL_LEFT] || z > f->span[BL_RIGHT]) {
        return BL_FAIL_IN(BLUES_ERROR_ARGUMENT, f, phrase,
                          "the point %.15g lies outside the domain [%.15g, %.15g]; %s", z,
                          f->span[BL_LEFT], f->span[BL_RIGHT],
                          slides ? "give a closer guess for the constant that places it or an end"
                                 : "move it, or widen the domain");
    }
    return BLUES_OK;
}

blues_status_t bl_locate_inside(const bl_folded *f, bl_phrase phrase, bl_id place, double *out) {
    BL_TRY(bl_locate(f, phrase, place, out));
    return bl_require_inside(f, phrase, *out, false);
}
