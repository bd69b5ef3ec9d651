/* The numerical solver, its settings and the report of its last run. */
#ifndef BLUES_SOLVER_H
#define BLUES_SOLVER_H

#include <blues/function.h>
#include <blues/problem.h>
#include <blues/source.h>
#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Settings, workspace and the last run's report. Mutable: use one per thread. @since 1.0 */
typedef struct blues_solver blues_solver_t;

/** The condition that picks one solution where the end states leave a family. @since 1.0 */
typedef enum blues_closure {
    /** Only reported: the end conditions were enough. */
    BLUES_CLOSURE_NONE = 0,
    /** No free mode at -inf. The default. */
    BLUES_CLOSURE_UPSTREAM = 1,
    /** Only the kernel's own tail at +inf. For one equation, not a system. */
    BLUES_CLOSURE_TAIL = 2,
    /** A given value at a given point; see blues_solver_set_pin. */
    BLUES_CLOSURE_PIN = 3
} blues_closure_t;

/** How blues_iterate gets from one order to the next. @since 1.0 */
typedef enum blues_scheme {
    /** Plain where that keeps the end states, and two-sided otherwise. The default. */
    BLUES_SCHEME_AUTOMATIC = 0,
    /** U -> B * (source + R U). */
    BLUES_SCHEME_PLAIN = 1,
    /** N linearised at each end state, joined at the source's centre. */
    BLUES_SCHEME_TWO_SIDED = 2
} blues_scheme_t;

/**
 * Called after each Newton step of a solve or branch and each order of an iteration, with the steps
 * so far, the current number of pieces and the size of the last change. Return 0 to go on, and
 * anything else to cancel. It must not run, change or free the solver that calls it. @since 1.0
 */
typedef int (*blues_progress_t)(void *context, size_t steps, size_t pieces, double change);

/** A solver with the default settings. The caller frees `*out`. @since 1.0 */
BLUES_API blues_status_t blues_solver_create(blues_solver_t **out);

/** Frees `solver`. NULL does nothing. @since 1.0 */
BLUES_API void blues_solver_free(blues_solver_t *solver);

/**
 * Bounds max |error| / max |u|, for each unknown. Where that is out of reach, blues_solve settles
 * for max |error| / max(1, max |u|); a model does not. Between 0 and 1; the default is 1e-10.
 * @since 1.0
 */
BLUES_API blues_status_t blues_solver_set_tolerance(blues_solver_t *solver, double tolerance);

/** Selects the upstream or tail closure, and drops any pin. @since 1.0 */
BLUES_API blues_status_t blues_solver_set_closure(blues_solver_t *solver, blues_closure_t closure);

/** Selects the closure u(`z`) = `value`. A system states its pin in its text. @since 1.0 */
BLUES_API blues_status_t blues_solver_set_pin(blues_solver_t *solver, double z, double value);

/**
 * Starts a solve for one unknown function from `guess`, which the solver keeps alive; NULL restores
 * the automatic start. Where a problem has several solutions, the guess chooses. @since 1.0
 */
BLUES_API blues_status_t blues_solver_set_guess(blues_solver_t *solver,
                                                const blues_function_t *guess);

/**
 * If `enabled` is not 0, each solve starts from the solver's last solution, and starts afresh if
 * that fails. Off by default. @since 1.0
 */
BLUES_API blues_status_t blues_solver_set_warm_start(blues_solver_t *solver, int enabled);

/** Limits the pieces of the mesh; 0 restores the default. @since 1.0 */
BLUES_API blues_status_t blues_solver_set_max_pieces(blues_solver_t *solver, size_t pieces);

/** Limits the Newton steps of one solve; 0 restores the default. @since 1.0 */
BLUES_API blues_status_t blues_solver_set_max_steps(blues_solver_t *solver, size_t steps);

/** Sets the progress callback; NULL removes it. The caller keeps `context` alive. @since 1.0 */
BLUES_API blues_status_t blues_solver_set_progress(blues_solver_t *solver,
                                                   blues_progress_t progress, void *context);

/** Selects the scheme of blues_iterate. @since 1.0 */
BLUES_API blues_status_t blues_solver_set_scheme(blues_solver_t *solver, blues_scheme_t scheme);

/**
 * Solves N u = `source` numerically; BLUES_OK means that the error is within the tolerance. Only
 * the part of the source inside the domain counts. The caller frees `*out`. Errors: ILL_POSED,
 * NO_CONVERGENCE, PRECISION, LIMIT, CALLBACK, NOT_FINITE, CANCELLED; UNSUPPORTED for a point mass
 * that N cannot carry. @since 1.0
 */
BLUES_API blues_status_t blues_solve(blues_solver_t *solver, const blues_problem_t *problem,
                                     const blues_source_t *source, blues_function_t **out);

/**
 * The estimated distance of the last run's result from the true solution: over max(1, max |u|), or
 * for a solved model or an iterated system the largest over each unknown's own max |u|. INFINITY if
 * there is no estimate, as is usual for an iteration below order 3. @since 1.0
 */
BLUES_API blues_status_t blues_solver_get_error_estimate(const blues_solver_t *solver, double *out);

/**
 * The last solve's conditioning: the factor by which relative changes in the equation's terms and
 * end values grow in the solution; NAN if it was not reached. @since 1.0
 */
BLUES_API blues_status_t blues_solver_get_conditioning(const blues_solver_t *solver, double *out);

/** The pieces of the last run's final mesh or iterate. @since 1.0 */
BLUES_API blues_status_t blues_solver_get_pieces(const blues_solver_t *solver, size_t *out);

/** The Newton steps of the last solve, or the order that the last iteration reached. @since 1.0 */
BLUES_API blues_status_t blues_solver_get_steps(const blues_solver_t *solver, size_t *out);

/** The closure that the last run used. @since 1.0 */
BLUES_API blues_status_t blues_solver_get_closure(const blues_solver_t *solver,
                                                  blues_closure_t *out);

/** The scheme that the last iteration used; AUTOMATIC if the last run was a solve. @since 1.0 */
BLUES_API blues_status_t blues_solver_get_scheme(const blues_solver_t *solver, blues_scheme_t *out);

/**
 * For an `order` that the last iteration reached: max |U_order - U_(order-1)| (0 at order 0), the
 * largest magnitude of the density of N U - source, and U(-inf) less the left end state. Each
 * output is optional. Errors: ARGUMENT for an order that was not reached. @since 1.0
 */
BLUES_API blues_status_t blues_solver_get_history(const blues_solver_t *solver, int order,
                                                  double *change, double *residual, double *drift);

/**
 * The best iterate of the last run; of a system, its first unknown. After a failure it is not a
 * solution, and serves only for diagnosis or as a guess. The caller frees `*out`. Errors:
 * UNSUPPORTED if the run stopped before it had one. @since 1.0
 */
BLUES_API blues_status_t blues_solver_get_best_iterate(const blues_solver_t *solver,
                                                       blues_function_t **out);

#ifdef __cplusplus
}
#endif

#endif
