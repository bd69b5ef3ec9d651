// Convolution with a Green's function: a particular solution on each piece, and at each edge the
// modes that mend the break, each going its own way from there.
#include "formula/method/linear.h"

// A longer mismatch at an edge is named before it is shared out among the modes.
enum { LONGEST_UNNAMED = 3 };

bl_region bl_region_of(bl_posed *posed, const bl_exact *state, bl_linear *linear) {
    bl_arena *arena = posed->ring->arena;
    return (bl_region){.last = posed->grid.count - 1,
                       .state = state,
                       .linear = linear,
                       .rightwards = bl_take(arena, posed->total_order, sizeof(bool)),
                       .is_free = bl_take(arena, posed->total_order, sizeof(bool))};
}

void bl_add_mode(const bl_posed *posed, const bl_exact_mode *mode, bl_expr amount, bl_exact origin,
                 int first, int last, bl_piecewise *w) {
    bl_ring *r = posed->ring;
    for (int piece = first; piece <= last && amount.count > 0; piece++) {
        const bl_exact offset = bl_exact_sub(r, bl_grid_anchor(r, &posed->grid, piece), origin);
        for (int j = 0; j < posed->size; j++) {
            const bl_expr shape = bl_expr_translate(r, mode->shape[j], offset);
            w[j].pieces[piece] = bl_expr_add(r, w[j].pieces[piece], bl_expr_mul(r, amount, shape));
        }
    }
}

// The convolution with a mode that comes in from infinity converges only if the forcing outruns it.
static void require_convergence(const bl_posed *posed, const bl_region *region, bl_expr forcing,
                                bl_side side) {
    bl_ring *r = posed->ring;
    const char towards = side == BL_LEFT ? '-' : '+';
    const char *z = bl_posed_name(posed, BL_SYMBOL_VARIABLE, 0);
    if (region->needs_decay && !bl_expr_outruns(r, forcing, side, 0)) {
        BL_ABANDON(r->arena, BLUES_ERROR_DIVERGED,
                   "the source plus the residual does not decay towards %cinfinity, so this order "
                   "is unbounded; give a source that decays, and for a front use the two-sided "
                   "scheme",
                   towards);
    }
    for (int m = 0; m < posed->total_order; m++) {
        const bl_exact_mode *mode = &region->linear->modes[m];
        const bool comes_in = region->rightwards[m] == (side == BL_LEFT);
        if (comes_in && !(region->needs_decay && bl_mode_decay(r, mode, side) <= 0) &&
            !bl_expr_outruns(r, forcing, side, mode->rate)) {
            BL_ABANDON(
                r->arena, BLUES_ERROR_ILL_POSED,
                "this order is undefined: towards %cinfinity the source or the nonlinear "
                "terms decay no faster than exp(%.6Lg %s), a mode that is excluded there; use "
                "a narrower source, or in place of a closure a condition at an inner point",
                towards, bl_key_value(r, mode->rate), z);
        }
    }
}

// w = adj(L) y, where det(L) y = forcing.
static void solve_piece(bl_posed *posed, const bl_linear *l, const bl_piecewise *forcing, int piece,
                        bl_piecewise *w) {
    bl_ring *r = posed->ring;
    const int size = posed->size;
    for (int i = 0; i < size; i++) {
        const bl_expr y =
            bl_expr_particular(&posed->namer, l->determinant, forcing[i].pieces[piece]);
        for (int j = 0; j < size; j++) {
            const bl_expr part = bl_expr_operate(r, l->adjugate[j * size + i], y);
            w[j].pieces[piece] = i == 0 ? part : bl_expr_add(r, w[j].pieces[piece], part);
        }
    }
    for (int j = 0; j < size; j++) {
        w[j].pieces[piece] = bl_name_coefficients(&posed->namer, w[j].pieces[piece]);
    }
}

// How much of each mode must be added on the right of the edge; NULL if nothing need be.
static bl_expr *mend_edge(bl_posed *posed, bl_linear *l, const bl_piecewise *forcing, int edge,
                          const bl_piecewise *w) {
    bl_ring *r = posed->ring;
    bl_expr *masses = bl_take(r->arena, posed->size, sizeof *masses);
    for (int i = 0; i < posed->size; i++) {
        masses[i] = forcing[i].masses[edge];
    }
    const bl_expr *jumps = bl_transform(r, posed->size, l->jumps, masses);
    bl_expr *lack = bl_take(r->arena, posed->total_order, sizeof *lack);
    bool is_broken = false;
    for (int j = 0, row = 0; j < posed->size; j++) {
        for (int d = 0; d < posed->orders[j]; d++, row++) {
            lack[row] = bl_expr_sub(r, d == posed->orders[j] - 1 ? jumps[j] : (bl_expr){0},
                                    bl_piecewise_jump(r, &posed->grid, &w[j], edge, d));
            if (lack[row].count > LONGEST_UNNAMED) {
                lack[row] = bl_name_constant(&posed->namer, lack[row]);
            }
            is_broken = is_broken || lack[row].count > 0;
        }
    }
    return is_broken ? bl_transform(r, posed->total_order, bl_linear_decomposition(posed, l), lack)
                     : NULL;
}

void bl_respond(bl_posed *posed, const bl_region *region, const bl_piecewise *forcing,
                bl_piecewise *w) {
    bl_ring *r = posed->ring;
    for (int i = 0; i < 2 * posed->size; i++) {
        const bl_side side = i % 2 == 0 ? BL_LEFT : BL_RIGHT;
        const int piece = side == BL_LEFT ? region->first : region->last;
        if (bl_grid_is_open(&posed->grid, piece, side)) {
            require_convergence(posed, region, forcing[i / 2].pieces[piece], side);
        }
    }
    const bl_expr *amounts[BL_MAX_FORMULA_PIECES] = {NULL};
    for (int piece = region->first; piece <= region->last; piece++) {
        solve_piece(posed, region->linear, forcing, piece, w);
        if (piece > region->first) {
            amounts[piece] = mend_edge(posed, region->linear, forcing, piece, w);
        }
    }
    for (int edge = region->first + 1; edge <= region->last; edge++) {
        for (int m = 0; amounts[edge] != NULL && m < posed->total_order; m++) {
            const bool rightwards = region->rightwards[m];
            const bl_expr amount = rightwards ? amounts[edge][m] : bl_expr_neg(r, amounts[edge][m]);
            bl_add_mode(posed, &region->linear->modes[m], bl_name_constant(&posed->namer, amount),
                        posed->grid.edges[edge], rightwards ? edge : region->first,
                        rightwards ? region->last : edge - 1, w);
        }
    }
}
