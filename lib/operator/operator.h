// The operator handle.
#ifndef BL_OPERATOR_OPERATOR_H
#define BL_OPERATOR_OPERATOR_H

#include "core/mean_jacobian.h"
#include "core/memory.h"
#include "function/algebra/algebra.h"
#include <blues/operator.h>
#include <stdbool.h>

struct blues_operator {
    bl_references references;
    // The true highest derivative: one whose terms cancel or have a zero factor does not count.
    int order;
    // Known not to depend on z.
    bool autonomous;
    // Calls the user's code, so a value that is not finite is BLUES_ERROR_CALLBACK.
    bool has_callback;
    // Has a Jacobian by finite differences, good to about 1e-12.
    bool has_differences;
    // Whether it is a polynomial with constant coefficients: the sum of these distinct monomials.
    bool is_polynomial;
    size_t monomial_count;
    bl_monomial *monomials;

    // Private to this folder. Every kind is evaluated through `vtable`, which has a Jacobian.
    blues_operator_vtable_t vtable;
    // What text and composed operators were built from; otherwise NULL.
    const struct bl_expression *expression;
};

blues_status_t bl_operator_from_monomials(size_t count, const bl_monomial *monomials,
                                          blues_operator_t **out);

// The terms of the polynomial n (state + w) whose degree in w is at least `lowest_degree`.
blues_status_t bl_operator_about(const blues_operator_t *n, double state, int lowest_degree,
                                 blues_operator_t **out);

// a_weight a + b_weight b + constant; b may be NULL. Like terms of polynomials cancel exactly.
blues_status_t bl_operator_combine(bl_dd a_weight, const blues_operator_t *a, bl_dd b_weight,
                                   const blues_operator_t *b, bl_dd constant,
                                   blues_operator_t **out);

// Evaluates at n points, with u[j * n + i] the j-th derivative at z[i] for j <= order. value[i]
// gets F and jacobian[j * n + i] gets dF/du^(j); either may be NULL, and neither may overlap the
// input. Values that are not finite are passed on unchecked.
blues_status_t bl_operator_eval(const blues_operator_t *op, size_t n, const double *z,
                                const double *u, double *value, double *jacobian);

// Segments of u and its derivatives, in that layout, for bl_mean_jacobian.
bl_segments bl_operator_segments(const blues_operator_t *op, size_t n, const double *z,
                                 const double *start, const double *change);

// Appends, in any order, points strictly inside (a, b), whose ends may be infinite: every jump and
// kink of the operator's dependence on z, and enough others that no feature of it is much narrower
// than the gap it lies in.
blues_status_t bl_operator_landmarks(const blues_operator_t *op, double a, double b,
                                     bl_doubles *out);

// The point mass that a jump of u^(order - 1) by `jump` makes at z, from the value and derivatives
// before[0..order - 1]: the integral of dF/du^(order) across the jump. Fails with
// BLUES_ERROR_UNSUPPORTED if F is not linear in u^(order), or that coefficient jumps at z.
blues_status_t bl_operator_jump_mass(const blues_operator_t *op, double z, const double *before,
                                     double jump, double *out);

#endif
