// The calls on a model: its names, parameters, problem, callbacks, memory and threads.
#include "helpers.h"

#include <pthread.h>

static const char FRONT[] = "k = 1; K = 1/4; c = k + 1/k\n"
                            "k*(k*u - c)*u' - k*u*(1 - u) - k*u'' = exp(-abs(z)/K)/(2*K)\n"
                            "u(-inf) = 1; u(inf) = 0";

static void check_names(const blues_model_t *model, blues_name_kind_t kind, const char *expected) {
    char list[64] = "";
    size_t count = 0;
    size_t used = 0;
    ASSERT_OK(blues_model_name_count(model, kind, &count));
    for (size_t i = 0; i < count; i++) {
        size_t length = 0;
        ASSERT_OK(blues_model_name(model, kind, i, sizeof list - used, list + used, &length));
        used += length;
        list[used++] = ' ';
    }
    ck_assert_str_eq(list, expected);
    ASSERT_FAILS(blues_model_name(model, kind, count, 0, NULL, NULL), BLUES_ERROR_ARGUMENT,
                 "from 0");
}

START_TEST(a_model_lists_its_names) {
    blues_model_t *model = NULL;
    ASSERT_OK(
        blues_model_parse("find T, a; given g; b = 2; µ = 1/4; w = b*z; t in [0, T]\n"
                          "y''' = w*x; x' = a*g*µ; y(0) = 0; y'(0) = 0; y''(0) = 0; x(0) = 0\n"
                          "x(T) = 1; y(T) = 1",
                          "z b", (double[]){3, 5}, &model));
    check_names(model, BLUES_NAME_VARIABLE, "t ");
    check_names(model, BLUES_NAME_UNKNOWN, "y x ");
    check_names(model, BLUES_NAME_CONSTANT, "T a ");
    check_names(model, BLUES_NAME_PARAMETER, "b μ z ");
    check_names(model, BLUES_NAME_GIVEN, "g ");
    double numbers[4];
    int order = 0;
    ASSERT_OK(blues_model_parameter(model, "b", &numbers[0]));
    ASSERT_OK(blues_model_parameter(model, "µ", &numbers[1]));
    ASSERT_OK(blues_model_domain(model, &numbers[2], &numbers[3]));
    ASSERT_OK(blues_model_order(model, "y", &order));
    ck_assert(numbers[0] == 5 && numbers[1] == 0.25 && numbers[2] == 0 && isnan(numbers[3]));
    ck_assert_int_eq(order, 3);
    ASSERT_FAILS(blues_model_parameter(model, "w", numbers), BLUES_ERROR_ARGUMENT,
                 "'w' is an abbreviation in the model, but a parameter is needed here; name one of "
                 "b, μ, z");
    blues_model_free(model);
}
END_TEST

START_TEST(parameters_change_in_a_copy) {
    blues_model_t *model = model_of("k = 1; L = 1; w = 2*k; u' = w*u; u(0) = 1/k; x in [0, L]");
    blues_model_t *changed = NULL;
    ASSERT_FAILS(blues_model_with_parameters(model, "q", (double[]){1}, &changed),
                 BLUES_ERROR_ARGUMENT, "'q' is not declared");
    ASSERT_FAILS(blues_model_with_parameters(model, "k", (double[]){0}, &changed),
                 BLUES_ERROR_NOT_FINITE, "column 34: this statement divides by zero");
    ASSERT_OK(blues_model_with_parameters(model, "k L", (double[]){0.25, 4}, &changed));
    blues_solution_t *solutions[] = {solved(model), solved(changed)};
    ASSERT_CLOSE(value_of(solutions[0], "u(L)"), exp(2), 1e-9);
    ASSERT_CLOSE(value_of(solutions[1], "u(L)"), 4 * exp(2), 1e-9);
    blues_solution_free(solutions[0]);
    blues_solution_free(solutions[1]);
}
END_TEST

START_TEST(a_sweep_samples_a_source_again_only_if_it_changes) {
    static const double values[][2] = {{1, 1}, {2, 1}, {2, 3}};
    blues_model_t *model =
        model_of("k = 1; w = 1; -u'' + k*u = exp(-(x/w)^2); u(-inf) = 0; u(inf) = 0");
    blues_source_t *sources[COUNT(values)];
    for (size_t i = 0; i < COUNT(values); i++) {
        blues_model_t *changed = NULL;
        double mass = 0;
        ASSERT_OK(blues_model_with_parameters(model, "k w", values[i], &changed));
        ASSERT_OK(blues_model_source(changed, &sources[i]));
        ASSERT_OK(blues_source_mass(sources[i], &mass));
        ASSERT_CLOSE(mass, values[i][1] * sqrt(acos(-1)), 1e-13);
        blues_model_free(changed);
    }
    ck_assert_ptr_eq(sources[0], sources[1]);
    for (size_t i = 0; i < COUNT(values); i++) {
        blues_source_free(sources[i]);
    }
    blues_model_free(model);
}
END_TEST

