/* Branches: the solutions of a model as one parameter changes, round any folds. */
#ifndef BLUES_BRANCH_H
#define BLUES_BRANCH_H

#include <blues/model.h>
#include <blues/solver.h>
#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A curve of solutions. Its points, folds and crossings are numbered from 0, along the curve. In
 * each solution from it, blues_solution_value gives the parameter under its own name. The caller
 * frees each `*out` below. @since 1.1
 */
typedef struct blues_branch blues_branch_t;

/** Why a branch ends. Later releases may add reasons. @since 1.1 */
typedef enum blues_ending {
    /** The parameter reached `stop`. */
    BLUES_ENDING_STOP = 1,
    /** The curve came back to its first point. */
    BLUES_ENDING_LOOP = 2,
    /** The solution grows without bound, or the parameter runs away from `stop`. */
    BLUES_ENDING_UNBOUNDED = 3,
    /** The problem is singular there, or has no solution beyond: no step is short enough. */
    BLUES_ENDING_SINGULAR = 4,
    /** A limit on points, pieces or steps was reached. */
    BLUES_ENDING_LIMIT = 5
} blues_ending_t;

/**
 * Solves `model`, and follows that solution from the parameter's value in the model towards `stop`.
 * A branch that never gets there still gives BLUES_OK; see blues_branch_ending. Errors: those of
 * blues_model_solve, for the first point; ARGUMENT for a name that is no parameter. @since 1.1
 */
BLUES_API blues_status_t blues_model_follow(blues_solver_t *solver, const blues_model_t *model,
                                            const char *parameter, double stop,
                                            blues_branch_t **out);

/** Releases the caller's hold on `branch`. NULL does nothing. @since 1.1 */
BLUES_API void blues_branch_free(blues_branch_t *branch);

/** Why `branch` ends where it does. @since 1.1 */
BLUES_API blues_status_t blues_branch_ending(const blues_branch_t *branch, blues_ending_t *out);

/** A few words for `ending`, in static storage. Never NULL. @since 1.1 */
BLUES_API const char *blues_ending_text(blues_ending_t ending);

/** The number of points that were laid along the curve, folds included. @since 1.1 */
BLUES_API blues_status_t blues_branch_point_count(const blues_branch_t *branch, size_t *out);

/**
 * The solution at one point, to the tolerance that the branch was followed with. Errors: those of
 * blues_model_solve, such as PRECISION near a singular end. @since 1.1
 */
BLUES_API blues_status_t blues_branch_point(const blues_branch_t *branch, size_t point,
                                            blues_solution_t **out);

/** The number of folds, where the parameter turns round. @since 1.1 */
BLUES_API blues_status_t blues_branch_fold_count(const blues_branch_t *branch, size_t *out);

/** The solution at a fold, which is located to the tolerance. Errors: as for a point. @since 1.1 */
BLUES_API blues_status_t blues_branch_fold(const blues_branch_t *branch, size_t fold,
                                           blues_solution_t **out);

/** How many times the parameter has `value` along the curve. @since 1.1 */
BLUES_API blues_status_t blues_branch_crossing_count(const blues_branch_t *branch, double value,
                                                     size_t *out);

/**
 * The solution at one of those crossings; with no solver, to the branch's tolerance. Errors: those
 * of blues_model_solve; ARGUMENT if there is no such crossing. @since 1.1
 */
BLUES_API blues_status_t blues_branch_solve(blues_solver_t *solver, const blues_branch_t *branch,
                                            double value, size_t crossing, blues_solution_t **out);

#ifdef __cplusplus
}
#endif

#endif
