// Each kind of statement, solved and compared with a closed form.
#include "helpers.h"

#define PI 3.141592653589793
#define E 2.718281828459045

static const char PULSE[] = "k = 2; w = u^2; -u'' + k^2*u = 4*delta(x); u(-inf) = 0; u(inf) = 0";
static const char FREE_END[] = "find L; x in [0, L]; u'' = 2; u(0) = 9; u(L) = 0; u'(L) = 0";

static const struct {
    const char *text;
    const char *question;
    double value;
} CASES[] = {
    // u = exp(-2 |x|)
    {PULSE, "k + w(0)", 3},
    {PULSE, "u'(0) + u''(1)*exp(2)", 2},
    {PULSE, "u(inf) + u'(-inf)", 0},
    {PULSE, "integral(w) + integral(x^2*u)", 1},
    {PULSE, "integral(u/sqrt(abs(x)))^2", 2 * PI},
    {PULSE, "integral(max(u - 0.5, 0))", 0.5 - 0.34657359027997264},
    {PULSE, "integral(u*integral(u)) + integral(1/(1 + x^2))", 1 + PI},
    {"u'' = u - 1; u(0) = 0; u(inf) = 1", "integral(1 - u)", 1},
    {"u'' = u - 1 + 3*(exp(-2*x) + 1/3) - 1; u(0) = 2; u(inf) = 1", "u(1)", 1 + 1 / (E * E)},
    {"1e-9*u'' = 1e3*u; u(0) = 1e-20; u(inf) = 0", "1e20*u(1e-6)", 1 / E},
    {"u' = -u*(1 - u); u(-inf) = 1; u(inf) = 0; u(1) = 0.5", "u(2)", 1 / (1 + E)},
    {"u'' = min(x, 1 - x); u(0) = 0; u(1) = 0", "u(0.5)", -1.0 / 24},
    {"u'' + exp(u) = 0; u(0) = 0; u(1) = 0; guess u = 16*x*(1 - x)", "u(0.5)", 4.09146724618926},
    // A guess fixes the shift, even if its terms cancel beyond the reach of doubles.
    {"u'' = u - 2*u^3; u(-inf) = 0; u(inf) = 0; guess u = (1e9 + 1/cosh(x - 3)) - 1e9", "u(4)",
     2 / (E + 1 / E)},
    // Systems, and right sides that do not decay.
    {"x' = y; y' = -x; x(0) = 0; y(0) = 1; t in [0, 10]", "x(3*pi/2)", -1},
    {"u' + v' = u + 1; u' - v' = u - 1; u(0) = 1; v(0) = 0; x in [0, 1]", "u(1) + v(1)", E + 1},
    {"u' = 1 - u; u(0) = 0", "u(inf) - u(1)", 1 / E},
    {"u'''''' = u; u(0) = 1; u'(0) = 1; u''(0) = 1; u(1) = exp(1); u'(1) = u(1); u''(1) = u(1)",
     "u(0.5)^2", E},
    // Conditions
    {"u' = u; u'(0) = 2; x in [0, 1]", "u(1)", 2 * E},
    {"u'' = u; u''(0) = 1; u'''(1) = exp(1)", "u'(0)", 1},
    // Where a highest derivative jumps it is the limit from the right, or from inside the domain.
    {"u'' = step(x - 1); u(0) = 0; u''(1) + u(1) = 1", "u(1)", 1},
    {"u'' = sign(x); u(1) = 0; u''(0) + u(0) = 0", "u(0)", -1},
    {"u'' = abs(x - 1); u(0) = 0; u'''(1) + u(1) = 0", "u(1)", 1},
    {"u'' = step(1 - x); u(0) = 0; u''(1) + u(1) = 3; x in [0, 2]", "u(1)", 3},
    {"a = 0; u' = 1; u(0) = a*u(2)", "integral(u)", 2},
    {"u' = u; integral(u) = 1; x in [0, 1]", "u(0)", 1 / (E - 1)},
    {"u' + u = cos(x); u(0) = u(2*pi)", "u(0)", 0.5},
    {"u'' = 0; u(0) + u(1) + u(2) = 6; u(2)*u(1) = 6; guess u = x", "u(0)", 1},
    {"m = integral(u); u'' = -12/m; u(0) = 0; u(1) = 0; guess u = 1", "m", 1},
    // Constants
    {"find E; -u'' + x^2*u = E*u; u(-inf) = 0; u(inf) = 0; integral(u^2) = 1\n"
     "guess u = exp(-x^2); guess E = 1.2",
     "E + u(0)^-4", 1 + PI},
    {"find c; u'' = 0; u(0) = 1; u(1) = 4; c = u'(0)", "c", 3},
    {FREE_END, "L", 3},
    {FREE_END, "u(1) + u'(L/3) + integral(u)", 9},
    {"find a; x in [a, inf]; u'' = u; u(inf) = 0; u(a) = 1; u'(a) = -a/2", "u(3)", 1 / E},
    {"find T; t in [0, T]; guess T = 6; guess x = cos(2*pi*t/T); guess y = sin(2*pi*t/T)\n"
     "x' = x*g - 1.1*y; y' = y*g + 1.1*x; g = 1 - x^2 - y^2; x(0) = x(T); y(0) = y(T); y(0) = 0",
     "T", 2 * PI / 1.1},
    // Points that slide within the domain.
    {"find a; u'' = u; u(0) = 1; u(2) = 1; u'(a) = 0; guess a = 0.4", "a", 1},
    {"find a; u' = u; u(0) = 1; u(a) = 2; x in [0, 3]", "exp(a)", 2},
    {"find a; u'' = u; u(0) = 1; u(oo) = 0; u(a) = 1/3", "exp(a)", 3},
    {"find a; u'' = u; u(-1) = cosh(1); u(2) = cosh(2); u'(a) = 0; guess a = 0.4", "u(a) + a", 1},
    {"find T; t in [0, 20]; u' = u*(1 - u); u(0) = 0.01; u(T) = 0.5", "exp(T)", 99},
    {"find L; x in [0, L]; u'' = 1; u(0) = 0; u(L) = 0; u(1) = -1", "L", 3},
    {"find L; x in [0, L]; u' = u; u(3) = 1; u(L) = 2; guess L = 4", "exp(L - 3)", 2},
    {"find L; x in [L, inf]; u'' = u; u(inf) = 0; u(2) = 1; u(L) = 2", "exp(2 - L)", 2},
    {"find a; m = u(a); u' = m*x; u(0) = 1; u(2) = 5; a^2 = m/2; guess u = 1 + x", "a", 1},
    // A switch in an unknown, which falls between the points of a quadrature rule.
    {"u' = 1; u(0) = 0; x in [0, 1]",
     "1e3*integral(step(u - 0.999)) + 2e6*integral(max(u - 0.999, 0))", 2},
    // A narrow peak that moves with a constant, or lies beyond the starting domain.
    {"find c; u' = exp(-1e6*(x - c)^2); u(0) = 0; c^3 = 2; guess c = 1; x in [0, 2]", "1e6*u(2)^2",
     PI},
    {"find L; u' = 1 + exp(-1e6*(x - 1)^2); u(0) = 0; u(L) = 3 + sqrt(pi)/1000; guess L = 0.7", "L",
     3},
    // Wide pieces carry a fast mode's error to the cut. The value is from the two exponentials.
    {"0.0005*u'' + u' + u = 1; u(0) = 0; u'(0) = 0", "u(1)", 0.6321205127361134},
    // Point terms
    {"u' = v; v' = 2*u*delta(x - 1); u(0) = 0; v(0) = 1; x in [0, 2]", "u(2)", 4},
    {"find m; -u'' = m*delta(x - 1); u(0) = 0; u(2) = 0; u(1) = 3", "m", 6},
    {"find L; -u'' = delta(x - L/2); u(0) = 0; u(L) = 0; u(L/2) = 1", "L", 4},
};

