// Every way a solve can fail, with the status and message that say why.
#include "solver/cases.h"

START_TEST(bad_settings_are_refused) {
    blues_solver_t *solver = solver_with(1e-8);
    blues_function_t *u = NULL;
    const double tolerances[] = {0, -1, 1, NAN, INFINITY};
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        ASSERT_FAILS(blues_solver_set_tolerance(solver, tolerances[i]), BLUES_ERROR_ARGUMENT,
                     "between 0 and 1");
    }
    ASSERT_FAILS(blues_solver_set_closure(solver, BLUES_CLOSURE_PIN), BLUES_ERROR_ARGUMENT,
                 "blues_solver_set_pin");
    ASSERT_FAILS(blues_solver_set_pin(solver, NAN, 0), BLUES_ERROR_ARGUMENT, "pin's z");
    ASSERT_FAILS(blues_solver_set_scheme(solver, (blues_scheme_t)3), BLUES_ERROR_ARGUMENT,
                 "scheme is 3");
    ASSERT_FAILS(blues_solver_get_history(solver, 0, NULL, NULL, NULL), BLUES_ERROR_ARGUMENT,
                 "no order 0");
    ASSERT_FAILS(blues_solver_set_tolerance(NULL, 1e-8), BLUES_ERROR_ARGUMENT, "'solver' is NULL");
    ASSERT_FAILS(blues_solve(solver, NULL, NULL, &u), BLUES_ERROR_ARGUMENT, "'problem' is NULL");
    ASSERT_FAILS(blues_solve(solver, NULL, NULL, NULL), BLUES_ERROR_ARGUMENT, "'out' is NULL");
    blues_solver_free(solver);
}
END_TEST

START_TEST(an_undefined_closure_is_never_switched) {
    trial t = {.solver = solver_with(1e-10),
               .problem = fisher(1),
               .source = shape_of(blues_source_corner, 2, 1)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "upstream closure is undefined");
    ASSERT_OK(blues_solver_set_closure(t.solver, BLUES_CLOSURE_TAIL));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "tail closure is undefined");
    ASSERT_OK(blues_solver_set_pin(t.solver, 0, 0.7));
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0), 0.7, 1e-12);
    finish(&t);
}
END_TEST

static const struct {
    const char *equation;
    double left;
    double right;
    const char *source;
    blues_status_t status;
    const char *words;
} on_the_line[] = {
    {"u'' + u + u^3", 0, 0, "exp(-z^2)", BLUES_ERROR_ILL_POSED,
     "left end gives 2 and the right end 2"},
    {"(u - 2)*u' - u*(1-u) - u''", 1, 0, "1/(pi*(1+z^2))", BLUES_ERROR_ILL_POSED,
     "upstream closure is undefined"},
    {"(u - 2)*u' - u*(1-u) - u''", 1, 0, "-exp(-z^2)", BLUES_ERROR_NO_CONVERGENCE,
     "followed from the left"},
    {"-u'' + u - 2*u/cosh(z)^2", 0, 0, "0", BLUES_ERROR_ILL_POSED, "singular"},
    {"-u'' + u - u^2", 0, 0, "5*exp(-z^2)", BLUES_ERROR_NO_CONVERGENCE, "there may be none"},
    {"u'' + 0.5*u' + u*(u - 1)*(u - 2)", 0, 0, "1.5*exp(-z^2)", BLUES_ERROR_NO_CONVERGENCE,
     "end state"},
};

START_TEST(problems_on_the_line_without_an_answer_say_why) {
    trial t = {.problem =
                   on_line(on_the_line[_i].equation, on_the_line[_i].left, on_the_line[_i].right),
               .source = source_of(on_the_line[_i].source)};
    ASSERT_FAILS(solve(&t), on_the_line[_i].status, on_the_line[_i].words);
    finish(&t);
}
END_TEST

static const struct {
    const char *equation;
    double a;
    double b;
    condition conditions[2];
    blues_status_t status;
    const char *words;
} on_an_interval[] = {
    {"u'' - 1", 0, 1, {{0, 0, 0, 1}, {1, 0, 0, 1}}, BLUES_ERROR_ILL_POSED, "singular"},
    {"u'' + pi^2*u", 0, 1, {{0, 0, 1}, {1, 1, 1}}, BLUES_ERROR_ILL_POSED, "singular"},
    {"-u'' + (z^2 - 3)*u", -9, 9, {{-9, 0, 1}, {9, 0, 1}}, BLUES_ERROR_ILL_POSED, "singular"},
    {"u'' + u",
     0,
     3.14159265,
     {{0, 0, 1}, {3.14159265, 1, 1}},
     BLUES_ERROR_PRECISION,
     "conditioning"},
    {"u'' + 3.5139*exp(u)",
     0,
     1,
     {{0, 0, 1}, {1, 0, 1}},
     BLUES_ERROR_NO_CONVERGENCE,
     "there may be none"},
    {"u'' - u^2",
     0,
     9,
     {{0, 1, 1}, {0, 0, 0, 1}},
     BLUES_ERROR_NO_CONVERGENCE,
     "singular near z = 2.974"},
    {"u'' + 1/z^2",
     0,
     1,
     {{0, 0, 1}, {1, 1, 1}},
     BLUES_ERROR_NO_CONVERGENCE,
     "resolved near z = 0"},
    {"u'' + 1e14*u",
     0,
     1,
     {{0, 0, 1}, {1, 1, 1}},
     BLUES_ERROR_LIMIT,
     "blues_solver_set_max_pieces"},
    {"u'' - log(u)", 0, 1, {{0, -1, 1}, {1, 1, 1}}, BLUES_ERROR_NOT_FINITE, "at z = "},
};

