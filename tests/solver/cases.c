#include "solver/cases.h"

blues_operator_t *operator_of(const char *text) {
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_parse(text, NULL, NULL, &n));
    return n;
}

blues_source_t *source_of(const char *text) {
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_parse(text, NULL, NULL, &source));
    return source;
}

static blues_source_t *scaled(blues_source_t *unit, double mass) {
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_scale(unit, mass, &source));
    blues_source_free(unit);
    return source;
}

blues_source_t *point_mass(double z, double mass) {
    blues_source_t *delta = NULL;
    blues_source_t *shifted = NULL;
    ASSERT_OK(blues_source_delta(&delta));
    ASSERT_OK(blues_source_shift(delta, z, &shifted));
    blues_source_free(delta);
    return scaled(shifted, mass);
}

blues_source_t *shape_of(blues_status_t (*make)(double, blues_source_t **), double width,
                         double mass) {
    blues_source_t *unit = NULL;
    ASSERT_OK(make(width, &unit));
    return scaled(unit, mass);
}

blues_solver_t *solver_with(double tolerance) {
    blues_solver_t *solver = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_tolerance(solver, tolerance));
    return solver;
}

blues_problem_t *fisher(double k) {
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_fisher(k, &problem));
    return problem;
}

blues_problem_t *on_line(const char *equation, double left, double right) {
    blues_operator_t *n = operator_of(equation);
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_on_line(n, left, right, &problem));
    blues_operator_free(n);
    return problem;
}

blues_problem_t *on_interval(const char *equation, double a, double b, double left, double right) {
    blues_operator_t *n = operator_of(equation);
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_on_interval(n, a, b, left, right, &problem));
    blues_operator_free(n);
    return problem;
}

blues_problem_t *on_domain(blues_operator_t *n, double a, double b, size_t count,
                           const condition *conditions) {
    enum { MOST = 5 };
    double z[MOST];
    double values[MOST];
    double weights[MOST * MOST];
    int order = 0;
    ASSERT_OK(blues_operator_order(n, &order));
    for (size_t i = 0; i < count; i++) {
        z[i] = conditions[i][0];
        values[i] = conditions[i][1];
        memcpy(weights + i * (size_t)order, conditions[i] + 2, (size_t)order * sizeof(double));
    }
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_on_domain(n, a, b, count, z, weights, values, &problem));
    blues_operator_free(n);
    return problem;
}

blues_status_t solve(trial *t) {
    blues_function_free(t->u);
    const blues_status_t status = blues_solve(t->solver, t->problem, t->source, &t->u);
    ck_assert((status == BLUES_OK) == (t->u != NULL));
    return status;
}

void finish(trial *t) {
    blues_solver_free(t->solver);
    blues_problem_free(t->problem);
    blues_source_free(t->source);
    blues_function_free(t->u);
    *t = (trial){0};
}

double value_at(const blues_function_t *u, int derivative, double z) {
    double value = NAN;
    return blues_function_eval(u, derivative, 1, &z, &value) == BLUES_OK ? value : NAN;
}

double error_against(const blues_function_t *u, double (*exact)(double), double a, double b) {
    enum { GAPS = 2000 };
    double error = 0;
    double size = 1;
    for (int i = 0; i <= GAPS; i++) {
        const double z = fmin(b, a + (b - a) * i / GAPS);
        const double miss = fabs(value_at(u, 0, z) - exact(z));
        error = miss > error || isnan(miss) ? miss : error;
        size = fmax(size, fabs(exact(z)));
    }
    return error / size;
}

size_t steps_of(const blues_solver_t *solver) {
    size_t steps = 0;
    ASSERT_OK(blues_solver_get_steps(solver, &steps));
    return steps;
}
