// The solver handle, and its settings.
#include "solver/solver.h"

#include <math.h>
#include <stdlib.h>

void bl_solver_init(blues_solver_t *solver) {
    *solver = (blues_solver_t){.settings = {.tolerance = 1e-10, .closure = BLUES_CLOSURE_UPSTREAM}};
    bl_solver_begin(solver);
}

void bl_solver_clear(blues_solver_t *solver) {
    blues_function_free(solver->settings.guess);
    blues_function_free(solver->report.best);
    bl_candidate_release(&solver->last_solution);
    free(solver->report.history);
    bl_run_free(solver->run);
}

blues_status_t blues_solver_create(blues_solver_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    *out = bl_allocate(1, sizeof **out);
    if (*out == NULL) {
        return bl_out_of_memory();
    }
    bl_solver_init(*out);
    return BLUES_OK;
}

void blues_solver_free(blues_solver_t *solver) {
    if (solver != NULL) {
        bl_solver_clear(solver);
        free(solver);
    }
}

blues_status_t blues_solver_set_tolerance(blues_solver_t *solver, double tolerance) {
    BL_ENTER();
    BL_REQUIRE(solver);
    if (!(tolerance > 0 && tolerance < 1)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the tolerance is %g; give a number between 0 and 1, such as 1e-10",
                       tolerance);
    }
    solver->settings.tolerance = tolerance;
    return BLUES_OK;
}

blues_status_t blues_solver_set_closure(blues_solver_t *solver, blues_closure_t closure) {
    BL_ENTER();
    BL_REQUIRE(solver);
    if (closure != BLUES_CLOSURE_UPSTREAM && closure != BLUES_CLOSURE_TAIL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the closure is %d; give BLUES_CLOSURE_UPSTREAM or BLUES_CLOSURE_TAIL, or "
                       "select a pin with blues_solver_set_pin",
                       (int)closure);
    }
    solver->settings.closure = closure;
    return BLUES_OK;
}

blues_status_t blues_solver_set_pin(blues_solver_t *solver, double z, double value) {
    BL_ENTER();
    BL_REQUIRE(solver);
    BL_TRY(bl_require_finite("the pin's z", z));
    BL_TRY(bl_require_finite("the pin's value", value));
    solver->settings.closure = BLUES_CLOSURE_PIN;
    solver->settings.pin_z = z;
    solver->settings.pin_value = value;
    return BLUES_OK;
}

blues_status_t blues_solver_set_guess(blues_solver_t *solver, const blues_function_t *guess) {
    BL_ENTER();
    BL_REQUIRE(solver);
    blues_function_t *former = solver->settings.guess;
    solver->settings.guess = bl_retain(guess);
    blues_function_free(former);
    // A new guess outranks the solution that a warm start would use.
    bl_candidate_release(&solver->last_solution);
    return BLUES_OK;
}

blues_status_t blues_solver_set_warm_start(blues_solver_t *solver, int enabled) {
    BL_ENTER();
    BL_REQUIRE(solver);
    solver->settings.warm_start = enabled != 0;
    return BLUES_OK;
}

blues_status_t blues_solver_set_max_pieces(blues_solver_t *solver, size_t pieces) {
    BL_ENTER();
    BL_REQUIRE(solver);
    solver->settings.max_pieces = pieces;
    return BLUES_OK;
}

blues_status_t blues_solver_set_max_steps(blues_solver_t *solver, size_t steps) {
    BL_ENTER();
    BL_REQUIRE(solver);
    solver->settings.max_steps = steps;
    return BLUES_OK;
}

blues_status_t blues_solver_set_progress(blues_solver_t *solver, blues_progress_t progress,
                                         void *context) {
    BL_ENTER();
    BL_REQUIRE(solver);
    solver->settings.progress = progress;
    solver->settings.progress_context = context;
    return BLUES_OK;
}

blues_status_t blues_solver_set_scheme(blues_solver_t *solver, blues_scheme_t scheme) {
    BL_ENTER();
    BL_REQUIRE(solver);
    if (scheme != BLUES_SCHEME_AUTOMATIC && scheme != BLUES_SCHEME_PLAIN &&
        scheme != BLUES_SCHEME_TWO_SIDED) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the scheme is %d; give one of the BLUES_SCHEME_ constants", (int)scheme);
    }
    solver->settings.scheme = scheme;
    return BLUES_OK;
}
