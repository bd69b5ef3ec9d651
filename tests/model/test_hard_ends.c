// Hard ends, and ways of writing a problem that must not change its answer.
#include "helpers.h"

#include <stdio.h>

// Each is left = right, with its exact solution and places at which to compare.
static const struct {
    const char *left;
    const char *right;
    const char *rest;
    const char *exact;
    double a;
    double b;
} problems[] = {
    {"u''", "u^2", "u(0) = 6; u(inf) = 0", "6/(1 + x)^2", 0, 1e9},
    {"u''", "-2*u'/x", "u(1) = 1; u(inf) = 0", "1/x", 1, 1e9},
    {"u'' + u'", "2/x^3 - 1/x^2", "u(1) = 1; u(inf) = 0", "1/x", 1, 1e9},
    {"u'' + 2*x*u'", "-2*u", "u(0) = 1; u'(0) = 0; x in [0, 3]", "exp(-x^2)", 0, 3},
    {"u'' + u'/x", "u/(4*x^2)", "u(0) = 0; u(1) = 1", "sqrt(x)", 0, 1},
    {"u*u''", "-u'^2", "u(0) = 1; u(1) = 0", "sqrt(1 - x)", 0, 1},
    {"u*u'' + u'^2", "-1", "u(-1) = 0; u(1) = 0; guess u = 1", "sqrt((1 - x)*(1 + x))", -1, 1},
    {"u'' - u", "-2*u^3", "u'(0) = 0; u(inf) = 0; guess u = 1.2*exp(-x^2/2)",
     "2*exp(-x)/(1 + exp(-2*x))", 0, 1e3},
    {"-u'' + u", "1/(1 + x^2) - (6*x^2 - 2)/(1 + x^2)^3", "u(-inf) = 0; u(inf) = 0", "1/(1 + x^2)",
     -3, 1e6},
    {"u'", "u*(1 - u)", "u(0) = 1/(1 + exp(40)); x in [0, 80]", "1/(1 + exp(40 - x))", 0, 80},
};

// The factors are positive inside every domain above.
static const char *const forms[] = {
    "%s = %s", "%s - (%s) = 0", "0 = -(%s) + %s", "1e-9*(%s) = 1e-9*(%s)",
    "(1 + x^2)*(%s) = (1 + x^2)*(%s)", "(%s - (%s))/(1 + x^2)^2 = 0", "(1 + u^2)*(%s - (%s)) = 0",
    "exp(-u/6)*(%s) = exp(-u/6)*(%s)", "exp(-x)*(%s) = (%s)*exp(-x)",
    // Factors that are not cancelled before solving.
    "(2 + sin(u))*(%s) = (2 + sin(u))*(%s)", "(%s)*(1 + u^2) = (%s)*(2 + 2*u^2)/2"};

// At places that crowd towards both ends, out to where a power-law tail has faded.
static double largest_error(const blues_function_t *u, const char *exact, double a, double b) {
    char text[100];
    ck_assert_int_gt(snprintf(text, sizeof text, "%s", exact), 0);
    for (char *x = strchr(text, 'x'); x != NULL; x = strchr(x + 1, 'x')) {
        *x = x[1] == 'p' ? 'x' : 'p';
    }
    double largest = 0;
    for (int i = 0; i < 400; i++) {
        const double distance = (b - a) * pow(0.8, i / 2.0) * (i < 398);
        const double x = i % 2 == 0 ? a + distance : b - distance;
        double values[2];
        blues_function_t *constant = NULL;
        ASSERT_OK(blues_function_parse(text, "p", &x, 0, 1, &constant));
        ASSERT_OK(blues_function_eval(constant, 0, 1, (double[]){0}, &values[0]));
        ASSERT_OK(blues_function_eval(u, 0, 1, &x, &values[1]));
        largest = fmax(largest, fabs(values[0] - values[1]));
        blues_function_free(constant);
    }
    return largest;
}

START_TEST(the_form_of_an_equation_changes_nothing) {
    const size_t p = (size_t)_i / COUNT(forms);
    const char *form = forms[(size_t)_i % COUNT(forms)];
    const char *second = strstr(strstr(form, "%s") + 2, "%s");
    const int first = (int)(strstr(form, "%s") - form);
    char text[400];
    ck_assert_int_gt(snprintf(text, sizeof text, "%.*s%s%.*s%s%s; %s", first, form,
                              problems[p].left, (int)(second - form) - first - 2, form + first + 2,
                              problems[p].right, second + 2, problems[p].rest),
                     0);
    blues_model_t *model = model_of(text);
    blues_solution_t *solution = NULL;
    ck_assert_msg(blues_model_solve(NULL, model, &solution) == BLUES_OK, "%s: %s", text,
                  blues_error_message());
    blues_function_t *u = function_in(solution, "u");
    const double error = largest_error(u, problems[p].exact, problems[p].a, problems[p].b);
    ck_assert_msg(error <= (p == 0 ? 6e-10 : 1e-10), "%s: off by %g", text, error);
    blues_function_free(u);
    blues_solution_free(solution);
    blues_model_free(model);
}
END_TEST

