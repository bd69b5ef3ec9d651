#include "verbs/curves.h"

#include <math.h>

enum { SOURCE, EXACT_SOURCE, RESIDUAL, DENSITIES };

typedef struct {
    blues_solution_t *approximation;
    // NULL where none is found.
    blues_solution_t *solution;
    // The paper's ψ, N U and R U, where the model is one equation on the line; otherwise NULL.
    blues_source_t *densities[DENSITIES];
} comparison;

// A model that lacks these is still compared, so only a want of memory is a failure.
static outcome find_densities(const job *j, comparison *c) {
    blues_problem_t *problem = NULL;
    blues_operator_t *n = NULL;
    blues_function_t *u = NULL;
    const name unknown = name_at(j->model, BLUES_NAME_UNKNOWN, 0);
    blues_status_t status = blues_model_problem(j->model, &problem);
    status = status ? status : blues_problem_operator(problem, BLUES_ROLE_NONLINEAR, &n);
    status = status ? status : blues_solution_function(c->approximation, unknown.text, &u);
    status = status ? status : blues_residual(problem, u, &c->densities[RESIDUAL]);
    status = status ? status : blues_operator_apply(n, u, &c->densities[EXACT_SOURCE]);
    status = status ? status : blues_model_source(j->model, &c->densities[SOURCE]);
    blues_function_free(u);
    blues_operator_free(n);
    blues_problem_free(problem);
    return status == BLUES_ERROR_MEMORY ? OUT_OF_MEMORY() : DONE;
}

static outcome compare_unknown(const job *j, const comparison *c, name n, const places *at) {
    blues_function_t *approximation = NULL;
    blues_function_t *solution = NULL;
    double distance = INFINITY;
    blues_status_t status = blues_solution_function(c->approximation, n.text, &approximation);
    if (status == BLUES_OK) {
        curves_print_places(j, n.text, true, at);
        curves_print_values(j, "approximation", approximation, 0, at);
    }
    if (status == BLUES_OK && c->solution != NULL) {
        status = blues_solution_function(c->solution, n.text, &solution);
    }
    if (solution != NULL) {
        curves_print_values(j, "solution", solution, 0, at);
        status = blues_function_distance(approximation, solution, &distance);
        curves_print_label(j, "largest distance");
        (void)fprintf(j->out, "%.4g\n\n", status == BLUES_OK ? distance : INFINITY);
    }
    const outcome result = status == BLUES_ERROR_NOT_FINITE ? DONE : check(status);
    blues_function_free(solution);
    blues_function_free(approximation);
    return result;
}

static outcome summarise(const job *j, const comparison *c) {
    static const char *const closures[] = {"none", "upstream", "tail", "pin"};
    places at;
    TRY(curves_places(j, c->approximation, &at));
    for (size_t i = 0; i < name_count(j->model, BLUES_NAME_UNKNOWN); i++) {
        TRY(compare_unknown(j, c, name_at(j->model, BLUES_NAME_UNKNOWN, i), &at));
    }
    double integral = 0;
    if (c->densities[RESIDUAL] != NULL &&
        blues_source_mass(c->densities[RESIDUAL], &integral) == BLUES_OK) {
        (void)fprintf(j->out, "residual integral  %.10g\n", integral);
    }
    if (c->solution == NULL) {
        return DONE;
    }
    double error = 0;
    blues_closure_t closure = BLUES_CLOSURE_NONE;
    TRY(check(blues_solver_get_error_estimate(j->solver, &error)));
    TRY(check(blues_solver_get_closure(j->solver, &closure)));
    (void)fprintf(j->out, "solver's error     %.1e\n", error);
    (void)fprintf(j->out, "closure            %s\n", closures[closure]);
    return DONE;
}

static outcome tabulate_curve(job *j, const comparison *c, size_t curve) {
    static const char *const suffixes[] = {" approximation", " solution"};
    const blues_solution_t *const sides[] = {c->approximation, c->solution};
    name storage;
    const char *expression = curves_name(j, curve, &storage);
    const bool is_alone = curves_count(j) == 1;
    for (size_t side = 0; side < 2 && sides[side] != NULL; side++) {
        column *added = NULL;
        TRY(table_add(&j->table, is_alone ? "" : expression, suffixes[side] + is_alone, &added));
        added->panel = curve + 1;
        added->is_dashed = side == 0;
        TRY(curves_fill(j, sides[side], expression, added));
    }
    return DONE;
}

static outcome tabulate(job *j, const comparison *c) {
    static const char *const names[DENSITIES] = {"source", "exact_source", "residual"};
    TRY(curves_start(j, c->solution != NULL ? c->solution : c->approximation));
    for (size_t i = 0; i < curves_count(j); i++) {
        TRY(tabulate_curve(j, c, i));
    }
    const bool has_densities =
        c->densities[SOURCE] != NULL && option_text(j->options, OPTION_COLUMN) == NULL;
    for (size_t i = 0; i < DENSITIES && has_densities; i++) {
        column *added = NULL;
        TRY(table_add(&j->table, names[i], "", &added));
        added->panel = 2;
        added->is_dashed = i != SOURCE;
        TRY(check(blues_source_eval(c->densities[i], j->table.rows, j->table.columns[0].values,
                                    added->values)));
    }
    return DONE;
}

// The approximation is what was asked for, so it is given with nothing to compare it to, unless the
// problem itself is at fault.
static outcome find_solution(const job *j, comparison *c) {
    const blues_status_t status = blues_model_solve(j->solver, j->model, &c->solution);
    const outcome result = check_on(status, (origin){"the true solution", j->from.text});
    if (status != BLUES_ERROR_NO_CONVERGENCE && status != BLUES_ERROR_LIMIT &&
        status != BLUES_ERROR_PRECISION) {
        return result;
    }
    note("the approximation is given alone, and its error is unknown");
    return DONE;
}

static outcome compare(job *j, comparison *c) {
    int order = 0;
    blues_scheme_t scheme = BLUES_SCHEME_AUTOMATIC;
    TRY(job_order(j, &order, &scheme));
    TRY(check(blues_solver_set_scheme(j->solver, scheme)));
    TRY(check_on(blues_model_iterate(j->solver, j->model, order, &c->approximation), j->from));
    TRY(job_print(j, c->approximation));
    if (!j->wants_summary && !j->wants_table) {
        return DONE;
    }
    TRY(find_solution(j, c));
    TRY(find_densities(j, c));
    TRY(j->wants_summary ? summarise(j, c) : DONE);
    return j->wants_table ? tabulate(j, c) : DONE;
}

outcome run_approximate(job *j) {
    comparison c = {0};
    const outcome result = compare(j, &c);
    for (size_t i = 0; i < DENSITIES; i++) {
        blues_source_free(c.densities[i]);
    }
    blues_solution_free(c.solution);
    blues_solution_free(c.approximation);
    return result;
}