START_TEST(models_give_their_closed_forms) {
    blues_solution_t *solution = solved(model_of(CASES[_i].text));
    ASSERT_CLOSE(value_of(solution, CASES[_i].question), CASES[_i].value, 1e-8);
    blues_solution_free(solution);
}
END_TEST

// Each tail has stopped to within rounding long before its forcing shows.
START_TEST(a_forcing_far_beyond_a_settled_tail_is_felt) {
    const char *const texts[] = {"u'' = u - v; v' = 1e-40*x - v; u(0) = 1; v(0) = 1; u(inf) = 0",
                                 "u' = v + 1e-25/sqrt(1 + x); v' = -v; u(0) = 1; v(0) = 1"};
    blues_model_t *model = model_of(texts[_i]);
    blues_solution_t *solution = NULL;
    ck_assert_int_eq(blues_model_solve(NULL, model, &solution), BLUES_ERROR_NO_CONVERGENCE);
    blues_model_free(model);
}
END_TEST

static const struct {
    const char *question;
    blues_status_t status;
    const char *words;
} BAD_QUESTIONS[] = {
    {"u", BLUES_ERROR_SYNTAX, "give each function a point"},
    {"2*v(0)", BLUES_ERROR_SYNTAX, "line 1, column 3: the function 'v' is unknown"},
    {"u(0) = 1", BLUES_ERROR_SYNTAX, "column 6: '=' ends the expression"},
    {" ", BLUES_ERROR_SYNTAX, "is empty"},
    {"u(-1)", BLUES_ERROR_ARGUMENT, "the point -1 lies outside the domain [0, inf]"},
    {"1/(u(1) - u(1))", BLUES_ERROR_NOT_FINITE, "divides by zero"},
    {"integral(u)", BLUES_ERROR_NOT_FINITE, "diverges"},
    {"integral(1/(1 + x))", BLUES_ERROR_NOT_FINITE, "diverges"},
    {"integral(u'/x)", BLUES_ERROR_NOT_FINITE, "diverges"},
    {"integral(sin(x))", BLUES_ERROR_NOT_FINITE, "diverges"},
};