static const struct {
    const char *text;
    blues_status_t status;
    const char *words;
} refusals[] = {
    {"u'' = u; x in [0, inf]", BLUES_ERROR_ILL_POSED, "conditions"},
    {"u' = -u + exp(-2*x); x in [0, inf]", BLUES_ERROR_ILL_POSED, "conditions"},
    {"u' = u; u(0) = 1", BLUES_ERROR_NO_CONVERGENCE, "give a finite domain"},
    {"u' = -1/x; u(inf) = 0; x in [1, inf]", BLUES_ERROR_NO_CONVERGENCE, "settle"},
    {"(x - 1)*u'' + u' = 1 + x; u(0) = 0; u(1) = 1", BLUES_ERROR_NO_CONVERGENCE, ""},
    {"u'' + 2*u'/x = -1/(1 + x^2); u'(0) = 0; u(inf) = 0", BLUES_ERROR_NO_CONVERGENCE, "settle"},
    // u^2 would have to be negative.
    {"(u*u')' = 1; u(0) = 0; u(1) = 0", BLUES_ERROR_NO_CONVERGENCE, ""},
    // The fold is at a mass of sqrt(2).
    {"-u'' + u - u^3 = 2*delta(x); u(-inf) = 0; u(inf) = 0", BLUES_ERROR_NO_CONVERGENCE,
     "solutions end at 0.707 of this source"},
    // The solution is sin(x), but rounding grows as exp(30 x); the weak coupling must not excuse
    // that.
    {"u' = 30*(u - sin(x)) + cos(x) + 1e-9*v; v' = 30*v + 1e-9*(u - sin(x)); u(0) = 0; v(0) = 0; x "
     "in [0, 1]",
     BLUES_ERROR_PRECISION, ""},
};

START_TEST(what_has_no_answer_is_refused) {
    blues_model_t *model = model_of(refusals[_i].text);
    blues_solution_t *solution = NULL;
    ASSERT_FAILS(blues_model_solve(NULL, model, &solution), refusals[_i].status,
                 refusals[_i].words);
    blues_model_free(model);
}
END_TEST

// Each residual is 0 for any true solution.
static const struct {
    const char *text;
    const char *residual;
} hard_starts[] = {
    {"0.1*u'' + u - u^3 = sin(x); u(0) = 1; u(10) = -1",
     "0.1*(u'(10) - u'(0)) + integral(u - u^3) - 1 + cos(10)"},
    {"1e-7*u'' + u'^2 = 1; u(0) = 1.676; u(1) = 1.186", "u(0.745) - 0.931 - 1e-7*log(2)"},
    {"-u'' + u^3 = exp(-abs(x))/2; u(-inf) = 0; u(inf) = 0", "u'(40) + u(40)^2/sqrt(2)"},
    {"(u - 2)*u' - u*(1 - u) - u'' = step(1 - abs(x))/2; u(-inf) = 1; u(inf) = 0; u(0) = 1.1",
     "u(0) - 1.1"},
    {"(u - 2)*u' - u*(1 - u) - u'' = exp(-x^2/18)/(3*sqrt(2*pi)); u(-inf) = 1; u(inf) = 0; closure "
     "tail",
     "u(100)"},
};

START_TEST(hard_starts_need_no_guess) {
    blues_solution_t *solution = solved(model_of(hard_starts[_i].text));
    ASSERT_CLOSE(value_of(solution, hard_starts[_i].residual), 0, 1e-8);
    blues_solution_free(solution);
}
END_TEST

// Whether rounding puts the cut just below 0, where the root is undefined, changes with the scale.
START_TEST(thomas_fermi_is_solved_at_any_scale) {
    blues_model_t *model = NULL;
    ASSERT_OK(blues_model_parse("u'' = k*u^1.5/sqrt(x); u(0) = 1; u(inf) = 0", "k",
                                (double[]){1 + 0.013 * _i}, &model));
    blues_solution_t *solution = solved(model);
    ASSERT_CLOSE(value_of(solution, "u(k^(-2/3))"), 0.424008052080706, 1e-10);
    blues_solution_free(solution);
}
END_TEST

START_TEST(growth_and_roots_are_solved_at_any_tolerance) {
    static const struct {
        const char *text;
        const char *one;
    } cases[] = {{"u' = u*(1 - u); u(0) = 1/(1 + exp(40)); x in [0, 80]", "2*u(40)"},
                 {"u' = u; u(0) = 1; x in [0, 100]", "u(100)/exp(100)"},
                 {"(u*u')' = 0; u(0) = 1; u(1) = 0", "2*u(0.75)"}};
    const double tolerance = 1e-4 * pow(0.3, _i);
    blues_solver_t *solver = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_tolerance(solver, tolerance));
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_model_t *model = model_of(cases[i].text);
        blues_solution_t *solution = NULL;
        ASSERT_OK(blues_model_solve(solver, model, &solution));
        ASSERT_CLOSE(value_of(solution, cases[i].one), 1, 2 * tolerance);
        blues_solution_free(solution);
        blues_model_free(model);
    }
    blues_solver_free(solver);
}
END_TEST

static blues_status_t solve_text(void *text) {
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    blues_solver_t *solver = NULL;
    blues_status_t status = blues_solver_create(&solver);
    status = status == BLUES_OK ? blues_solver_set_tolerance(solver, 1e-2) : status;
    status = status == BLUES_OK ? blues_model_parse(text, NULL, NULL, &model) : status;
    status = status == BLUES_OK ? blues_model_solve(solver, model, &solution) : status;
    blues_solution_free(solution);
    blues_model_free(model);
    blues_solver_free(solver);
    return status;
}

START_TEST(failed_allocations_leak_nothing) {
    fail_each_allocation(solve_text, (char[]){"(u*u')' = 0; u(1) = 0; u(2) = 1"});
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_form_of_an_equation_changes_nothing, 0,
                        COUNT(problems) * COUNT(forms));
    tcase_add_loop_test(tests, what_has_no_answer_is_refused, 0, COUNT(refusals));
    tcase_add_loop_test(tests, hard_starts_need_no_guess, 0, COUNT(hard_starts));
    tcase_add_loop_test(tests, thomas_fermi_is_solved_at_any_scale, 0, 20);
    tcase_add_loop_test(tests, growth_and_roots_are_solved_at_any_tolerance, 0, 13);
    tcase_add_test(tests, failed_allocations_leak_nothing);
}
