#include "verbs/curves.h"

// An unknown and each derivative below its order.
static outcome summarise_unknown(const job *j, const blues_solution_t *solution, name n,
                                 const places *at) {
    int order = 0;
    blues_function_t *f = NULL;
    TRY(check(blues_model_order(j->model, n.text, &order)));
    TRY(check(blues_solution_function(solution, n.text, &f)));
    for (int derivative = 0; derivative < order; derivative++) {
        char label[2 * sizeof n];
        (void)snprintf(label, sizeof label, "%s%.*s", n.text, derivative, "''''''''''''''''");
        curves_print_values(j, label, f, derivative, at);
    }
    blues_function_free(f);
    return DONE;
}

static outcome summarise(const job *j, const blues_solution_t *solution) {
    for (size_t i = 0; i < name_count(j->model, BLUES_NAME_CONSTANT); i++) {
        const name n = name_at(j->model, BLUES_NAME_CONSTANT, i);
        double value = 0;
        TRY(job_value(solution, n.text, &value));
        (void)fprintf(j->out, "%s = %.10g\n", n.text, value);
    }
    places at;
    TRY(curves_places(j, solution, &at));
    curves_print_places(j, name_at(j->model, BLUES_NAME_VARIABLE, 0).text, false, &at);
    for (size_t i = 0; i < name_count(j->model, BLUES_NAME_UNKNOWN); i++) {
        TRY(summarise_unknown(j, solution, name_at(j->model, BLUES_NAME_UNKNOWN, i), &at));
    }
    double error = 0;
    TRY(check(blues_solver_get_error_estimate(j->solver, &error)));
    (void)fprintf(j->out, "error estimate %.1e\n", error);
    return DONE;
}

static outcome tabulate(job *j, const blues_solution_t *solution) {
    TRY(curves_start(j, solution));
    for (size_t i = 0; i < curves_count(j); i++) {
        name storage;
        const char *curve = curves_name(j, i, &storage);
        column *c = NULL;
        TRY(table_add(&j->table, curve, "", &c));
        TRY(curves_fill(j, solution, curve, c));
    }
    return DONE;
}

static outcome report(job *j, const blues_solution_t *solution) {
    TRY(j->wants_summary ? summarise(j, solution) : job_print(j, solution));
    return j->wants_table ? tabulate(j, solution) : DONE;
}

outcome run_solve(job *j) {
    blues_solution_t *solution = NULL;
    TRY(check_on(blues_model_solve(j->solver, j->model, &solution), j->from));
    const outcome result = report(j, solution);
    blues_solution_free(solution);
    return result;
}
