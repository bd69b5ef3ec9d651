#include "formula/expr/piecewise.h"

bl_exact bl_grid_anchor(const bl_ring *r, const bl_grid *grid, int piece) {
    if (!bl_grid_is_open(grid, piece, BL_LEFT)) {
        return grid->edges[piece];
    }
    return bl_grid_is_open(grid, piece, BL_RIGHT) ? r->zero : grid->edges[piece + 1];
}

bl_exact bl_grid_local(bl_ring *r, const bl_grid *grid, int piece, bl_exact z) {
    return bl_exact_sub(r, z, bl_grid_anchor(r, grid, piece));
}

// Only the comparison that settles it becomes an assumption.
int bl_grid_relation(bl_ring *r, const bl_grid *grid, int piece, bl_exact z) {
    const bool has_left = !bl_grid_is_open(grid, piece, BL_LEFT);
    const bool has_right = !bl_grid_is_open(grid, piece, BL_RIGHT);
    const bl_exact beyond = has_right ? bl_exact_sub(r, z, grid->edges[piece + 1]) : r->zero;
    if (has_right && bl_exact_estimate(r, beyond).value >= 0 && bl_exact_sign(r, beyond) >= 0) {
        return 1;
    }
    if (has_left && bl_exact_compare(r, z, grid->edges[piece]) <= 0) {
        return -1;
    }
    return has_right && bl_exact_sign(r, beyond) >= 0;
}

int bl_grid_find(bl_ring *r, const bl_grid *grid, bl_exact z) {
    int piece = 0;
    while (piece + 1 < grid->count && bl_grid_relation(r, grid, piece, z) > 0) {
        piece++;
    }
    return piece;
}

int bl_grid_cut(bl_ring *r, bl_grid *grid, bl_exact z) {
    const int piece = bl_grid_find(r, grid, z);
    const int relation = bl_grid_relation(r, grid, piece, z);
    if (relation != 0) {
        return piece + (relation > 0);
    }
    bl_within(r->arena, grid->count + 1, BL_MAX_FORMULA_PIECES, "pieces");
    for (int edge = ++grid->count; edge > piece + 1; edge--) {
        grid->edges[edge] = grid->edges[edge - 1];
    }
    grid->edges[piece + 1] = z;
    return piece + 1;
}

bl_piecewise *bl_piecewise_new(bl_ring *r, int count) {
    return bl_take(r->arena, count, sizeof(bl_piecewise));
}

bl_piecewise bl_piecewise_combine(bl_ring *r, const bl_grid *grid, const bl_piecewise *f,
                                  bl_exact factor, const bl_piecewise *g) {
    bl_piecewise sum = *f;
    for (int i = 0; i < grid->count; i++) {
        sum.pieces[i] = bl_expr_add(r, f->pieces[i], bl_expr_scale(r, g->pieces[i], factor));
        sum.masses[i] = bl_expr_add(r, f->masses[i], bl_expr_scale(r, g->masses[i], factor));
    }
    return sum;
}

bl_expr bl_piecewise_at(bl_ring *r, const bl_grid *grid, const bl_piecewise *f, int piece,
                        int order, bl_exact z) {
    return bl_expr_at(r, bl_expr_derivative(r, f->pieces[piece], order),
                      bl_grid_local(r, grid, piece, z));
}

bl_expr bl_piecewise_jump(bl_ring *r, const bl_grid *grid, const bl_piecewise *f, int edge,
                          int order) {
    return bl_expr_sub(r, bl_piecewise_at(r, grid, f, edge, order, grid->edges[edge]),
                       bl_piecewise_at(r, grid, f, edge - 1, order, grid->edges[edge]));
}

bool bl_expr_outruns(bl_ring *r, bl_expr f, bl_side side, int rate) {
    for (int i = 0; i < f.count; i++) {
        if (i > 0 && f.items[i].rate == f.items[i - 1].rate) {
            continue;
        }
        const bl_exact own = bl_key_exact(r, f.items[i].rate);
        if (bl_exact_compare(r, own, bl_key_exact(r, rate)) * bl_outwards(side) >= 0) {
            return false;
        }
    }
    return true;
}

bl_expr bl_piece_integral(bl_namer *namer, const bl_grid *grid, int piece, bl_expr f,
                          const char *what) {
    bl_ring *r = namer->ring;
    const bl_expr antiderivative = bl_expr_antiderivative(namer, f);
    bl_expr ends[2] = {{0}, {0}};
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (!bl_grid_is_open(grid, piece, side)) {
            const bl_exact edge = grid->edges[piece + (side == BL_RIGHT)];
            ends[side] = bl_expr_at(r, antiderivative, bl_grid_local(r, grid, piece, edge));
        } else if (!bl_expr_outruns(r, f, side, 0)) {
            BL_ABANDON(r->arena, BLUES_ERROR_NOT_FINITE,
                       "%s does not decay towards %cinfinity, so it has no finite integral; check "
                       "the source and the end states",
                       what, side == BL_LEFT ? '-' : '+');
        }
    }
    return bl_expr_sub(r, ends[BL_RIGHT], ends[BL_LEFT]);
}

bl_expr bl_piecewise_integral(bl_namer *namer, const bl_grid *grid, const bl_piecewise *f,
                              const char *what) {
    bl_ring *r = namer->ring;
    bl_expr list = {0};
    for (int i = 0; i < grid->count; i++) {
        bl_expr_push_all(r, &list, bl_piece_integral(namer, grid, i, f->pieces[i], what));
        bl_expr_push_all(r, &list, f->masses[i]);
    }
    return bl_expr_collect(r, list);
}