START_TEST(bad_questions_are_refused) {
    blues_solution_t *solution = solved(model_of("u'' = u - 1; u(0) = 0; u(inf) = 1"));
    double value = 0;
    ASSERT_FAILS(blues_solution_value(solution, BAD_QUESTIONS[_i].question, &value),
                 BAD_QUESTIONS[_i].status, BAD_QUESTIONS[_i].words);
    blues_solution_free(solution);
}
END_TEST

START_TEST(a_point_mass_is_never_dropped_from_an_integral) {
    blues_solution_t *solution = solved(model_of(PULSE));
    double value = 0;
    ASSERT_FAILS(blues_solution_value(solution, "integral(u'')", &value), BLUES_ERROR_UNSUPPORTED,
                 "derivative 2 of u, which holds a point mass at 0");
    ASSERT_CLOSE(value_of(solution, "integral(u'^2)"), 2, 1e-8);
    blues_solution_free(solution);
}
END_TEST

// The first step of a is well within its own tolerance, but spans a good part of a wave.
START_TEST(a_sliding_point_is_exact_beside_the_solution) {
    blues_model_t *model =
        model_of("find a, b; x in [1000, 1010]; u'' = -u; u(1000) = 0\n"
                 "u'(1000) = 1; a = 1002; b = u(a); guess a = 1001.7; guess b = 0.9532");
    blues_solver_t *solver = NULL;
    blues_solution_t *solution = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_tolerance(solver, 1e-4));
    ASSERT_OK(blues_model_solve(solver, model, &solution));
    ASSERT_CLOSE(value_of(solution, "b"), sin(2), 1e-4);
    blues_solution_free(solution);
    blues_solver_free(solver);
    blues_model_free(model);
}
END_TEST

START_TEST(points_that_cannot_slide_are_refused) {
    blues_model_t *models[] = {
        model_of("find a; x in [0, 2]; u' = 1; u(0) = 0; u(a) = 3"),
        model_of("find a; x in [0, 2]; u' = 1; u(0) = 0; u(a) = k; k = 0.5"),
        model_of("find a; x in [0, 2]; u'' = delta(x - a); u(0) = 0; u'(0) = 0; u(2) = 0.5")};
    blues_solution_t *solution = NULL;
    blues_branch_t *branch = NULL;
    ASSERT_FAILS(blues_model_solve(NULL, models[0], &solution), BLUES_ERROR_NO_CONVERGENCE,
                 "rest inside the domain");
    ASSERT_FAILS(blues_model_follow(NULL, models[1], "k", 1, &branch), BLUES_ERROR_UNSUPPORTED,
                 "moves within");
    ASSERT_FAILS(blues_model_solve(NULL, models[2], &solution), BLUES_ERROR_UNSUPPORTED,
                 "moves within");
    for (size_t i = 0; i < COUNT(models); i++) {
        blues_model_free(models[i]);
    }
}
END_TEST

