// Iterating models, against the Runge-Kutta method and exact solutions.
#include "model/helpers.h"

#define OSCILLATOR "u'' + u' + u + u^3 = 0; u(0) = 1; u'(0) = 0"
#define EPIDEMIC "S' = -0.5*S*I + 0.05*(1 - S - I); I' = 0.5*S*I - 0.2*I; S(0) = 0.99; I(0) = 0.01"
#define FRONT                                                                                      \
    "k = 1; k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u'' = 2*exp(-4*abs(z)); u(-inf) = 1; u(inf) = " \
    "0"

enum { MOST_STATE = 3, STEPS = 32768, STRIDE = 16 };

typedef void slope(double t, const double *y, double *out);

#define SLOPE(name, ...)                                                                           \
    static void name(double t, const double *y, double *out) {                                     \
        (void)t;                                                                                   \
        memcpy(out, (double[MOST_STATE]){__VA_ARGS__}, MOST_STATE * sizeof *out);                  \
    }

SLOPE(oscillator, y[1], -y[1] - y[0] - pow(y[0], 3))
SLOPE(epidemic, -0.5 * y[0] * y[1] + 0.05 * (1 - y[0] - y[1]), (0.5 * y[0] - 0.2) * y[1])
SLOPE(waning, -0.5 * y[0] * y[1] + 0.05 * y[2], (0.5 * y[0] - 0.2) * y[1], 0.2 * y[1] - 0.05 * y[2])
SLOPE(outbreak, -0.5 * y[0] * y[1], (0.5 * y[0] - 0.4) * y[1], 0.4 * y[1])
SLOPE(driven, y[1], 0.3 * cos(1.5 * t) - y[1] - y[0] - pow(y[0], 3))
SLOPE(pendulum, y[1], 0.3 * cos(2 * t) + exp(-t * t) - y[1] - sin(y[0]))
SLOPE(undamped, y[1], -y[0] - 0.1 * pow(y[0], 3))
SLOPE(two_wells, y[1], y[0] - 0.5 * y[1] - pow(y[0], 3))
SLOPE(varying, y[1], -(y[1] + (1 + exp(-t)) * y[0]) / (1 + 0.2 * y[0] * y[0]))
SLOPE(mixed, y[1], y[2] - y[1] - 2 * y[0] - y[0] * y[2], 0.2 - y[2] + y[0] / (3 + y[0]))
SLOPE(triple, y[1], y[2], -3 * y[2] - 3 * y[1] - y[0] - y[0] * y[0])
SLOPE(backwards, y[1], y[1] - y[0] - pow(y[0], 3))

typedef struct {
    const char *text;
    slope *f;
    double start[MOST_STATE];
    double end;
    // The unknown that each variable is, if any.
    const char *names[MOST_STATE];
} initial_values;

static void runge_kutta_step(slope *f, double t, double h, double *y) {
    static const double nodes[] = {0, 0.5, 0.5, 1};
    static const double weights[] = {1, 2, 2, 1};
    double k[MOST_STATE] = {0};
    double sum[MOST_STATE] = {0};
    for (size_t stage = 0; stage < COUNT(nodes); stage++) {
        double at[MOST_STATE];
        for (int i = 0; i < MOST_STATE; i++) {
            at[i] = y[i] + nodes[stage] * h * k[i];
        }
        f(t + nodes[stage] * h, at, k);
        for (int i = 0; i < MOST_STATE; i++) {
            sum[i] += weights[stage] * k[i];
        }
    }
    for (int i = 0; i < MOST_STATE; i++) {
        y[i] += h * sum[i] / 6;
    }
}

