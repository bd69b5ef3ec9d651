#include "model/bind/givens.h"

#include "function/evaluate/evaluate.h"
#include "model/bind/domain.h"

#include <float.h>

// A step below this share of a derivative's size is the error of a fit.
static const double LEAST_JUMP = 1e-7;

static double piece_value(const blues_function_t *g, size_t piece, int derivative, double z) {
    double value = 0;
    bl_piece_eval(g, piece, derivative, 0, 1, &z, &value);
    return value;
}

double bl_find_jump(const blues_function_t *g, int derivative, double a, double b) {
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

static bool covers(const blues_function_t *g, double z) {
    const double own[] = {g->edges[0], g->edges[g->piece_count]};
    return bl_snap_to_end(own, z) >= own[0] && bl_snap_to_end(own, z) <= own[1];
}

blues_status_t bl_given_value(bl_folder folder, int index, double z, double *out) {
    const blues_function_t *g = folder.instance->givens[bl_jet_owner(index)].function;
    if (!covers(g, z)) {
        return BL_FAIL(
            BLUES_ERROR_ARGUMENT,
            "the function given for '%s' covers [%g, %g], but is taken at %.15g; give "
            "one that covers it",
            bl_syntax_symbol(folder.instance->syntax, BL_SYMBOL_GIVEN, bl_jet_owner(index))->name,
            g->edges[0], g->edges[g->piece_count], z);
    }
    const double aside = bl_step_aside(z, folder.right_end);
    *out = aside < 0 ? piece_value(g, bl_function_find(g, z + aside), bl_jet_order(index), z)
                     : bl_given_apply(g, index, z);
    return BLUES_OK;
}

// Sets the range of the argument, unless the solution decides it.
static blues_status_t find_range(const bl_folded *f, const bl_node *node, double used[2]) {
    bl_dd line[2];
    bool is_line = false;
    BL_TRY(bl_graph_as_line(&f->graph, node->a, line, &is_line));
    for (int side = BL_LEFT; is_line && side <= BL_RIGHT; side++) {
        if (!bl_end_moves(f, BL_LEFT) && !bl_end_moves(f, BL_RIGHT)) {
            used[line[1].hi > 0 ? side : 1 - side] = line[0].hi + line[1].hi * f->span[side];
        }
    }
    return BLUES_OK;
}

static blues_status_t check_given(const bl_folded *f, const bl_node *node) {
    const blues_function_t *g = node->function;
    const char *name = bl_folded_name(f, BL_SYMBOL_GIVEN, bl_jet_owner(node->index));
    const double own[] = {g->edges[0], g->edges[g->piece_count]};
    double used[] = {own[0], own[1]};
    BL_TRY(find_range(f, node, used));
    // Shifting and scaling the variable rounds at the size of either end.
    const double width = used[1] - used[0];
    const double slack = isfinite(width) ? 4 * DBL_EPSILON * width : 0;
    if (!covers(g, used[0] + slack) || !covers(g, used[1] - slack)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the function given for '%s' covers [%g, %g], but %s [%g, %g]; "
                       "give one that covers it, or a source, which is 0 beyond its data",
                       name, own[0], own[1],
                       f->graph.nodes[node->a].op == BL_OP_Z ? "the domain is" : "is taken on",
                       used[0], used[1]);
    }
    for (int derivative = 0; derivative < bl_jet_order(node->index); derivative++) {
        const double z = bl_find_jump(g, derivative, used[0], used[1]);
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

void bl_mention_givens(const bl_folded *f) {
    const bool has_free_end = bl_end_moves(f, BL_LEFT) || bl_end_moves(f, BL_RIGHT);
    for (size_t i = 0; i < f->graph.count; i++) {
        const bl_node *node = &f->graph.nodes[i];
        const blues_function_t *g = node->function;
        // The unknowns of a guess are such nodes too.
        const int owner = bl_jet_owner(node->index);
        if (g != NULL && owner < bl_syntax_count(f->syntax, BL_SYMBOL_GIVEN) &&
            g == f->instance->givens[owner].function &&
            (has_free_end || f->graph.nodes[node->a].op != BL_OP_Z) &&
            !(covers(g, -INFINITY) && covers(g, INFINITY))) {
            bl_set_message("%s. The function given for '%s' is undefined outside [%g, %g]; give "
                           "one that covers more",
                           blues_error_message(), bl_folded_name(f, BL_SYMBOL_GIVEN, owner),
                           g->edges[0], g->edges[g->piece_count]);
            return;
        }
    }
}
