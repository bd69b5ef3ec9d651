// The solver's entries.
#include "solver/run.h"

#include "solver/base/tuning.h"

typedef struct {
    const bl_bvp *bvp;
    bl_seed seed;
    blues_closure_t closure;
    // Whether it is a call of blues_solve, which keeps its own promise and accepts a solution of 0.
    bool is_released;
} request;

static bool is_zero(const bl_bvp *bvp, const bl_candidate *candidate, const bl_candidate *beside) {
    bool zero = true;
    for (int c = 0; c < bvp->layout.components - bvp->layout.auxiliary_components; c++) {
        zero = zero && bl_candidate_size(candidate, c) <=
                           (beside != NULL ? DBL_EPSILON * bl_candidate_size(beside, c) : 0);
    }
    return zero;
}

// An unforced problem is solved by 0, but whoever guesses something else does not want that.
static blues_status_t solve_away_from_zero(bl_run *run, request *r, bl_candidate *out) {
    static const double factors[] = {2, 2, 2, 4, 4, 1.0 / 256};
    const bl_end_choices choices = run->task.choices;
    blues_status_t status = bl_solve_with_hard_ends(run, r->bvp, &r->seed, out);
    if (status != BLUES_OK || r->is_released || is_zero(r->bvp, &r->seed.values, NULL) ||
        !is_zero(r->bvp, out, &r->seed.values)) {
        return status;
    }
    bool linear = false;
    BL_TRY(bl_is_linear(run, &linear));
    run->is_warm = false;
    for (size_t i = 0; !linear && i < sizeof factors / sizeof *factors; i++) {
        for (int c = 0; c < r->bvp->layout.components; c++) {
            r->seed.values.unknowns[c].weight *= factors[i];
            r->seed.values.unknowns[c].offset *= factors[i];
        }
        run->task.choices = choices;
        status = bl_count_and_solve(run, r->bvp, &r->seed, out);
        if (status == BLUES_OK ? !is_zero(r->bvp, out, &r->seed.values)
                               : status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CANCELLED) {
            return status;
        }
    }
    run->setback = (bl_setback){0};
    return linear ? BLUES_OK
                  : BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                            "the guess and its multiples led only to the zero solution");
}

// Initial values alone mean the half-line, which a solution that grows or oscillates for ever
// cannot be given on.
static blues_status_t explain(const bl_run *run, const bl_bvp *bvp, blues_status_t status) {
    bool is_open =
        isfinite(bvp->ends[BL_LEFT]) && isinf(bvp->ends[BL_RIGHT]) && bvp->problem == NULL;
    for (size_t i = 0; i < bvp->conditions.count; i++) {
        is_open = is_open && bvp->conditions.places[i] == bvp->ends[BL_LEFT];
    }
    if (is_open && (status == BLUES_ERROR_LIMIT ||
                    (status == BLUES_ERROR_NO_CONVERGENCE && run->setback.singular))) {
        return BL_FAIL(status,
                       "the solution was not found to settle as %s goes to inf; if it grows or "
                       "oscillates for ever, give a finite domain, such as `%s in [%g, %g]`",
                       bvp->names.variable, bvp->names.variable, bvp->ends[BL_LEFT],
                       bvp->ends[BL_LEFT] + 10);
    }
    return status == BLUES_ERROR_NO_CONVERGENCE ? bl_explain_failure(run, bvp) : status;
}

static void hand_over(blues_solver_t *solver, int components, bl_candidate *solution,
                      bl_values *out) {
    bl_candidate_to_values(solution, components, out);
    blues_function_free(solver->report.best);
    solver->report.best = bl_retain(solution->unknowns[0].f);
    solution->shapes_mesh = solution->shows_layers = true;
    bl_candidate_move(solution, &solver->last_solution);
}

static blues_status_t solve(blues_solver_t *solver, request *r, const bl_values *guess,
                            bl_values *out) {
    bl_run *run = NULL;
    bl_candidate solution = {0};
    r->seed.values = (bl_candidate){0};
    blues_status_t status = bl_run_begin(solver, r->bvp, r->is_released, &run);
    status = status == BLUES_OK ? bl_seed_read(solver, &r->bvp->layout, guess, &r->seed) : status;
    if (status == BLUES_OK) {
        run->task.choices.closure = r->closure;
        status = solve_away_from_zero(run, r, &solution);
    }
    if (status == BLUES_OK) {
        hand_over(solver, r->bvp->layout.components, &solution, out);
    }
    bl_candidate_release(&solution);
    bl_candidate_release(&r->seed.values);
    return status == BLUES_OK || run == NULL ? status : explain(run, r->bvp, status);
}

static blues_status_t solve_with_any(blues_solver_t *solver, request *r, const bl_values *guess,
                                     bl_values *out) {
    if (solver != NULL) {
        return solve(solver, r, guess, out);
    }
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    const blues_status_t status = solve(&defaults, r, guess, out);
    bl_solver_clear(&defaults);
    return status;
}

static blues_closure_t choose_closure(const blues_solver_t *solver, blues_closure_t closure) {
    if (closure != BLUES_CLOSURE_NONE) {
        return closure;
    }
    return solver != NULL ? solver->settings.closure : BLUES_CLOSURE_UPSTREAM;
}

blues_status_t bl_solve_bvp(blues_solver_t *solver, const bl_bvp *bvp, const bl_values *guess,
                            blues_closure_t closure, bl_values *out) {
    request r;
    r.bvp = bvp;
    r.closure = choose_closure(solver, closure);
    r.is_released = false;
    return r.closure == BLUES_CLOSURE_PIN ? bl_refuse_solver_pin()
                                          : solve_with_any(solver, &r, guess, out);
}

static blues_status_t solve_scalar(blues_solver_t *solver, request *r,
                                   const blues_problem_t *problem, const blues_source_t *source,
                                   const bl_pin *pin, const bl_values *guess, const bl_names *names,
                                   blues_function_t **out) {
    bl_pin own = {0};
    if (pin == NULL && r->closure == BLUES_CLOSURE_PIN) {
        own = (bl_pin){solver->settings.pin_z, solver->settings.pin_value};
        pin = &own;
    }
    bl_scalar scalar;
    bl_values values = {out, NULL};
    r->bvp = &scalar.bvp;
    r->closure = pin != NULL ? BLUES_CLOSURE_PIN : r->closure;
    blues_status_t status = bl_scalar_pose(problem, source, pin, names, &scalar);
    if (status == BLUES_OK) {
        status = solve_with_any(solver, r, guess, &values);
    } else if (solver != NULL) {
        bl_solver_begin(solver);
    }
    bl_scalar_release(&scalar);
    r->bvp = NULL;
    return status;
}

blues_status_t bl_solve_problem(blues_solver_t *solver, const blues_problem_t *problem,
                                const blues_source_t *source, const bl_pin *pin,
                                const blues_function_t *guess, blues_closure_t closure,
                                const bl_names *names, blues_function_t **out) {
    request r;
    r.closure = choose_closure(solver, closure);
    r.is_released = false;
    blues_function_t *held = bl_retain(guess);
    const bl_values values = {&held, NULL};
    const blues_status_t status =
        solve_scalar(solver, &r, problem, source, pin, &values, names, out);
    blues_function_free(held);
    return status;
}

blues_status_t blues_solve(blues_solver_t *solver, const blues_problem_t *problem,
                           const blues_source_t *source, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    request r;
    r.closure = choose_closure(solver, BLUES_CLOSURE_NONE);
    r.is_released = true;
    return solve_scalar(solver, &r, problem, source, NULL, NULL, NULL, out);
}