static void check_function(const char *model, const char *name, const char *exact, double a,
                           double b) {
    blues_solution_t *solution = solved(model_of(model));
    blues_function_t *f = NULL;
    blues_function_t *expected = function_of(exact, a, b);
    double numbers[3];
    ASSERT_FAILS(blues_solution_function(solution, "2", &f), BLUES_ERROR_ARGUMENT, "name one of u");
    ASSERT_OK(blues_solution_function(solution, name, &f));
    blues_solution_free(solution);
    ASSERT_OK(blues_function_distance(f, expected, &numbers[0]));
    ASSERT_OK(blues_function_domain(f, &numbers[1], &numbers[2]));
    ASSERT_CLOSE(numbers[0], 0, 1e-8);
    ck_assert(numbers[1] == a && (numbers[2] == b || fabs(numbers[2] - b) < 1e-9));
    blues_function_free(f);
    blues_function_free(expected);
}

START_TEST(solutions_give_functions) {
    check_function(PULSE, "u", "exp(-2*abs(x))", -INFINITY, INFINITY);
    check_function(PULSE, "w*k", "2*exp(-4*abs(x))", -INFINITY, INFINITY);
    check_function(FREE_END, "u", "(x - 3)^2", 0, 3);
}
END_TEST

// The source is 1 on [0, 2] with a mass of 2 at 1, and the coefficient is 1 + x.
static const struct {
    const char *text;
    const char *question;
    double value;
} GIVEN_CASES[] = {
    {"-u'' = psi; u(0) = 0; u(2) = 0", "u(1)", 1.5},
    {"-u'' = 2*psi(x + 0.5) + a - 1 - x; u(0) = 0; u'(2) = 0", "u'(0)", 7},
    {"u' = v; v' = -psi; u(0) = 0; u(2) = 0", "u(1) + a(1)", 3.5},
    {"(a*u')' = 0; u(0) = 0; u'(0) = 1; x in [0, 2]", "exp(u(2))", 3},
    {"u' = a(u); u(0) = 0; x in [0, 1]", "u(1)", E - 1},
};

START_TEST(given_functions_force_and_multiply) {
    char text[200] = "given psi, a(x)\n";
    strncat(text, GIVEN_CASES[_i].text, sizeof text - strlen(text) - 1);
    blues_model_t *models[3] = {model_of(text)};
    blues_source_t *parts[5];
    blues_function_t *a = function_of("1 + x", -1, 5);
    ASSERT_OK(blues_source_samples(2, (double[]){0, 2}, (double[]){1, 1}, &parts[0]));
    ASSERT_OK(blues_source_delta(&parts[1]));
    ASSERT_OK(blues_source_shift(parts[1], 1, &parts[2]));
    ASSERT_OK(blues_source_scale(parts[2], 2, &parts[3]));
    ASSERT_OK(blues_source_sum(parts[0], parts[3], &parts[4]));
    ASSERT_OK(blues_model_with_source(models[0], "psi", parts[4], &models[1]));
    ASSERT_OK(blues_model_with_function(models[1], "a", a, &models[2]));
    for (size_t i = 0; i < COUNT(parts); i++) {
        blues_source_free(parts[i]);
    }
    blues_function_free(a);
    blues_model_free(models[0]);
    blues_model_free(models[1]);
    blues_solution_t *solution = solved(models[2]);
    ASSERT_CLOSE(value_of(solution, GIVEN_CASES[_i].question), GIVEN_CASES[_i].value, 1e-8);
    blues_solution_free(solution);
}
END_TEST

