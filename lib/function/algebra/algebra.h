// Arithmetic on functions. Results live on the operands' common domain, closed where both are.
#ifndef BL_FUNCTION_ALGEBRA_ALGEBRA_H
#define BL_FUNCTION_ALGEBRA_ALGEBRA_H

#include "function/function.h"

// coefficient u^powers[0] (u')^powers[1] ...
typedef struct {
    bl_dd coefficient;
    int powers[BL_MAX_ORDER + 1];
} bl_monomial;

static inline int bl_monomial_degree(const bl_monomial *monomial) {
    int degree = 0;
    for (int j = 0; j <= BL_MAX_ORDER; j++) {
        degree += monomial->powers[j];
    }
    return degree;
}

// The highest derivative in a sum of monomials.
int bl_monomials_order(size_t count, const bl_monomial *monomials);

// A point mass.
typedef struct {
    double z;
    bl_dd mass;
} bl_point;

blues_status_t bl_function_constant(bl_dd value, double a, double b, blues_function_t **out);

// f_weight f + g_weight g + constant; g may be NULL. Terms that cancel to rounding are dropped.
blues_status_t bl_function_combine(bl_dd f_weight, const blues_function_t *f, bl_dd g_weight,
                                   const blues_function_t *g, bl_dd constant,
                                   blues_function_t **out);

// The sum of weights[i] functions[i] on `domain`. A function with no weight may be NULL.
blues_status_t bl_function_sum(size_t count, const bl_dd *weights,
                               blues_function_t *const *functions, bl_span domain,
                               blues_function_t **out);

// The product of functions on one domain. Undamped terms far below rounding are dropped, as their
// harmonics would multiply without end.
blues_status_t bl_function_multiply(const blues_function_t *f, const blues_function_t *g,
                                    blues_function_t **out);

// The derivative, piece by piece.
blues_status_t bl_function_derivative(const blues_function_t *f, blues_function_t **out);

// A polynomial in f and its derivatives, taken piece by piece. Terms that cancel to rounding are
// dropped, so a tail that solves the polynomial gives exactly 0.
blues_status_t bl_function_polynomial(const blues_function_t *f, size_t count,
                                      const bl_monomial *monomials, blues_function_t **out);

// z -> f(z - distance), with each piece's integral kept where its edges round.
blues_status_t bl_function_shift(const blues_function_t *f, double distance,
                                 blues_function_t **out);

// f carried by a straight line onto [a, b], which is infinite where its domain is.
blues_status_t bl_function_stretch(const blues_function_t *f, double a, double b,
                                   blues_function_t **out);

// f on [a, b], and 0 where that reaches beyond the domain of f.
blues_status_t bl_function_on(const blues_function_t *f, double a, double b,
                              blues_function_t **out);

// The same on the whole line; NULL is 0.
blues_status_t bl_function_on_line(const blues_function_t *f, blues_function_t **out);

// `left` below z and `right` from z on, on the whole line.
blues_status_t bl_function_join(const blues_function_t *left, double z,
                                const blues_function_t *right, blues_function_t **out);

// Replaces *f by a copy without those terms of its outermost piece that `goes` picks, or on failure
// by NULL.
typedef bool bl_term_test(const bl_term *term, const void *context);
blues_status_t bl_function_drop_at_end(blues_function_t **f, bl_side side, bl_term_test *goes,
                                       const void *context);

// If *f has a formula too long to be worth squaring again, replaces it with a Chebyshev form.
blues_status_t bl_function_shorten(blues_function_t **f);

// f in Chebyshev pieces, but for tails that are minute or never fade.
blues_status_t bl_function_tabulate(const blues_function_t *f, blues_function_t **out);

// The integral of (z - origin)^power f from a to b, for a power of 0 or 1.
blues_status_t bl_function_moment(const blues_function_t *f, int power, double origin, double a,
                                  double b, bl_dd *out);

// The integral of (z - origin)^power times a piece, over a span inside it.
blues_status_t bl_piece_moment(const blues_function_t *f, size_t piece, int power, double origin,
                               bl_span span, bl_dd *out);

// Solves op u = density + points on the line, for an order of 1 or more, by one sweep per rate:
// from -inf where from_left[j], and from +inf otherwise. A mode may grow along its sweep. The
// points are sorted, and a NULL density is 0. Fails with BLUES_ERROR_NOT_FINITE if the density
// decays too slowly where a sweep starts.
blues_status_t bl_function_invert(const bl_factored *op, const bool *from_left,
                                  const blues_function_t *density, size_t point_count,
                                  const bl_point *points, blues_function_t **out);

#endif
