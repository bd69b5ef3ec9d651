/* The BLUES method: approximation, exact source, residual, iteration and edge series. */
#ifndef BLUES_METHOD_H
#define BLUES_METHOD_H

#include <blues/function.h>
#include <blues/problem.h>
#include <blues/solver.h>
#include <blues/source.h>
#include <blues/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An edge of a step source. @since 1.0 */
typedef enum blues_edge { BLUES_EDGE_LEFT = 1, BLUES_EDGE_RIGHT = 2 } blues_edge_t;

/**
 * The approximation of order 0: B * `source`, plus the right end state. The caller frees `*out`.
 * Errors: ARGUMENT if the source's mass does not give the end states; UNSUPPORTED if the problem
 * has no kernel. @since 1.0
 */
BLUES_API blues_status_t blues_approximate(const blues_problem_t *problem,
                                           const blues_source_t *source, blues_function_t **out);

/**
 * The source that U = B * `resource` (plus the right end state) solves exactly: resource - R U.
 * "Resource" is the paper's word for what is convolved; it may be any source, of any mass. The
 * caller frees `*out`. Errors: UNSUPPORTED if the problem has no L; those of blues_operator_apply.
 * @since 1.0
 */
BLUES_API blues_status_t blues_exact_source(const blues_problem_t *problem,
                                            const blues_source_t *resource, blues_source_t **out);

/**
 * The residual R `u`. The caller frees `*out`. Errors: UNSUPPORTED if the problem has no L; those
 * of blues_operator_apply. @since 1.0
 */
BLUES_API blues_status_t blues_residual(const blues_problem_t *problem, const blues_function_t *u,
                                        blues_source_t **out);

/**
 * The integral of R `u` over the line, point masses included. Errors: those of blues_residual;
 * NOT_FINITE if the integral diverges. @since 1.0
 */
BLUES_API blues_status_t blues_residual_integral(const blues_problem_t *problem,
                                                 const blues_function_t *u, double *out);

/**
 * The approximation of the given `order`, 0 to 1000, by the solver's scheme and closure. Order 0 is
 * blues_approximate; the two-sided scheme's higher orders take a source of any mass. The caller
 * frees `*out`. Errors: those of blues_approximate and blues_residual; DIVERGED; ILL_POSED if the
 * closure is undefined, a front has neither source nor pin, or a conservation law needs another
 * mass; LIMIT; CANCELLED. @since 1.0
 */
BLUES_API blues_status_t blues_iterate(blues_solver_t *solver, const blues_problem_t *problem,
                                       const blues_source_t *source, int order,
                                       blues_function_t **out);

/**
 * The first approximation whose estimated error is within tolerance x max |u|, or failing that the
 * last within tolerance x max(1, max |u|). An estimate needs three orders, unless one is exact. The
 * caller frees `*out`. Errors: those of blues_iterate; LIMIT if `max_order` is not enough;
 * PRECISION. @since 1.0
 */
BLUES_API blues_status_t blues_iterate_to_tolerance(blues_solver_t *solver,
                                                    const blues_problem_t *problem,
                                                    const blues_source_t *source, int max_order,
                                                    blues_function_t **out);

/**
 * Sets out[0..order] to the Taylor coefficients of B * step(`width`) inside the step, in powers of
 * z less the `edge`, for an `order` up to 1000. Errors: those of blues_approximate; UNSUPPORTED
 * with no L. @since 1.0
 */
BLUES_API blues_status_t blues_edge_approximation_series(const blues_problem_t *problem,
                                                         double width, blues_edge_t edge, int order,
                                                         double *out);

/**
 * The same for the true solution whose value at the `edge` is `value`, and which continues outside
 * the step as B does on that side: flat, or as one exponential. Errors: UNSUPPORTED unless N is a
 * polynomial of order 2, linear in u'', and the exponential solves it; ARGUMENT if the solution is
 * flat there and N does not vanish at `value`. @since 1.0
 */
BLUES_API blues_status_t blues_edge_solution_series(const blues_problem_t *problem, double width,
                                                    blues_edge_t edge, double value, int order,
                                                    double *out);

/**
 * The paper's estimate of U at the right edge: the value for which the right-edge series of the
 * given `order` >= 1 reaches the left end state at the left edge. Errors: those of
 * blues_edge_solution_series; NO_CONVERGENCE if no such value is found. @since 1.0
 */
BLUES_API blues_status_t blues_edge_estimate(const blues_problem_t *problem, double width,
                                             int order, double *out);

#ifdef __cplusplus
}
#endif

#endif