static double largest_error(const initial_values *problem, blues_solver_t *solver, int order) {
    enum { POINTS = STEPS / STRIDE };
    static double t[POINTS];
    static double expected[MOST_STATE][POINTS];
    double y[MOST_STATE];
    memcpy(y, problem->start, sizeof y);
    const double h = problem->end / STEPS;
    for (int step = 0; step < STEPS; step++) {
        for (int i = 0; i < MOST_STATE && step % STRIDE == 0; i++) {
            t[step / STRIDE] = step * h;
            expected[i][step / STRIDE] = y[i];
        }
        runge_kutta_step(problem->f, step * h, h, y);
    }
    blues_solution_t *solution = iterated(solver, model_of(problem->text), order);
    double largest = 0;
    for (int i = 0; i < MOST_STATE && problem->names[i] != NULL; i++) {
        static double values[POINTS];
        blues_function_t *f = function_in(solution, problem->names[i]);
        ASSERT_OK(blues_function_eval(f, 0, POINTS, t, values));
        for (int k = 0; k < POINTS; k++) {
            largest = fmax(largest, fabs(values[k] - expected[i][k]));
        }
        blues_function_free(f);
    }
    blues_solution_free(solution);
    return largest;
}

static const initial_values problems[] = {
    {OSCILLATOR, oscillator, {1}, 30, {"u"}},
    {EPIDEMIC, epidemic, {0.99, 0.01}, 200, {"S", "I"}},
    {"S' = -S*I/2 + R/20; I' = S*I/2 - I/5; R' = I/5 - R/20; S(0) = 0.99; I(0) = 0.01; R(0) = 0",
     waning,
     {0.99, 0.01},
     200,
     {"S", "I", "R"}},
    {"S' = -S*I/2; I' = S*I/2 - 0.4*I; R' = 0.4*I; S(0) = 0.9; I(0) = 0.1; R(0) = 0",
     outbreak,
     {0.9, 0.1},
     200,
     {"S", "I", "R"}},
    {"u'' + u' + u + u^3 = 0.3*cos(1.5*t); u(0) = 0; u'(0) = 0", driven, {0}, 100, {"u"}},
    {"u'' + u' + sin(u) = 0.3*cos(2*t) + exp(-t^2); u(0) = 0; u'(0) = 0",
     pendulum,
     {0},
     100,
     {"u"}},
    {"t in [0, 10]; u'' + u + 0.1*u^3 = 0; u(0) = 1; u'(0) = 0", undamped, {1}, 10, {"u"}},
    {"u'' + u'/2 - u + u^3 = 0; u(0) = -1.3; u'(0) = 0", two_wells, {-1.3}, 40, {"u"}},
    {"(1 + 0.2*u^2)*u'' + u' + (1 + exp(-t))*u = 0; u(0) = 1; u'(0) = 0", varying, {1}, 30, {"u"}},
    {"u'' + u' + 2*u - v + u*v = 0; v' + v = 0.2 + u/(3 + u); u(0) = 1; u'(0) = 0; v(0) = 0",
     mixed,
     {1},
     30,
     {"u", "u'", "v"}},
    {"u''' + 3*u'' + 3*u' + u + u^2 = 0; u(0) = 0.5; u'(0) = 0; u''(0) = 0",
     triple,
     {0.5},
     40,
     {"u"}},
    {"t in [-inf, 0]; u'' - u' + u + u^3 = 0; u(0) = 1; u'(0) = 0", backwards, {1}, -30, {"u"}},
};

START_TEST(each_order_has_the_error_in_the_manual) {
    static const int orders[] = {0, 1, 2, 4, 8, 12, 16};
    static const double errors[][COUNT(orders)] = {
        {2.9e-1, 1.2e-1, 2.0e-2, 1.3e-4, 1.5e-10},
        {2.4e-1, 2.4e-1, 1.9e-1, 8.8e-2, 5.4e-3, 4.8e-5, 1.1e-7}};
    for (size_t k = 0; k < COUNT(orders) && errors[_i][k] > 0; k++) {
        ASSERT_CLOSE(largest_error(&problems[_i], NULL, orders[k]) / errors[_i][k], 1, 0.1);
    }
}
END_TEST

START_TEST(initial_value_problems_converge) {
    ASSERT_CLOSE(largest_error(&problems[_i], NULL, 30), 0, 1e-10);
}
END_TEST

