// Poses a problem for one unknown, solves it, and judges the answer.
#include "support/judge/measure.h"
#include "support/judge/polish.h"

// Sets the outcome's error from the solution that Newton's method finds from `start`.
static verdict verdict_from(const scalar_problem *p, const profile *start, blues_function_t *u,
                            random_outcome *outcome) {
    const double claimed = fmin(outcome->estimate, 1e-4 * outcome->size);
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

static blues_status_t solve(blues_status_t (*pose)(scalar_problem *p), scalar_problem *p,
                            random_outcome *outcome, blues_function_t **u) {
    TRY(p->pool == NULL ? BLUES_ERROR_MEMORY : blues_solver_create(&p->solver));
    TRY(blues_solver_set_tolerance(p->solver, outcome->tolerance));
    TRY(pose(p));
    if (p->d->log != NULL) {
        print_problem(p, p->d->log);
    }
    if (p->problem == NULL) {
        TRY(make_problem(p));
    }
    const blues_status_t status = blues_solve(p->solver, p->problem, p->source, u);
    TRY(blues_solver_get_steps(p->solver, &outcome->steps));
    TRY(blues_solver_get_pieces(p->solver, &outcome->pieces));
    TRY(blues_solver_get_error_estimate(p->solver, &outcome->estimate));
    return status;
}

void attempt_scalar(blues_status_t (*pose)(scalar_problem *p), draw *d, random_outcome *outcome) {
    scalar_problem p = {.d = d, .pool = formula_pool_create(), .ends = {-INFINITY, INFINITY}};
    blues_function_t *u = NULL;
    outcome->status = solve(pose, &p, outcome, &u);
    if (outcome->status == BLUES_OK) {
        judge(&p, u, outcome);
    } else {
        (void)snprintf(outcome->message, sizeof outcome->message, "%s", blues_error_message());
        outcome->verdict = verdict_on(outcome);
        const bool has_none = p.is_unique && p.known.function == NULL && p.known.jet[0] == NULL;
        outcome->verdict =
            outcome->verdict == VERDICT_REFUSED && has_none ? VERDICT_HAS_NONE : outcome->verdict;
    }
    blues_function_free(u);
    blues_function_free(p.density);
    blues_function_free(p.known.function);
    blues_problem_free(p.problem);
    blues_source_free(p.source);
    blues_solver_free(p.solver);
    formula_pool_free(p.pool);
}
