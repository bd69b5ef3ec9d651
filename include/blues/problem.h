/* Problems: an operator N with its domain, end conditions and kernel. */
#ifndef BLUES_PROBLEM_H
#define BLUES_PROBLEM_H

#include <blues/kernel.h>
#include <blues/operator.h>
#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The equation N u = source, without the source. The caller frees each `*out`. @since 1.0 */
typedef struct blues_problem blues_problem_t;

/** The operators of a problem. @since 1.0 */
typedef enum blues_role {
    /** N. */
    BLUES_ROLE_NONLINEAR = 1,
    /** L, which acts on u less the right end state. */
    BLUES_ROLE_LINEAR = 2,
    /** R = L - N. */
    BLUES_ROLE_RESIDUAL = 3
} blues_role_t;

/**
 * The convective Fisher front from 1 to 0, for k > 0:
 * N u = k (k u - k - 1/k) u' - k u (1 - u) - k u'', with L = -d/dz - k d2/dz2. @since 1.0
 */
BLUES_API blues_status_t blues_problem_fisher(double k, blues_problem_t **out);

/**
 * The gradient-squared front from 1 to 0, for k > 0, with the same L and c = 2k / (k^2 + 2):
 * N u = -c ((k + 1/k) u' + u (1 - u) + k^2 u'^2 / 2 + (1 + k^2 u / 2) u''). @since 1.0
 */
BLUES_API blues_status_t blues_problem_gradient_squared(double k, blues_problem_t **out);

/**
 * `n` on the whole line, with u(-inf) = `left` and u(+inf) = `right`; N must vanish at both states.
 * L is the linearisation for a pulse. For a front it is the operator of the BLUES function if N has
 * one, and otherwise follows the paper's recipe. A problem for which no L can be picked still
 * serves blues_solve. Errors: ARGUMENT if N does not vanish at a state; CALLBACK; NOT_FINITE;
 * ILL_POSED if the highest derivative drops out at an end. @since 1.0
 */
BLUES_API blues_status_t blues_problem_on_line(const blues_operator_t *n, double left, double right,
                                               blues_problem_t **out);

/**
 * The second-order `n` on the finite interval [a, b], with u(a) = `left` and u(b) = `right`: the
 * usual case of blues_problem_on_domain. Errors: ILL_POSED for another order. @since 1.0
 */
BLUES_API blues_status_t blues_problem_on_interval(const blues_operator_t *n, double a, double b,
                                                   double left, double right,
                                                   blues_problem_t **out);

/**
 * `n`, of order m, on an interval or half-line [a, b] with `count` conditions. Condition i is
 * sum over j < m of weights[i * m + j] u^(j)(z[i]) = values[i], where z[i] is `a` or `b`. An
 * infinite end takes one condition, on u alone, which gives its state. The arrays are copied.
 * Short of the whole line a problem has no kernel, and serves only blues_solve. Errors: those of
 * blues_problem_on_line; ILL_POSED if the conditions are too many, too few or dependent. @since 1.0
 */
BLUES_API blues_status_t blues_problem_on_domain(const blues_operator_t *n, double a, double b,
                                                 size_t count, const double *z,
                                                 const double *weights, const double *values,
                                                 blues_problem_t **out);

/**
 * `problem` with `kernel` as its B, and the kernel's L if it has one.
 * Errors: UNSUPPORTED if the problem is not on the whole line. @since 1.0
 */
BLUES_API blues_status_t blues_problem_with_kernel(const blues_problem_t *problem,
                                                   const blues_kernel_t *kernel,
                                                   blues_problem_t **out);

/** Releases the caller's hold on `problem`. NULL does nothing. @since 1.0 */
BLUES_API void blues_problem_free(blues_problem_t *problem);

/** N, L or R. Errors: UNSUPPORTED for L or R if the problem has no L. @since 1.0 */
BLUES_API blues_status_t blues_problem_operator(const blues_problem_t *problem, blues_role_t role,
                                                blues_operator_t **out);

/** B. Errors: UNSUPPORTED if the problem has none. @since 1.0 */
BLUES_API blues_status_t blues_problem_kernel(const blues_problem_t *problem, blues_kernel_t **out);

#ifdef __cplusplus
}
#endif

#endif