static const struct {
    const char *text;
    const char *exact;
    double a;
    double b;
} exact_cases[] = {
    {"u'' = sinh(u); u(0) = 1; u(inf) = 0", "4*atanh(tanh(1/4)*exp(-z))", 0, 50},
    {"u'' = u^3 - u; u(0) = 0; u(-inf) = -1", "tanh(z/sqrt(2))", -50, 0},
    {"u'' = u + 2*u^3; u'(0) + sqrt(5)/4 = u(0)^3 - 1/8", "1/sinh(z + asinh(2))", 0, 50},
    {"u'' = exp(-x); u(0) = 2; u'(inf) = 0", "1 + exp(-z)", 0, 50},
    {"t in [0, 1]; u' = 1 + u^2; u(0) = 0", "tan(z)", 0, 1},
    // The state that it would settle on is far beyond the interval's values.
    {"t in [0, 1]; u' = 1 - 1e-20*u^2; u(0) = 0", "z", 0, 1},
    {"u' = u; u(0) = 1", "exp(z)", 0, 2},
    {"u'' + u = cos(t); u(0) = 0; u'(0) = 0", "z*sin(z)/2", 0, 20},
    {"u' + u + u^2 = delta(t - 1); u(0) = 0", "step(z - 1)/(2*exp(z - 1) - 1)", 0, 50},
    {"u'' + 2*u*delta(t - 1) = 0; u(0) = 1; u'(0) = 0; t in [0, 3]", "min(1, 3 - 2*z)", 0, 3},
    {"u' + u + abs(u)*u = 0; u(0) = -1", "1/(1 - 2*exp(z))", 0, 50},
    {"u' + max(u, 2*u - 1) = 0; u(0) = 1.5", "0.5 + exp(-2*z)", 0, 0.34},
    {"1e-9*u' + u + 1e12*u^2 = 0; u(0) = 1e-12; t in [0, inf]", "1e-12/(2*exp(1e9*z) - 1)", 0,
     1e-7},
    // Two like oscillators, whose complex rates are repeated.
    {"u'' + 2*u' + 2*u = v; v'' + 2*v' + 2*v = 0; w' = -3*w; u(0) = 0; u'(0) = 0; v(0) = 0;"
     "v'(0) = 1; w(0) = 1",
     "exp(-z)*(sin(z) - z*cos(z))/2", 0, 50},
    // Pulses, with sources made for u = exp(-|z|) and v = exp(-2 |z|), and for a Gaussian.
    {"-u'' + u + (v - u^2)/4 = 2*delta(z); -v'' + 4*v + u*v = 4*delta(z) + exp(-3*abs(z));"
     "u(-inf) = 0; u(inf) = 0; v(-inf) = 0; v(inf) = 0",
     "exp(-abs(z))", -50, 50},
    {"g = exp(-z^2)/2; u + u^2 - u'''''' = g + g^2 - g''''''; u(-inf) = 0; u(inf) = 0",
     "exp(-z^2)/2", -30, 30},
};

START_TEST(exact_solutions_are_reached) {
    blues_solution_t *solution = iterated(NULL, model_of(exact_cases[_i].text), 150);
    blues_function_t *u = function_in(solution, "u");
    blues_function_t *exact =
        function_of(exact_cases[_i].exact, exact_cases[_i].a, exact_cases[_i].b);
    double distance = NAN;
    double size = NAN;
    ASSERT_OK(blues_function_distance(u, exact, &distance));
    ASSERT_OK(blues_function_distance(exact, NULL, &size));
    ASSERT_CLOSE(distance / size, 0, 1e-12);
    blues_function_free(exact);
    blues_function_free(u);
    blues_solution_free(solution);
}
END_TEST

// Each solves L (U - U*) = source - N U*, by hand.
static const char *const first_orders[][2] = {
    {"t in [0, inf]; u' + 2*u = u*cos(t) + 1; u(0) = 0",
     "0.5 + (2*cos(z) + sin(z))/10 - 0.7*exp(-2*z)"},
    {"t in [0, inf]; u' + (2 + 3*exp(-t))*u = 1; u(0) = 0", "0.5 - 1.5*exp(-z) + exp(-2*z)"},
    {"t in [0, inf]; u' + 2*u = v^2*(1 + exp(-t)); v' + v = 2; u(0) = 2; v(0) = 2",
     "2 + 4*exp(-z) - 4*exp(-2*z)"},
};