// The solution is a + x (b - a)/L + m x (L^2 - x^2)/(6 k).
START_TEST(a_sweep_poses_a_problem_again_only_if_it_changes) {
    static const double values[][5] = {
        {1, 2, 3, 4, 5}, {1, 2, 3, 4, 6}, {7, 2, 3, 4, 6}, {1, 2, 7, 4, 6}, {1, 2, 3, 7, 6}};
    blues_model_t *model = NULL;
    blues_problem_t *problems[COUNT(values)];
    ASSERT_OK(
        blues_model_parse("-k*u'' = m*x; u(0) = a; u(L) = b", "a b L k m", values[0], &model));
    for (size_t i = 0; i < COUNT(values); i++) {
        blues_model_t *changed = NULL;
        ASSERT_OK(blues_model_with_parameters(model, "a b L k m", values[i], &changed));
        ASSERT_OK(blues_model_problem(changed, &problems[i]));
        blues_solution_t *solution = solved(changed);
        ASSERT_CLOSE(value_of(solution, "u(1) - a - (b - a)/L - m*(L^2 - 1)/(6*k)"), 0, 1e-9);
        blues_solution_free(solution);
    }
    ck_assert_ptr_eq(problems[0], problems[1]);
    for (size_t i = 0; i < COUNT(values); i++) {
        blues_problem_free(problems[i]);
    }
    blues_model_free(model);
}
END_TEST

START_TEST(one_equation_gives_its_problem_and_source) {
    blues_model_t *model = model_of(FRONT);
    blues_problem_t *problems[2];
    blues_source_t *sources[2];
    blues_function_t *u[2];
    double distance = NAN;
    ASSERT_OK(blues_model_problem(model, &problems[0]));
    ASSERT_OK(blues_model_source(model, &sources[0]));
    blues_model_free(model);
    ASSERT_OK(blues_problem_fisher(1, &problems[1]));
    ASSERT_OK(blues_source_corner(0.25, &sources[1]));
    for (int i = 0; i < 2; i++) {
        ASSERT_OK(blues_iterate(NULL, problems[i], sources[i], 1, &u[i]));
        blues_problem_free(problems[i]);
        blues_source_free(sources[i]);
    }
    ASSERT_OK(blues_function_distance(u[0], u[1], &distance));
    ASSERT_CLOSE(distance, 0, 1e-14);
    blues_function_free(u[0]);
    blues_function_free(u[1]);
    model = model_of("u'' = u; u(0) = 1; u(1)^2 = 4");
    ASSERT_FAILS(blues_model_problem(model, problems), BLUES_ERROR_UNSUPPORTED, "is not linear");
    blues_model_free(model);
}
END_TEST

START_TEST(unfit_givens_are_refused) {
    blues_model_t *model = model_of("given k; (k*u')' = 0; u(0) = 0; u(2) = 1");
    blues_model_t *out = NULL;
    blues_function_t *f[] = {function_of("1", 0, 1), function_of("1 + step(x - 1)", 0, 2)};
    ASSERT_FAILS(blues_model_with_function(model, "k", f[0], &out), BLUES_ERROR_ARGUMENT,
                 "covers [0, 1], but the domain is [0, 2]");
    ASSERT_FAILS(blues_model_with_function(model, "k", f[1], &out), BLUES_ERROR_UNSUPPORTED,
                 "derivative 0 jumps at 1");
    ASSERT_FAILS(blues_model_with_source(model, "u", NULL, &out), BLUES_ERROR_ARGUMENT, "one of k");
    blues_function_free(f[0]);
    blues_function_free(f[1]);
    blues_model_free(model);
}
END_TEST

typedef struct {
    int destroyed;
    blues_status_t status;
} record;

// u'' = k v z and v' = c v^2, of the arguments u, u', u'', v, v', c, k.
static blues_status_t system_eval(void *context, size_t n, const double *z, const double *u,
                                  double *out) {
    for (size_t i = 0; i < n; i++) {
        const double v = u[3 * n + i];
        out[i] = u[2 * n + i] - u[6 * n + i] * v * z[i];
        out[n + i] = u[4 * n + i] - u[5 * n + i] * v * v;
    }
    return ((const record *)context)->status;
}