START_TEST(problems_on_an_interval_without_an_answer_say_why) {
    trial t = {.problem = on_domain(operator_of(on_an_interval[_i].equation), on_an_interval[_i].a,
                                    on_an_interval[_i].b, 2, on_an_interval[_i].conditions)};
    ASSERT_FAILS(solve(&t), on_an_interval[_i].status, on_an_interval[_i].words);
    finish(&t);
}
END_TEST

START_TEST(an_unreachable_tolerance_still_leaves_a_good_iterate) {
    trial t = {.solver = solver_with(1e-17),
               .problem = fisher(1),
               .source = shape_of(blues_source_corner, 0.25, 1)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_PRECISION, "1e-17");
    ASSERT_OK(blues_solver_get_best_iterate(t.solver, &t.u));
    ASSERT_CLOSE(value_at(t.u, 0, 0), 0.895509799740, 1e-11);
    finish(&t);
}
END_TEST

START_TEST(misplaced_points_and_states_are_refused) {
    trial t = {.solver = solver_with(1e-10),
               .problem = on_interval("u''", 0, 1, 0, 0),
               .source = point_mass(1, 1)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ARGUMENT, "lies on an end");
    ASSERT_OK(blues_solver_set_pin(t.solver, 2, 0));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ARGUMENT, "not inside the domain");
    finish(&t);
    blues_operator_t *n = operator_of("-u'' + u^2 - 2");
    ASSERT_FAILS(blues_problem_on_line(n, 1.41421356, 1.41421356, &t.problem), BLUES_ERROR_ARGUMENT,
                 "not a steady state");
    ASSERT_OK(blues_problem_on_line(n, sqrt(2), sqrt(2), &t.problem));
    blues_operator_free(n);
    finish(&t);
}
END_TEST

typedef enum { FAILS, GIVES_NAN, HAS_WRONG_JACOBIAN } flaw;

static blues_status_t flawed_eval(void *context, size_t n, const double *z, const double *u,
                                  double *out) {
    const flaw *kind = context;
    for (size_t i = 0; i < n; i++) {
        out[i] = *kind == GIVES_NAN && z[i] > 0.7 ? NAN : u[2 * n + i] - u[i];
    }
    return *kind == FAILS ? BLUES_ERROR_ARGUMENT : BLUES_OK;
}

static blues_status_t flawed_jacobian(void *context, size_t n, const double *z, const double *u,
                                      double *out) {
    (void)z;
    (void)u;
    const double factor = *(const flaw *)context == HAS_WRONG_JACOBIAN ? 1e14 : 1;
    for (size_t i = 0; i < n; i++) {
        out[i] = -factor;
        out[n + i] = 0;
        out[2 * n + i] = factor;
    }
    return BLUES_OK;
}

START_TEST(a_flawed_callback_is_named) {
    static const char *const words[] = {"callback", "at z = 0.7", "Jacobian is wrong"};
    flaw kind = (flaw)_i;
    const blues_operator_vtable_t vtable = {.size = sizeof vtable,
                                            .context = &kind,
                                            .eval = flawed_eval,
                                            .jacobian = flawed_jacobian,
                                            .order = 2};
    const condition ends[] = {{0, 1, 1}, {1, 2, 1}};
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_from_vtable(&vtable, &n));
    trial t = {.problem = on_domain(n, 0, 1, 2, ends)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_CALLBACK, words[_i]);
    finish(&t);
}
END_TEST

static blues_status_t solve_afresh(void *context) {
    const trial *t = context;
    blues_solver_t *solver = NULL;
    blues_function_t *u = NULL;
    blues_status_t status = blues_solver_create(&solver);
    for (int round = 0; round < 2 && status == BLUES_OK; round++) {
        blues_function_free(u);
        blues_solver_set_warm_start(solver, 1);
        status = blues_solve(solver, t->problem, t->source, &u);
    }
    blues_function_free(u);
    blues_solver_free(solver);
    return status;
}

// A direct solve, and ones that need refinement, continuation, the search for switches, and
// marching.
START_TEST(each_failed_allocation_is_reported) {
    trial t = {0};
    if (_i == 0) {
        t = (trial){.problem = fisher(1), .source = shape_of(blues_source_corner, 0.25, 1)};
    } else if (_i == 1) {
        t = (trial){.problem = on_line("-u'' + u + u^3", 0, 0),
                    .source = source_of("50*exp(-z^2)")};
    } else if (_i == 2) {
        t.problem = on_interval("1e-3*u'' + u'^2 - 1", 0, 1, 0.745, 0.255);
    } else if (_i == 3) {
        t = (trial){.problem = on_line("-u'' + (2 + z^2)*u + abs(u - 0.1) - 0.1", 0, 0),
                    .source = point_mass(0, 1)};
    } else {
        t = (trial){.problem = on_line("u'' + u' + u + u^3", 0, 0), .source = point_mass(0, 60)};
    }
    fail_each_allocation(solve_afresh, &t);
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, bad_settings_are_refused);
    tcase_add_test(tests, an_undefined_closure_is_never_switched);
    tcase_add_loop_test(tests, problems_on_the_line_without_an_answer_say_why, 0,
                        COUNT(on_the_line));
    tcase_add_loop_test(tests, problems_on_an_interval_without_an_answer_say_why, 0,
                        COUNT(on_an_interval));
    tcase_add_test(tests, an_unreachable_tolerance_still_leaves_a_good_iterate);
    tcase_add_test(tests, misplaced_points_and_states_are_refused);
    tcase_add_loop_test(tests, a_flawed_callback_is_named, 0, 3);
    tcase_add_loop_test(tests, each_failed_allocation_is_reported, 0, 5);
}
