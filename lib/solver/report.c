// What a solver tells of its last solve.
#include "solver/solver.h"

#include <math.h>

void bl_solver_begin(blues_solver_t *solver) {
    bl_report *report = &solver->report;
    blues_function_free(report->best);
    *report = (bl_report){
        .error = INFINITY,
        .conditioning = NAN,
        .history = report->history,
        .history_capacity = report->history_capacity,
    };
}

blues_status_t bl_solver_progress(const blues_solver_t *solver, double change) {
    const bl_settings *settings = &solver->settings;
    const bl_report *report = &solver->report;
    int cancel = 0;
    if (settings->progress != NULL) {
        BL_AS_HOST(cancel = settings->progress(settings->progress_context, report->steps,
                                               report->pieces, change));
    }
    if (cancel != 0) {
        return BL_FAIL(BLUES_ERROR_CANCELLED,
                       "the progress callback cancelled the run after %zu steps; "
                       "blues_solver_get_best_iterate shows how far it got",
                       report->steps);
    }
    return BLUES_OK;
}

blues_status_t blues_solver_get_error_estimate(const blues_solver_t *solver, double *out) {
    BL_ENTER();
    BL_REQUIRE(solver);
    BL_REQUIRE(out);
    *out = solver->report.error;
    return BLUES_OK;
}

blues_status_t blues_solver_get_conditioning(const blues_solver_t *solver, double *out) {
    BL_ENTER();
    BL_REQUIRE(solver);
    BL_REQUIRE(out);
    *out = solver->report.conditioning;
    return BLUES_OK;
}

blues_status_t blues_solver_get_pieces(const blues_solver_t *solver, size_t *out) {
    BL_ENTER();
    BL_REQUIRE(solver);
    BL_REQUIRE(out);
    *out = solver->report.pieces;
    return BLUES_OK;
}

blues_status_t blues_solver_get_steps(const blues_solver_t *solver, size_t *out) {
    BL_ENTER();
    BL_REQUIRE(solver);
    BL_REQUIRE(out);
    *out = solver->report.steps;
    return BLUES_OK;
}

blues_status_t blues_solver_get_closure(const blues_solver_t *solver, blues_closure_t *out) {
    BL_ENTER();
    BL_REQUIRE(solver);
    BL_REQUIRE(out);
    *out = solver->report.closure;
    return BLUES_OK;
}

blues_status_t blues_solver_get_scheme(const blues_solver_t *solver, blues_scheme_t *out) {
    BL_ENTER();
    BL_REQUIRE(solver);
    BL_REQUIRE(out);
    *out = solver->report.scheme;
    return BLUES_OK;
}

blues_status_t blues_solver_get_history(const blues_solver_t *solver, int order, double *change,
                                        double *residual, double *drift) {
    BL_ENTER();
    BL_REQUIRE(solver);
    if (order < 0 || (size_t)order >= solver->report.history_count) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the last run has no order %d: it recorded %zu, counted from 0; run "
                       "blues_iterate that far with this solver",
                       order, solver->report.history_count);
    }
    const bl_order_record *record = &solver->report.history[order];
    if (change != NULL) {
        *change = record->change;
    }
    if (residual != NULL) {
        *residual = record->residual;
    }
    if (drift != NULL) {
        *drift = record->drift;
    }
    return BLUES_OK;
}

blues_status_t blues_solver_get_best_iterate(const blues_solver_t *solver, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(solver);
    if (solver->report.best == NULL) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "there is no iterate: this solver has not run, or its last run stopped "
                       "before the first step; see that run's message");
    }
    *out = bl_retain(solver->report.best);
    return BLUES_OK;
}