static blues_status_t system_jacobian(void *context, size_t n, const double *z, const double *u,
                                      double *out) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        const double v = u[3 * n + i];
        out[2 * n + i] = out[(7 + 4) * n + i] = 1;
        out[3 * n + i] = -u[6 * n + i] * z[i];
        out[6 * n + i] = -v * z[i];
        out[(7 + 3) * n + i] = -2 * u[5 * n + i] * v;
        out[(7 + 5) * n + i] = -v * v;
    }
    return BLUES_OK;
}

static void system_destroy(void *context) {
    ((record *)context)->destroyed++;
}

// The solution is v = 1/x, u = (x - 1)^2, c = -1 and L = 2.
static blues_status_t pose_system(record *r, bool has_jacobian, const char *arguments,
                                  blues_model_t **out) {
    const blues_system_vtable_t vtable = {.size = sizeof vtable,
                                          .context = r,
                                          .destroy = system_destroy,
                                          .eval = system_eval,
                                          .jacobian = has_jacobian ? system_jacobian : NULL};
    return blues_model_from_vtable(&vtable, arguments,
                                   "find c, L; x in [1, L]; u(1) = 0; u'(1) = 0; v(1) = 1\n"
                                   "integral(u) = 1/3; v(L) = 1/2; guess L = 2.2; guess c = -0.8\n"
                                   "guess v = 1/x",
                                   "k", (double[]){2}, out);
}

START_TEST(equations_come_from_a_vtable) {
    record r = {0};
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    ASSERT_FAILS(pose_system(&r, _i, "u'', v', q", &model), BLUES_ERROR_ARGUMENT, "'q' in `arg");
    ck_assert_int_eq(r.destroyed, 1);
    ASSERT_OK(pose_system(&r, _i, "u'', v', c k", &model));
    r.status = BLUES_ERROR_LIMIT;
    ASSERT_FAILS(blues_model_solve(NULL, model, &solution), BLUES_ERROR_CALLBACK, "system's eval");
    r.status = BLUES_OK;
    solution = solved(model);
    ASSERT_CLOSE(value_of(solution, "L"), 2, 1e-9);
    ASSERT_CLOSE(value_of(solution, "c"), -1, 1e-9);
    ASSERT_CLOSE(value_of(solution, "u(1.5)"), 0.25, 1e-9);
    blues_solution_free(solution);
    ck_assert_int_eq(r.destroyed, 2);
}
END_TEST

// The units of u, v and z, and a factor on the equations.
static const double UNITS[][4] = {{1e-20, 1e-20, 1, 1},
                                  {1e20, 1e20, 1, 1},
                                  {1e-15, 1e15, 1, 1e-30},
                                  {1, 1, 1e-9, 1},
                                  {1e12, 1e-12, 1e9, 1e30}};

// In those units u'' = 2 u v and v' = -2 u v, of which u = 1/z and v = 1/z^2 are a solution.
static blues_status_t scaled_eval(void *context, size_t n, const double *z, const double *u,
                                  double *out) {
    const double *unit = context;
    (void)z;
    for (size_t i = 0; i < n; i++) {
        const double w = u[i] / unit[0];
        const double v = u[3 * n + i] / unit[1];
        out[i] = unit[3] * (u[2 * n + i] / unit[0] * unit[2] * unit[2] - 2 * w * v);
        out[n + i] = unit[3] * (u[4 * n + i] / unit[1] * unit[2] + 2 * v * w);
    }
    return BLUES_OK;
}

START_TEST(differences_work_in_any_units) {
    double unit[4];
    memcpy(unit, UNITS[_i], sizeof unit);
    const blues_system_vtable_t vtable = {
        .size = sizeof vtable, .context = unit, .eval = scaled_eval};
    blues_model_t *model = NULL;
    ASSERT_OK(blues_model_from_vtable(&vtable, "u'', v'", "u(L) = U; u(2*L) = U/2; v(L) = V",
                                      "U V L", unit, &model));
    blues_solution_t *solution = solved(model);
    ASSERT_CLOSE(value_of(solution, "u(1.6*L)/U"), 0.625, 1e-8);
    ASSERT_CLOSE(value_of(solution, "v(2*L)/V"), 0.25, 1e-8);
    blues_solution_free(solution);
}
END_TEST