// The samples run from 1 to 5 over [0, 2], and the function jumps from 3 to 4 at 1.
static const struct {
    const char *text;
    const char *question;
    double value;
} EDGE_CASES[] = {
    {"u'' = 0; u(0) = g(0); u(2) = g(2)", "u(1) + g(2)", 8},
    {"u'' = 0; u(1) = 0; u(3) = h(3); h = g(x - 1)", "u(3)", 5},
    {"u'' = g; u(0) = 0; u''(2) + u(2) = 0", "u(2)", -5},
    {"u'' = 0; u(0) = 0; u(1) = 2", "g(u(1))", 5},
    {"u' = g(1e4*(abs(x) - 0.3)); u(-1) = 0; x in [-1, 1]", "1e4*u(1)", 12},
    {"u' = v*g(1e4*(x^2 - 0.25))*x; v' = 0; v(0) = 1; u(0) = 0; x in [0, 1]", "1e4*u(1)", 3},
    {"u'' = 0; u(0) = 0; u(1) = k(1)", "u(1) + k(1)", 6},
    {"u'' = 0; u(0) = 0; u(2) = k(1)", "u(2) + k(1)", 8},
    {"u'' = k; u(0) = 0; u''(1) + u(1) = 0", "u(1)", -3},
};

START_TEST(givens_hold_at_the_ends_of_their_data_and_of_the_domain) {
    char text[200] = "given g, k\n";
    strncat(text, EDGE_CASES[_i].text, sizeof text - strlen(text) - 1);
    blues_model_t *models[3] = {model_of(text)};
    blues_source_t *g = NULL;
    blues_function_t *k = function_of("3 + step(x - 1)", 0, 2);
    ASSERT_OK(blues_source_samples(2, (double[]){0, 2}, (double[]){1, 5}, &g));
    ASSERT_OK(blues_model_with_source(models[0], "g", g, &models[1]));
    ASSERT_OK(blues_model_with_function(models[1], "k", k, &models[2]));
    blues_source_free(g);
    blues_function_free(k);
    blues_model_free(models[0]);
    blues_model_free(models[1]);
    blues_solution_t *solution = solved(models[2]);
    ASSERT_CLOSE(value_of(solution, EDGE_CASES[_i].question), EDGE_CASES[_i].value, 1e-8);
    blues_solution_free(solution);
}
END_TEST

static const struct {
    const char *text;
    blues_status_t status;
    const char *words;
} OUTSIDE_CASES[] = {
    {"given D; u' = 1; u(0) = D(3)", BLUES_ERROR_ARGUMENT,
     "column 18: the function given for 'D' covers [0, 2], but is taken at 3"},
    {"given D; u' = D(3 - x); u(0) = 0; x in [0, 2]", BLUES_ERROR_ARGUMENT,
     "'D' covers [0, 2], but is taken on [1, 3]"},
    {"given D; (D(u)*u')' = 0; u(0) = 0; u(2) = 3", BLUES_ERROR_NOT_FINITE,
     "'D' is undefined outside [0, 2]"},
};

START_TEST(a_given_taken_outside_its_domain_is_named) {
    blues_model_t *models[2] = {model_of(OUTSIDE_CASES[_i].text)};
    blues_function_t *d = function_of("1 + x", 0, 2);
    blues_solution_t *solution = NULL;
    blues_status_t status = blues_model_with_function(models[0], "D", d, &models[1]);
    status = status == BLUES_OK ? blues_model_solve(NULL, models[1], &solution) : status;
    ck_assert_int_eq(status, OUTSIDE_CASES[_i].status);
    ck_assert_ptr_nonnull(strstr(blues_error_message(), OUTSIDE_CASES[_i].words));
    blues_function_free(d);
    blues_model_free(models[0]);
    blues_model_free(models[1]);
}
END_TEST

START_TEST(a_failure_mentions_an_infinite_end_that_was_not_stated) {
    blues_model_t *model = model_of("y' = y + 0*t; y(1) = 1");
    blues_solution_t *solution = NULL;
    ck_assert_int_ne(blues_model_solve(NULL, model, &solution), BLUES_OK);
    ck_assert_ptr_nonnull(strstr(blues_error_message(), "is [1, inf]; state another as in t in"));
    blues_model_free(model);
}
END_TEST