START_TEST(order_0_keeps_what_a_varying_coefficient_makes_of_the_state) {
    blues_solution_t *solution = iterated(NULL, model_of(first_orders[_i][0]), 0);
    blues_function_t *u = function_in(solution, "u");
    blues_function_t *exact = function_of(first_orders[_i][1], 0, 20);
    double distance = NAN;
    ASSERT_OK(blues_function_distance(u, exact, &distance));
    ASSERT_CLOSE(distance, 0, 1e-12);
    blues_function_free(exact);
    blues_function_free(u);
    blues_solution_free(solution);
}
END_TEST

START_TEST(the_end_state_is_found_and_early_orders_are_closed) {
    for (int i = 1; i <= 2; i++) {
        blues_solution_t *solution = iterated(NULL, model_of(problems[i].text), 2);
        blues_function_t *f = function_in(solution, "I");
        blues_form_t form = BLUES_FORM_CHEBYSHEV;
        ASSERT_OK(blues_function_form(f, &form));
        ck_assert_int_eq(form, BLUES_FORM_CLOSED);
        ASSERT_CLOSE(value_of(solution, "S(inf)"), 0.4, 1e-12);
        ASSERT_CLOSE(value_of(solution, "I(inf)"), 0.12, 1e-12);
        ASSERT_CLOSE(value_of(solution, "I(0)"), 0.01, 1e-14);
        blues_function_free(f);
        blues_solution_free(solution);
    }
}
END_TEST

START_TEST(a_given_source_keeps_its_form) {
    blues_model_t *model = model_of("given f; u' + u + u^2 = 2*f; u(0) = 0; t in [0, inf]");
    blues_function_t *f = function_of("exp(-3*z)", 0, INFINITY);
    blues_model_t *supplied = NULL;
    blues_solution_t *solution = NULL;
    ASSERT_FAILS(blues_model_iterate(NULL, model, 1, &solution), BLUES_ERROR_ARGUMENT, "f");
    ASSERT_OK(blues_model_with_function(model, "f", f, &supplied));
    solution = iterated(NULL, supplied, 0);
    blues_function_t *u = function_in(solution, "u");
    char text[128];
    ASSERT_OK(blues_function_format(u, BLUES_LANGUAGE_LATEX, NULL, 6, sizeof text, text, NULL));
    ck_assert_ptr_nonnull(strstr(text, " e^{-t} - e^{-3t},"));
    blues_function_free(u);
    blues_function_free(f);
    blues_solution_free(solution);
    blues_model_free(model);
}
END_TEST

// The solution is 1 - exp(-t) while the source lasts.
START_TEST(a_source_may_have_many_samples) {
    enum { SAMPLES = 1001 };
    static double t[SAMPLES];
    static double values[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        t[i] = i / 1000.0;
        values[i] = 1 + pow(1 - exp(-t[i]), 2) / 10;
    }
    blues_source_t *source = NULL;
    blues_model_t *supplied = NULL;
    blues_model_t *model = model_of("given f; u' + u + u^2/10 = f; u(0) = 0; t in [0, inf]");
    ASSERT_OK(blues_source_samples(SAMPLES, t, values, &source));
    ASSERT_OK(blues_model_with_source(model, "f", source, &supplied));
    blues_solution_t *solution = iterated(NULL, supplied, 6);
    // Straight lines between the samples are off by about this.
    ASSERT_CLOSE(value_of(solution, "u(1)"), 1 - exp(-1), 1e-8);
    blues_solution_free(solution);
    blues_source_free(source);
    blues_model_free(model);
}
END_TEST

