// The solver's entries.
#include "solver/run.h"

static blues_status_t solve(blues_solver_t *solver, const bl_bvp *bvp, const bl_seed *seed,
                            blues_closure_t closure, bool may_be_absolute, bl_values *out) {
    bl_run *run = NULL;
    bl_candidate solution = {0};
    BL_TRY(bl_run_begin(solver, bvp, may_be_absolute, &run));
    run->task.choices.closure = closure;
    const blues_status_t status = bl_count_and_solve(run, bvp, seed, &solution);
    if (status != BLUES_OK) {
        bl_candidate_release(&solution);
        return status == BLUES_ERROR_NO_CONVERGENCE ? bl_explain_failure(run, bvp) : status;
    }
    const int components = bvp->layout.components;
    for (int u = 0; u < solution.count; u++) {
        if (u < components) {
            out->functions[u] = bl_retain(solution.unknowns[u].f);
        } else {
            out->constants[u - components] = solution.unknowns[u].offset;
        }
    }
    blues_function_free(solver->report.best);
    solver->report.best = bl_retain(solution.unknowns[0].f);
    solution.shapes_mesh = true;
    bl_candidate_move(&solution, &solver->last_solution);
    return BLUES_OK;
}

static blues_status_t solve_scalar(blues_solver_t *solver, const blues_problem_t *problem,
                                   const blues_source_t *source, blues_function_t **out) {
    const bl_settings *settings = &solver->settings;
    const bl_pin pin = {settings->pin_z, settings->pin_value};
    bl_profile guess = {.f = settings->guess, .weight = 1};
    bl_seed seed;
    seed.has_function = seed.is_given[0] = guess.f != NULL;
    seed.values = (bl_candidate){.count = 1, .unknowns = &guess, .shapes_mesh = seed.has_function};
    bl_scalar scalar;
    bl_values values = {out, NULL};
    bl_solver_begin(solver);
    blues_status_t status = bl_scalar_pose(
        problem, source, settings->closure == BLUES_CLOSURE_PIN ? &pin : NULL, NULL, &scalar);
    status = status == BLUES_OK
                 ? solve(solver, &scalar.bvp, &seed, settings->closure, true, &values)
                 : status;
    bl_scalar_release(&scalar);
    return status;
}

blues_status_t blues_solve(blues_solver_t *solver, const blues_problem_t *problem,
                           const blues_source_t *source, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    if (solver != NULL) {
        return solve_scalar(solver, problem, source, out);
    }
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    const blues_status_t status = solve_scalar(&defaults, problem, source, out);
    bl_solver_clear(&defaults);
    return status;
}
