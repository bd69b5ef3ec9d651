// Checking given functions against the use that a model makes of them.
#include "model/bind/domain.h"

#include "function/evaluate/evaluate.h"

// A step below this share of a derivative's size is the error of a fit.
static const double LEAST_JUMP = 1e-7;

static double piece_value(const blues_function_t *g, size_t piece, int derivative, double z) {
    double value = 0;
    bl_piece_eval(g, piece, derivative, 0, 1, &z, &value);
    return value;
}

// Where a derivative jumps strictly between a and b, or NAN.
static double find_jump(const blues_function_t *g, int derivative, double a, double b) {
    double size = derivative == 0 ? g->size : 0;
    double largest = 0;
    double place = NAN;
    for (size_t i = 1; i < g->piece_count; i++) {
        const double z = g->edges[i];
        const double before = piece_value(g, i - 1, derivative, z);
        const double jump = fabs(piece_value(g, i, derivative, z) - before);
        const double width = z - g->edges[i - 1];
        const double behind =
            isfinite(width) ? piece_value(g, i - 1, derivative, z - width / 2) : 0;
        size = fmax(size, fmax(fabs(before), fabs(behind)));
        if (z > a && z < b && jump > largest) {
            largest = jump;
            place = z;
        }
    }
    return largest > LEAST_JUMP * size ? place : NAN;
}

static blues_status_t check_given(const bl_folded *f, const bl_node *node) {
    const blues_function_t *g = node->function;
    const char *name = bl_folded_name(f, BL_SYMBOL_GIVEN, bl_jet_owner(node->index));
    const double own[] = {g->edges[0], g->edges[g->piece_count]};
    const bool spans = f->graph.nodes[node->a].op == BL_OP_Z && !bl_end_moves(f, BL_LEFT) &&
                       !bl_end_moves(f, BL_RIGHT);
    const double *used = spans ? f->span : own;
    if (bl_snap_to_end(own, used[0]) < own[0] || bl_snap_to_end(own, used[1]) > own[1]) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the function given for '%s' covers [%g, %g], but the domain is [%g, %g]; "
                       "give one that covers it, or a source, which is 0 beyond its data",
                       name, own[0], own[1], used[0], used[1]);
    }
    for (int derivative = 0; derivative < bl_jet_order(node->index); derivative++) {
        const double z = find_jump(g, derivative, used[0], used[1]);
        if (!isnan(z)) {
            return BL_FAIL(
                BLUES_ERROR_UNSUPPORTED,
                "the model takes derivative %d of '%s', whose derivative %d jumps at %g; "
                "give a smoother function, or make the bracket an unknown, as in "
                "q = k*u'; q' = 0",
                bl_jet_order(node->index), name, derivative, z);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_check_givens(const bl_folded *f) {
    for (size_t i = 0; i < f->graph.count; i++) {
        if (f->graph.nodes[i].function != NULL) {
            BL_TRY(check_given(f, &f->graph.nodes[i]));
        }
    }
    return BLUES_OK;
}