// Troesch's problem, as one equation and as two. The first integral gives the slope at 1, and with
// it a quadrature gives that at 0.
START_TEST(troesch_needs_no_guess) {
    blues_solution_t *solution =
        solved(model_of(_i == 0 ? "mu = 10; y'' = mu*sinh(mu*y); y(0) = 0; y(1) = 1"
                                : "mu = 10; y' = v; v' = mu*sinh(mu*y); y(0) = 0; y(1) = 1"));
    const double start = 3.58337784630814e-4;
    ASSERT_CLOSE(value_of(solution, "y'(0)") / start, 1, 1e-7);
    ASSERT_CLOSE(value_of(solution, "y'(1)") / hypot(start, 2 * sinh(5)), 1, 1e-8);
    blues_solution_free(solution);
}
END_TEST

// Bratu's equation has two solutions, and the solver's guess is near the upper one.
START_TEST(a_guess_in_the_text_outranks_the_solvers) {
    static const char *const texts[] = {"u'' + exp(u) = 0; u(0) = 0; u(1) = 0",
                                        "u'' + exp(u) = 0; u(0) = 0; u(1) = 0; guess u = 0",
                                        "u'' + exp(u) = 0; u(0) = 0; u(1) = u(0); guess u = 0"};
    blues_model_t *model = model_of(texts[_i]);
    blues_function_t *guess = function_of("16*x*(1 - x)", 0, 1);
    blues_solver_t *solver = NULL;
    blues_solution_t *solution = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_guess(solver, guess));
    ASSERT_OK(blues_model_solve(solver, model, &solution));
    ASSERT_CLOSE(value_of(solution, "u(0.5)"), _i == 0 ? 4.09146724618926 : 0.140539214400472,
                 1e-9);
    blues_solution_free(solution);
    blues_solver_free(solver);
    blues_function_free(guess);
    blues_model_free(model);
}
END_TEST

START_TEST(a_warm_sweep_moves_a_free_end) {
    blues_model_t *model = model_of("k = 1; find L; guess L = 1.4; guess u = x\n"
                                    "u'' + k^2*u = 0; u(0) = 0; u'(0) = k; u'(L) = 0");
    blues_solver_t *solver = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_warm_start(solver, 1));
    for (int i = 0; i < 30; i++) {
        const double k = pow(1.1, i);
        blues_model_t *next = NULL;
        blues_solution_t *solution = NULL;
        ASSERT_OK(blues_model_with_parameters(model, "k", &k, &next));
        ASSERT_OK(blues_model_solve(solver, next, &solution));
        ASSERT_CLOSE(value_of(solution, "2*k*L"), PI, 1e-9);
        blues_solution_free(solution);
        blues_model_free(next);
    }
    blues_solver_free(solver);
    blues_model_free(model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_guess_in_the_text_outranks_the_solvers, 0, 3);
    tcase_add_test(tests, a_warm_sweep_moves_a_free_end);
    tcase_add_loop_test(tests, models_give_their_closed_forms, 0, COUNT(CASES));
    tcase_add_loop_test(tests, a_forcing_far_beyond_a_settled_tail_is_felt, 0, 2);
    tcase_add_loop_test(tests, bad_questions_are_refused, 0, COUNT(BAD_QUESTIONS));
    tcase_add_test(tests, a_point_mass_is_never_dropped_from_an_integral);
    tcase_add_test(tests, a_sliding_point_is_exact_beside_the_solution);
    tcase_add_test(tests, points_that_cannot_slide_are_refused);
    tcase_add_loop_test(tests, troesch_needs_no_guess, 0, 2);
    tcase_add_test(tests, solutions_give_functions);
    tcase_add_loop_test(tests, givens_hold_at_the_ends_of_their_data_and_of_the_domain, 0,
                        COUNT(EDGE_CASES));
    tcase_add_loop_test(tests, a_given_taken_outside_its_domain_is_named, 0, COUNT(OUTSIDE_CASES));
    tcase_add_test(tests, a_failure_mentions_an_infinite_end_that_was_not_stated);
    tcase_add_loop_test(tests, given_functions_force_and_multiply, 0, COUNT(GIVEN_CASES));
}
