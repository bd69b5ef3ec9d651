// The parts of the two-sided scheme, for this folder only.
#ifndef BL_METHOD_TWO_SIDED_STEPS_H
#define BL_METHOD_TWO_SIDED_STEPS_H

#include "method/two_sided/half.h"

// Before the first order: start.c

// The centre of |source|, taken piece by piece: the centre of mass if it has one sign, and
// `fallback` if it is 0.
blues_status_t bl_find_split(const blues_source_t *source, double fallback, double *out);

// Sets each half's w from B * source. Any mass that the end states lack is added at the split.
blues_status_t bl_start_halves(const blues_problem_t *problem, const blues_source_t *source,
                               bl_half *halves);

// Scales L up where the coefficient of the highest derivative, along w, strays far from its end
// value: short waves would otherwise grow from order to order.
blues_status_t bl_choose_stiffness(bl_half *half);

// Each order: jump.c, pointwise.c, remainder.c, sampled.c, respond.c and join.c

// The next iterate's jump at `point`, under an L with the given `leading` coefficient. `left` and
// `right` hold the current iterate on either side of the point.
blues_status_t bl_next_jump(const bl_half *left, const bl_half *right, bl_point point,
                            bl_dd leading, bl_dd *out);

// Sets value[i] to N (state + w) - L w at origin + offset[i], on the given piece of w. Its error is
// about size[i] times the rounding unit, and dies away as w does.
blues_status_t bl_nonlinear_values(const bl_half *half, size_t piece, double origin, size_t n,
                                   const double *offset, double *value, double *size);

// How much noisier than rounding the Jacobian of N is.
static inline double bl_jacobian_noise(const blues_operator_t *n) {
    return n->has_differences ? 1e4 : 1;
}

// The density of N (state + w) - L w, with an error that dies away as w does; `*noise` is what the
// closure will make of that error. Fails with BLUES_ERROR_ILL_POSED if it decays too slowly.
blues_status_t bl_nonlinear_part(const bl_half *half, blues_function_t **out, double *noise);

// The same for an N that is not a polynomial, in Chebyshev form.
blues_status_t bl_sample_nonlinear_part(const bl_half *half, blues_function_t **out);

// The next w, but for its kept modes: it solves the linear equation with no excluded mode.
blues_status_t bl_half_respond(bl_half *half, const blues_source_t *source, blues_function_t **out);

// Replaces each w[side] by itself plus kept modes, so that the conditions hold. Under a
// conservation law the modes are one too few: the jump is then left free, and `*kink` is its
// excess.
blues_status_t bl_join(const bl_half *halves, const bl_join_conditions *conditions,
                       blues_function_t **w, double *kink);

#endif
