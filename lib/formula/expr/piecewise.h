// Expressions piece by piece, with point masses at the edges.
#ifndef BL_FORMULA_EXPR_PIECEWISE_H
#define BL_FORMULA_EXPR_PIECEWISE_H

#include "formula/expr/expr.h"
#include "function/function.h"

enum { BL_MAX_FORMULA_PIECES = 32 };

// Piece i lies between edges i and i + 1. An infinite end's edge is not used.
typedef struct {
    int count;
    bool is_infinite[2];
    bl_exact edges[BL_MAX_FORMULA_PIECES + 1];
} bl_grid;

// Each piece is a function of x = z - its anchor, so that no digits are lost far from z = 0.
// masses[i] lies at edge i.
typedef struct {
    bl_expr pieces[BL_MAX_FORMULA_PIECES];
    bl_expr masses[BL_MAX_FORMULA_PIECES];
} bl_piecewise;

static inline bool bl_grid_is_open(const bl_grid *grid, int piece, bl_side side) {
    return grid->is_infinite[side] && piece == (side == BL_LEFT ? 0 : grid->count - 1);
}

static inline bool bl_grid_is_line(const bl_grid *grid) {
    return grid->is_infinite[BL_LEFT] && grid->is_infinite[BL_RIGHT];
}

static inline int bl_grid_end_piece(const bl_grid *grid, bl_side side) {
    return side == BL_LEFT ? 0 : grid->count - 1;
}

static inline int bl_outwards(bl_side side) {
    return side == BL_LEFT ? -1 : 1;
}

// The left edge, or failing that the right one, or 0.
bl_exact bl_grid_anchor(const bl_ring *r, const bl_grid *grid, int piece);
// The x of a place z, for that piece.
bl_exact bl_grid_local(bl_ring *r, const bl_grid *grid, int piece, bl_exact z);
// -1 for a place up to the piece's left edge, 1 for one from its right edge on, and 0 inside.
int bl_grid_relation(bl_ring *r, const bl_grid *grid, int piece, bl_exact z);
// The piece that holds z, and at an edge the one to the right if there is one.
int bl_grid_find(bl_ring *r, const bl_grid *grid, bl_exact z);
// Makes z an edge if it lies inside a piece. Returns the edge's number.
int bl_grid_cut(bl_ring *r, bl_grid *grid, bl_exact z);

// `count` functions that are 0.
bl_piecewise *bl_piecewise_new(bl_ring *r, int count);
// f + factor * g
bl_piecewise bl_piecewise_combine(bl_ring *r, const bl_grid *grid, const bl_piecewise *f,
                                  bl_exact factor, const bl_piecewise *g);
// A derivative at z, by the expression of that piece.
bl_expr bl_piecewise_at(bl_ring *r, const bl_grid *grid, const bl_piecewise *f, int piece,
                        int order, bl_exact z);
// Of a derivative, at an inner edge.
bl_expr bl_piecewise_jump(bl_ring *r, const bl_grid *grid, const bl_piecewise *f, int edge,
                          int order);

// Whether f is o(exp(rate z)) towards that side, which the formula then assumes.
bool bl_expr_outruns(bl_ring *r, bl_expr f, bl_side side, int rate);
// Of an expression over its piece. Fails unless it decays towards an infinite end.
bl_expr bl_piece_integral(bl_namer *namer, const bl_grid *grid, int piece, bl_expr f,
                          const char *what);
bl_expr bl_piecewise_integral(bl_namer *namer, const bl_grid *grid, const bl_piecewise *f,
                              const char *what);

#endif
