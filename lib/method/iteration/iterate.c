// Approximations of higher order.
#include "method/iteration/iteration.h"

#include <blues/method.h>

static blues_status_t reach_order(bl_iteration *run, const blues_source_t *source, int order) {
    BL_TRY(bl_require_order(order));
    BL_TRY(bl_iteration_start(run, source, order == 0));
    return bl_monitor_reach(&run->monitor, order);
}

// The limit of the plain scheme solves the problem only if it has kept the end states.
static blues_status_t check_limit(const bl_iteration *run, double tolerance) {
    const double drift = run->monitor.changes.history[run->monitor.solver->report.steps].drift;
    if (fabs(drift) > tolerance * (run->monitor.peaks[0] < tolerance
                                       ? run->monitor.peaks[0]
                                       : fmax(1, run->monitor.peaks[0]))) {
        return BL_FAIL(
            BLUES_ERROR_DIVERGED,
            "the plain iteration settles on a solution that misses the left end state by "
            "%g; use BLUES_SCHEME_TWO_SIDED, or blues_solve",
            drift);
    }
    return BLUES_OK;
}

// The last order that was within tolerance x max(1, max |U|), which is all that is promised.
typedef struct {
    blues_function_t *u;
    int order;
    double error;
} good_order;

// Aims at tolerance x max |U|, so that the units of a small U do not matter.
static blues_status_t converge(bl_iteration *run, good_order *good, int max_order) {
    const bl_report *report = &run->monitor.solver->report;
    const double tolerance = run->settings.tolerance;
    for (;;) {
        if (report->error <= tolerance) {
            blues_function_free(good->u);
            *good = (good_order){bl_retain(run->monitor.u[0]), run->monitor.changes.order,
                                 report->error};
        }
        if (report->error <= tolerance * fmin(run->monitor.peaks[0], 1)) {
            return BLUES_OK;
        }
        if (run->monitor.trend == BL_TREND_SETTLED) {
            return BL_FAIL(BLUES_ERROR_PRECISION,
                           "rounding stops the iteration at order %d with an error of about %.2g, "
                           "above the tolerance %g; raise the tolerance",
                           run->monitor.changes.order, report->error, tolerance);
        }
        if (run->monitor.changes.order >= max_order ||
            run->monitor.changes.order == BL_HIGHEST_ORDER) {
            return BL_FAIL(
                BLUES_ERROR_LIMIT,
                "at order %d, the highest allowed, the estimated error %.2g is above the "
                "tolerance %g; raise max_order (at most %d count), or use blues_solve",
                run->monitor.changes.order, report->error, tolerance, BL_HIGHEST_ORDER);
        }
        BL_TRY(bl_monitor_advance(&run->monitor));
    }
}

static blues_status_t reach_tolerance(bl_iteration *run, const blues_source_t *source,
                                      int max_order) {
    bl_report *report = &run->monitor.solver->report;
    const double tolerance = run->settings.tolerance;
    BL_TRY(bl_iteration_start(run, source, false));
    good_order good = {0};
    const blues_status_t status = converge(run, &good, max_order);
    // Where 0 itself is within the promise, keeping it is no evidence against these verdicts.
    const bool has_no_limit = status == BLUES_ERROR_DIVERGED || status == BLUES_ERROR_ILL_POSED;
    if (good.u == NULL || (has_no_limit && good.u->size < tolerance) ||
        status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CALLBACK ||
        status == BLUES_ERROR_CANCELLED) {
        blues_function_free(good.u);
        return status;
    }
    blues_function_free(run->monitor.u[0]);
    run->monitor.u[0] = good.u;
    report->error = good.error;
    report->pieces = good.u->piece_count;
    report->steps = (size_t)good.order;
    report->history_count = report->steps + 1;
    return check_limit(run, tolerance);
}

// The plain scheme runs without counting the end conditions, so it can fail on a problem to which
// blues_solve, its usual remedy, would object too. The objection is then the thing to mend.
static blues_status_t check_remedy(const bl_iteration *run, blues_status_t status) {
    const bool points_to_solve = status == BLUES_ERROR_DIVERGED || status == BLUES_ERROR_LIMIT;
    bl_end_plan plan;
    if (!points_to_solve || run->monitor.u[0] == NULL || !bl_iteration_is_plain(run) ||
        bl_plan_ends(run->problem, run->source, run->settings.closure, &plan) == BLUES_OK) {
        return status;
    }
    return BL_FAIL(status,
                   "the plain iteration %s at order %d, and no other method takes the problem as "
                   "it is posed: %s",
                   status == BLUES_ERROR_DIVERGED ? "diverges" : "reaches a limit",
                   run->monitor.changes.order, blues_error_message());
}

typedef blues_status_t (*goal)(bl_iteration *run, const blues_source_t *source, int order);

static blues_status_t run_to(goal reach, blues_solver_t *solver, const bl_settings *settings,
                             const blues_problem_t *problem, const blues_source_t *source,
                             int order, blues_function_t **out) {
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    bl_iteration run = {
        .monitor = {.solver = solver != NULL ? solver : &defaults, .has_reader = solver != NULL},
        .problem = problem};
    run.settings = settings != NULL ? *settings : run.monitor.solver->settings;
    BL_TRY(bl_monitor_begin(&run.monitor, order));
    const blues_status_t status = check_remedy(&run, reach(&run, source, order));
    if (status == BLUES_OK) {
        bl_monitor_accept(&run.monitor);
        *out = bl_retain(run.monitor.u[0]);
    }
    bl_iteration_clear(&run);
    bl_solver_clear(&defaults);
    return status;
}

blues_status_t bl_iterate(blues_solver_t *solver, const bl_settings *settings,
                          const blues_problem_t *problem, const blues_source_t *source, int order,
                          blues_function_t **out) {
    return run_to(reach_order, solver, settings, problem, source, order, out);
}

blues_status_t blues_iterate(blues_solver_t *solver, const blues_problem_t *problem,
                             const blues_source_t *source, int order, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    return run_to(reach_order, solver, NULL, problem, source, order, out);
}

blues_status_t blues_iterate_to_tolerance(blues_solver_t *solver, const blues_problem_t *problem,
                                          const blues_source_t *source, int max_order,
                                          blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    return run_to(reach_tolerance, solver, NULL, problem, source, max_order, out);
}