START_TEST(a_front_takes_the_closure_or_pin_of_its_text) {
    static const struct {
        const char *text;
        blues_closure_t closure;
    } cases[] = {{FRONT, BLUES_CLOSURE_UPSTREAM},
                 {FRONT "; closure tail", BLUES_CLOSURE_TAIL},
                 {FRONT "; u(0) = 0.8", BLUES_CLOSURE_PIN}};
    blues_solver_t *solver = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    for (size_t i = COUNT(cases); i-- > 0;) {
        blues_solution_t *iterate = iterated(solver, model_of(cases[i].text), 30);
        blues_solution_t *solution = solved(model_of(cases[i].text));
        blues_closure_t closure = BLUES_CLOSURE_NONE;
        ASSERT_OK(blues_solver_get_closure(solver, &closure));
        ck_assert_int_eq(closure, cases[i].closure);
        ASSERT_CLOSE(value_of(iterate, "u(1)"), value_of(solution, "u(1)"), 1e-9);
        blues_solution_free(iterate);
        blues_solution_free(solution);
    }
    blues_solver_free(solver);
}
END_TEST

static int stop_at_two(void *context, size_t steps, size_t pieces, double change) {
    (void)context, (void)pieces, (void)change;
    return steps == 2;
}

START_TEST(the_report_is_that_of_any_iteration) {
    blues_solver_t *solver = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    // Orders 0 and 1 are exp(-t) and exp(-2t).
    blues_solution_free(iterated(solver, model_of("u' + u + u^2 = 0; u(0) = 1"), 1));
    double change = NAN;
    double residual = NAN;
    double drift = NAN;
    ASSERT_OK(blues_solver_get_history(solver, 1, &change, &residual, &drift));
    ASSERT_CLOSE(change, 0.25, 1e-12);
    ASSERT_CLOSE(residual, 0.25, 1e-12);
    ASSERT_CLOSE(drift, 0, 0);

    // The estimate is relative to the smaller unknown too, whose largest value is about 0.27.
    const double error = largest_error(&problems[1], solver, 16);
    double estimate = NAN;
    ASSERT_OK(blues_solver_get_error_estimate(solver, &estimate));
    ck_assert(error < 0.27 * estimate && estimate < 1000 * error);

    blues_model_t *model = model_of(OSCILLATOR);
    blues_solution_t *solution = NULL;
    ASSERT_FAILS(blues_model_iterate(solver, model, -1, &solution), BLUES_ERROR_ARGUMENT, "-1");
    ASSERT_FAILS(blues_model_iterate(solver, model, 1001, &solution), BLUES_ERROR_LIMIT, "1000");
    ASSERT_OK(blues_solver_set_max_pieces(solver, 1));
    ASSERT_FAILS(blues_model_iterate(solver, model, 9, &solution), BLUES_ERROR_LIMIT, "pieces");
    ASSERT_OK(blues_solver_set_progress(solver, stop_at_two, NULL));
    ASSERT_FAILS(blues_model_iterate(solver, model, 9, &solution), BLUES_ERROR_CANCELLED, "");
    ASSERT_OK(blues_solver_set_pin(solver, 1, 1));
    ASSERT_FAILS(blues_model_iterate(solver, model, 9, &solution), BLUES_ERROR_ILL_POSED, "pin");
    blues_model_free(model);
    blues_solver_free(solver);
}
END_TEST