static const char *const WORKLOADS[] = {
    "k = 1; given g; -u'' + k*u = g + delta(x); u(-inf) = 0; u(inf) = 0; guess u = 0",
    ("k = 1; given g; find L; guess L = 1.9; guess u = x^2; w = u'; u'' = k*v + g + abs(x - 1)/9; "
     "v(0) = v(L)\n"
     "v' = delta(x - L/2) - delta(x - L/4)+ 1 - v; u(0) = 0; integral(w) = 4; u'''(L) = w(0)"),
    "k = 1; given g; find a; f(u) = k*u; u' = f(1) + g(1); u(0) = 0; u(a) = 1; x in [0, 2]", NULL};

static blues_status_t use_model(void *workload) {
    const char *text = *(const char **)workload;
    record r = {0};
    blues_model_t *models[3] = {NULL};
    blues_solution_t *solution = NULL;
    blues_solver_t *solver = NULL;
    blues_function_t *f = NULL;
    double value = 0;
    blues_status_t status = text != NULL ? blues_model_parse(text, NULL, NULL, &models[0])
                                         : pose_system(&r, true, "u'' v' c k", &models[1]);
    if (status == BLUES_OK && text != NULL) {
        status = blues_model_with_source(models[0], "g", NULL, &models[1]);
    }
    status =
        status ? status : blues_model_with_parameters(models[1], "k", (double[]){2}, &models[2]);
    status = status ? status : blues_solver_create(&solver);
    // Each allocation costs a run, so the run is kept short.
    status = status ? status : blues_solver_set_tolerance(solver, 1e-3);
    status = status ? status : blues_model_solve(solver, models[2], &solution);
    status = status ? status : blues_solution_value(solution, "u(1) + integral(abs(u))", &value);
    status = status ? status : blues_solution_function(solution, "2*u", &f);
    for (size_t i = 0; i < COUNT(models); i++) {
        blues_model_free(models[i]);
    }
    blues_solution_free(solution);
    blues_solver_free(solver);
    blues_function_free(f);
    return r.destroyed == (text == NULL) ? status : BLUES_ERROR_CALLBACK;
}

START_TEST(each_allocation_may_fail) {
    const char *text = WORKLOADS[_i];
    // The first run makes the tables that the library keeps.
    ASSERT_OK(use_model(&text));
    fail_each_allocation(use_model, &text);
}
END_TEST

typedef struct {
    const blues_model_t *model;
    double value;
} job;

static void *work(void *context) {
    job *j = context;
    blues_solution_t *solution = NULL;
    if (blues_model_solve(NULL, j->model, &solution) != BLUES_OK ||
        blues_solution_value(solution, "u(0.5) + integral(u'^2)", &j->value) != BLUES_OK) {
        j->value = NAN;
    }
    blues_solution_free(solution);
    return NULL;
}

START_TEST(threads_share_a_model) {
    enum { THREADS = 4 };
    blues_model_t *model =
        model_of(_i == 0 ? FRONT : "u' = v; v' = sinh(u); u(0) = 1; u(1) = v(0)");
    job jobs[THREADS + 1];
    pthread_t threads[THREADS];
    // The threads go first, so that they race to make the plan.
    for (int i = 0; i < THREADS; i++) {
        jobs[i].model = model;
        ck_assert_int_eq(pthread_create(&threads[i], NULL, work, &jobs[i]), 0);
    }
    for (int i = 0; i < THREADS; i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    }
    jobs[THREADS].model = model;
    work(&jobs[THREADS]);
    for (int i = 0; i < THREADS; i++) {
        ck_assert(jobs[i].value == jobs[THREADS].value);
    }
    blues_model_free(model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_model_lists_its_names);
    tcase_add_test(tests, parameters_change_in_a_copy);
    tcase_add_test(tests, a_sweep_samples_a_source_again_only_if_it_changes);
    tcase_add_test(tests, a_sweep_poses_a_problem_again_only_if_it_changes);
    tcase_add_test(tests, one_equation_gives_its_problem_and_source);
    tcase_add_test(tests, unfit_givens_are_refused);
    tcase_add_loop_test(tests, equations_come_from_a_vtable, 0, 2);
    tcase_add_loop_test(tests, differences_work_in_any_units, 0, COUNT(UNITS));
    tcase_add_loop_test(tests, each_allocation_may_fail, 0, COUNT(WORKLOADS));
    tcase_add_loop_test(tests, threads_share_a_model, 0, 2);
}
