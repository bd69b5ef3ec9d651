// Poses a problem for one unknown, solves it, and judges the answer.
#include "support/judge/measure.h"
#include "support/judge/polish.h"

// Sets the outcome's error from the solution that Newton's method finds from `start`.
static verdict verdict_from(const scalar_problem *p, const profile *start, blues_function_t *u,
                            random_outcome *outcome) {
    const double claimed = fmin(outcome->estimate, outcome->tolerance * outcome->size);
    const double accuracy = fmax(0.1 * claimed, 1e-15 * outcome->size);
    outcome->error = distance_from_solution(p, start, u, accuracy);
    if (p->d->log != NULL) {
        (void)fprintf(p->d->log, "distance from the solution found from the %s: %g\n",
                      start == &p->known ? "known one" : "answer", outcome->error);
    }
    return verdict_on(outcome);
}

static void judge(const scalar_problem *p, blues_function_t *u, random_outcome *outcome) {
    measure(p, u, outcome);
    outcome->estimate *= fmax(1, outcome->size);
    outcome->verdict = verdict_on(outcome);
    if (p->d->log != NULL) {
        (void)fprintf(p->d->log, "distance from the known solution: %g\n", outcome->error);
    }
    if (!is_fault(outcome->verdict) || p->is_unique) {
        return;
    }
    // Rounding the problem's numbers moves its solution a little off the known one.
    random_outcome again = *outcome;
    if (outcome->error < 1e-6 * outcome->size) {
        again.verdict = verdict_from(p, &p->known, u, &again);
        *outcome = isfinite(again.error) ? again : *outcome;
        if (outcome->verdict != VERDICT_WRONG) {
            return;
        }
    }
    again.verdict = verdict_from(p, &(profile){.function = u}, u, &again);
    again.verdict = again.verdict == VERDICT_SOLVED ? VERDICT_OTHER_SOLUTION : again.verdict;
    *outcome = isfinite(again.error) ? again : *outcome;
}

static blues_status_t solve(scalar_problem *p, blues_function_t **u) {
    if (p->problem == NULL) {
        TRY(make_problem(p));
    }
    return blues_solve(p->solver, p->problem, p->source, u);
}

static blues_status_t prepare(blues_status_t (*pose)(scalar_problem *p), scalar_problem *p,
                              double tolerance) {
    TRY(p->pool == NULL ? BLUES_ERROR_MEMORY : blues_solver_create(&p->solver));
    TRY(blues_solver_set_tolerance(p->solver, tolerance));
    return pose(p);
}

static blues_status_t read_report(const blues_solver_t *solver, random_outcome *outcome) {
    TRY(blues_solver_get_steps(solver, &outcome->steps));
    TRY(blues_solver_get_pieces(solver, &outcome->pieces));
    return blues_solver_get_error_estimate(solver, &outcome->estimate);
}

// Any other failure is a fault of the judge, or of the machine.
static bool is_refusal(blues_status_t status) {
    return status != BLUES_ERROR_SYNTAX && status != BLUES_ERROR_MEMORY;
}

void attempt_scalar(blues_status_t (*pose)(scalar_problem *p), draw *d, random_outcome *outcome) {
    scalar_problem p = {.d = d, .pool = formula_pool_create(), .ends = {-INFINITY, INFINITY}};
    blues_function_t *u = NULL;
    outcome->verdict = VERDICT_NOT_POSED;
    outcome->status = prepare(pose, &p, outcome->tolerance);
    const bool is_posed = outcome->status == BLUES_OK;
    if (is_posed) {
        if (d->log != NULL) {
            print_problem(&p, d->log);
        }
        outcome->status = solve(&p, &u);
    }
    (void)snprintf(outcome->message, sizeof outcome->message, "%s",
                   outcome->status == BLUES_OK ? "" : blues_error_message());
    if (is_posed && read_report(p.solver, outcome) == BLUES_OK) {
        if (outcome->status == BLUES_OK) {
            judge(&p, u, outcome);
        } else if (is_refusal(outcome->status)) {
            outcome->verdict = VERDICT_REFUSED;
        }
    }
    blues_function_free(u);
    blues_function_free(p.density);
    blues_function_free(p.known.function);
    blues_problem_free(p.problem);
    blues_source_free(p.source);
    blues_solver_free(p.solver);
    formula_pool_free(p.pool);
}
