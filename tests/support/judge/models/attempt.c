// Poses a system, solves it as a model, and judges each unknown and constant by its own size.
#include "support/judge/models/system.h"

#include <stdlib.h>

// Ample for every family. It ends a hopeless search early, as a refusal.
enum { MAX_PIECES = 400 };

// Sets the outcome's hash and its error from the known solution, and the unknowns' sizes.
static void measure_system(const system_problem *p, const system_answer *answer, double *sizes,
                           random_outcome *outcome) {
    FILE *log = p->frame.d->log;
    outcome->size = 1;
    outcome->error = 0;
    for (int i = 0; i < p->count; i++) {
        const component *c = &p->components[i];
        const scalar_problem alone = component_alone(p, i, answer);
        random_outcome part = *outcome;
        measure(&alone, answer->functions[i], &part);
        sizes[i] = part.size;
        outcome->error = worst_of(outcome->error, relative_error(c, part.error, part.size));
        outcome->hash = 31 * outcome->hash + part.hash;
        if (log != NULL) {
            (void)fprintf(log, "%s: unit %g, largest %g, distance from the known solution %g\n",
                          p->names[(ptrdiff_t)i * JET], c->unit, part.size, part.error);
        }
    }
    for (int k = 0; k < p->constant_count; k++) {
        outcome->error = worst_of(outcome->error, p->constants[k].known / answer->constants[k] - 1);
        if (log != NULL) {
            (void)fprintf(log, "%s = %.17g\n", p->names[FIRST_CONSTANT + k], answer->constants[k]);
        }
    }
}

static void judge(const system_problem *p, const system_answer *answer, random_outcome *outcome) {
    double sizes[MAX_UNKNOWNS];
    measure_system(p, answer, sizes, outcome);
    outcome->verdict = verdict_on(outcome);
    if (!is_fault(outcome->verdict)) {
        return;
    }
    random_outcome again = *outcome;
    const double accuracy = fmax(0.1 * fmin(outcome->estimate, outcome->tolerance), 1e-15);
    again.error = distance_from_system_solution(p, answer, sizes, accuracy);
    again.verdict = verdict_on(&again);
    if (p->frame.d->log != NULL) {
        (void)fprintf(p->frame.d->log, "distance from the solution found from the answer: %g\n",
                      again.error);
    }
    // Any nearer, and it is the known one, moved by the rounding of the problem's numbers.
    if (again.verdict == VERDICT_SOLVED && outcome->error > 1e-6) {
        again.verdict = VERDICT_OTHER_SOLUTION;
    }
    *outcome = isfinite(again.error) ? again : *outcome;
}

static blues_status_t read_answer(const system_problem *p, const blues_solution_t *solution,
                                  system_answer *answer) {
    for (int i = 0; i < p->count; i++) {
        TRY(blues_solution_function(solution, p->names[(ptrdiff_t)i * JET], &answer->functions[i]));
    }
    for (int k = 0; k < p->constant_count; k++) {
        TRY(blues_solution_value(solution, p->names[FIRST_CONSTANT + k], &answer->constants[k]));
    }
    answer->ends[0] = p->frame.ends[0];
    answer->ends[1] = p->has_free_end ? answer->constants[0] : p->frame.ends[1];
    return BLUES_OK;
}

static blues_status_t solve(blues_solver_t *solver, const blues_model_t *model,
                            random_outcome *outcome, blues_solution_t **solution) {
    TRY(blues_solver_set_tolerance(solver, outcome->tolerance));
    TRY(blues_solver_set_max_pieces(solver, MAX_PIECES));
    const blues_status_t status = blues_model_solve(solver, model, solution);
    TRY(blues_solver_get_steps(solver, &outcome->steps));
    TRY(blues_solver_get_pieces(solver, &outcome->pieces));
    TRY(blues_solver_get_error_estimate(solver, &outcome->estimate));
    return status;
}

static blues_status_t make_model(const system_problem *p, blues_model_t **model) {
    char *text = system_text(p);
    if (text == NULL) {
        return BLUES_ERROR_MEMORY;
    }
    if (p->frame.d->log != NULL) {
        (void)fputs(text, p->frame.d->log);
    }
    const blues_status_t status = blues_model_parse(text, NULL, NULL, model);
    free(text);
    return status;
}

void judge_system(const system_problem *p, const system_problem *given, random_outcome *outcome) {
    system_answer answer = {0};
    blues_solver_t *solver = NULL;
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    outcome->status = blues_solver_create(&solver);
    if (outcome->status == BLUES_OK) {
        outcome->status = make_model(given, &model);
    }
    if (outcome->status == BLUES_OK) {
        outcome->status = solve(solver, model, outcome, &solution);
    }
    if (outcome->status == BLUES_OK) {
        outcome->status = read_answer(p, solution, &answer);
    }
    if (outcome->status == BLUES_OK) {
        judge(p, &answer, outcome);
    } else {
        (void)snprintf(outcome->message, sizeof outcome->message, "%s", blues_error_message());
        // Only the solver may refuse: the text is sound, and a solution must be readable.
        const bool is_solvers = model != NULL && solution == NULL;
        outcome->verdict = is_solvers ? verdict_on(outcome) : VERDICT_NOT_POSED;
    }
    for (int i = 0; i < p->count; i++) {
        blues_function_free(answer.functions[i]);
    }
    blues_solution_free(solution);
    blues_model_free(model);
    blues_solver_free(solver);
}

system_problem empty_system(draw *d) {
    return (system_problem){
        .frame = {.d = d, .pool = formula_pool_create(), .ends = {-INFINITY, INFINITY}},
        .jump_place = NAN};
}

void attempt_system(void (*pose)(system_problem *p), draw *d, random_outcome *outcome) {
    system_problem p = empty_system(d);
    outcome->status = BLUES_ERROR_MEMORY;
    outcome->verdict = VERDICT_NOT_POSED;
    if (p.frame.pool != NULL) {
        pose(&p);
        judge_system(&p, &p, outcome);
    }
    formula_pool_free(p.frame.pool);
}