START_TEST(what_cannot_be_iterated_is_refused) {
    static const struct {
        const char *text;
        blues_status_t status;
        const char *words;
    } cases[] = {
        {"u'' + exp(u) = 0; u(0) = 0; u(1) = 0", BLUES_ERROR_UNSUPPORTED, "two finite ends"},
        {"find c; u' = c*u; u(0) = 1; u(1) = 2", BLUES_ERROR_UNSUPPORTED, "unknown constant"},
        {"u' + u = 0; integral(u) = 1; t in [0, inf]", BLUES_ERROR_UNSUPPORTED, "an integral"},
        {"u' + u = 0; u(1) = 1; t in [0, 2]", BLUES_ERROR_UNSUPPORTED, "inside its domain"},
        {"f''' + f*f''/2 = 0; f(0) = 0; f'(0) = 0; f'(inf) = 1", BLUES_ERROR_UNSUPPORTED, "slope"},
        {"u' = v; v' = u^3 - u; u(-inf) = -1; u(inf) = 1", BLUES_ERROR_UNSUPPORTED, "a front only"},
        {"(2 + u)*u' + u = delta(t - 1); u(0) = 0", BLUES_ERROR_UNSUPPORTED, "divide by it"},
        {"u' + u + u*abs(u) = cos(t); u(0) = 0", BLUES_ERROR_UNSUPPORTED, "finite interval"},
        {"u'' + u' + u = 0; u(0) = 1", BLUES_ERROR_ILL_POSED, "number 1; give 2"},
        {"u'' + u' + u = 0; u(0) = 1; 2*u(0) = 2", BLUES_ERROR_ILL_POSED, "repeat or contradict"},
        {"u' + u = 0; u(0) = 1; u(inf) = 1", BLUES_ERROR_ILL_POSED, "settles on u = 0"},
        {"u'' = exp(-x); u(0) = 2; u(inf) = 0", BLUES_ERROR_ILL_POSED, "settle on u = 1"},
        {"u' = 1 + u^2; u(0) = 0", BLUES_ERROR_ILL_POSED, "finite interval"},
        {"u' = v; v' = u - u^3; u(-inf) = 0; u(inf) = 0", BLUES_ERROR_ILL_POSED, "no source"},
        {"u'' + u + u^3 = 0; u(0) = 1; u'(0) = 0", BLUES_ERROR_DIVERGED, "finite interval"},
        {"u'' + u' + u + u^3 = 0; u(0) = 3; u'(0) = 0", BLUES_ERROR_DIVERGED, "blues_model_solve"},
        {"u''''''''' = v; v'''''''' = u; x in [0, inf]", BLUES_ERROR_LIMIT, "add up to 17"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_model_t *model = model_of(cases[i].text);
        blues_solution_t *solution = NULL;
        ASSERT_FAILS(blues_model_iterate(NULL, model, 5, &solution), cases[i].status,
                     cases[i].words);
        ck_assert_ptr_null(solution);
        blues_model_free(model);
    }
}
END_TEST

// The model keeps what it has sampled, so each run has its own.
static blues_status_t iterate_with_report(void *text) {
    blues_solver_t *solver = NULL;
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    blues_status_t status = blues_solver_create(&solver);
    status = status == BLUES_OK ? blues_model_parse(text, NULL, NULL, &model) : status;
    status = status == BLUES_OK ? blues_model_iterate(solver, model, 1, &solution) : status;
    blues_solution_free(solution);
    blues_model_free(model);
    blues_solver_free(solver);
    return status;
}

START_TEST(any_allocation_may_fail) {
    static char texts[][80] = {
        "u'' + u' + u + u^2 = 0; u(0) = 1; u'(0) = 0; guess u = 1",
        "u'' = (4 + exp(-x))*u + u^2 + u*delta(x - 1); u(0) = 1; u(inf) = 0",
        "u' = sinh(u) + cos(t)/1000; t in [0, inf]",
        "-u'' + u + v = delta(x); v' + 2*v = u^2; x in [-inf, inf]",
    };
    fail_each_allocation(iterate_with_report, texts[_i]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_order_has_the_error_in_the_manual, 0, 2);
    tcase_add_loop_test(tests, initial_value_problems_converge, 0, COUNT(problems));
    tcase_add_loop_test(tests, exact_solutions_are_reached, 0, COUNT(exact_cases));
    tcase_add_loop_test(tests, order_0_keeps_what_a_varying_coefficient_makes_of_the_state, 0,
                        COUNT(first_orders));
    tcase_add_test(tests, the_end_state_is_found_and_early_orders_are_closed);
    tcase_add_test(tests, a_given_source_keeps_its_form);
    tcase_add_test(tests, a_source_may_have_many_samples);
    tcase_add_test(tests, a_front_takes_the_closure_or_pin_of_its_text);
    tcase_add_test(tests, the_report_is_that_of_any_iteration);
    tcase_add_test(tests, what_cannot_be_iterated_is_refused);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, 4);
}
