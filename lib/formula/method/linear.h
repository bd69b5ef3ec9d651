// A linear operator with constant coefficients, and its response to a forcing.
#ifndef BL_FORMULA_METHOD_LINEAR_H
#define BL_FORMULA_METHOD_LINEAR_H

#include "formula/pose/posed.h"

// A solution of L w = 0, with one expression for each unknown.
typedef struct {
    int rate;
    int frequency;
    const bl_expr *shape;
} bl_exact_mode;

typedef struct {
    // A matrix of polynomials in d/dz.
    bl_univariate *entries;
    bl_univariate *adjugate;
    bl_univariate determinant;
    // Takes point masses to the jumps that they make.
    bl_exact *jumps;
    // As many as the total order.
    bl_exact_mode *modes;
    // NULL until bl_linear_decomposition needs it.
    bl_exact *decomposition;
} bl_linear;

// From one expression for each equation, of which only the plain linear terms count.
bl_linear *bl_linear_from(bl_posed *posed, const bl_expr *equations);
// The steady equations towards that end, linearised at a state.
bl_linear *bl_linearise_at(bl_posed *posed, bl_side side, const bl_exact *state);
// One row of L, as a polynomial in the derivatives of the unknowns.
bl_expr bl_linear_row(const bl_posed *posed, const bl_linear *l, int equation);
// The matrix that takes values and lower derivatives at x = 0 to amounts of the modes.
const bl_exact *bl_linear_decomposition(const bl_posed *posed, bl_linear *l);
// 1 if the mode decays towards that side, -1 if it grows, and otherwise 0.
int bl_mode_decay(bl_ring *r, const bl_exact_mode *mode, bl_side side);

static inline bool bl_mode_is_level(const bl_exact_mode *mode) {
    return mode->rate == 0 && mode->frequency == 0;
}

// matrix * vector
bl_expr *bl_transform(bl_ring *r, int size, const bl_exact *matrix, const bl_expr *vector);

// respond.c

// The pieces from `first` to `last`, on which u = state + w and one L acts on w.
typedef struct {
    int first;
    int last;
    const bl_exact *state;
    bl_linear *linear;
    // For each mode: whether a forcing sets it off on its right rather than on its left, and
    // whether conditions then choose how much more of it to add.
    bool *rightwards;
    bool *is_free;
    // Whether a forcing that does not decay at an infinite end would spoil the state there.
    bool needs_decay;
} bl_region;

// Over the whole grid, with every mode going leftwards and none free.
bl_region bl_region_of(bl_posed *posed, const bl_exact *state, bl_linear *linear);
// Adds amount * mode(z - origin) to w, on the pieces from `first` to `last`.
void bl_add_mode(const bl_posed *posed, const bl_exact_mode *mode, bl_expr amount, bl_exact origin,
                 int first, int last, bl_piecewise *w);
// Sets the region's pieces of w so that L w = forcing.
void bl_respond(bl_posed *posed, const bl_region *region, const bl_piecewise *forcing,
                bl_piecewise *w);

#endif
