// The two-sided scheme beyond the paper's equations, against exact solutions.
#include "handles.h"

static const double TOLERANCE = 1e-10;

static blues_function_t *converge(blues_solver_t *solver, const blues_problem_t *problem,
                                  const blues_source_t *source) {
    blues_function_t *u = NULL;
    ASSERT_OK(blues_iterate_to_tolerance(solver, problem, source, 200, &u));
    return u;
}

// U = B * resource solves the problem for its exact source. Each resource has point masses on both
// sides of the split; `pin` is NAN where the end states leave no family.
static const struct {
    const char *equation;
    double left;
    double right;
    double mass;
    double pin;
} PAIRS[] = {
    {FISHER_TEXT, 1, 0, 1, 0.1},
    {FISHER_TEXT, 1, 0, 1, -1.5},
    {GRADIENT_SQUARED_TEXT, 1, 0, 1, -0.2},
    {MIRRORED_FISHER_TEXT, 0, 1, 1, 0.3},
    {"-2*u' - u*(1-u)", 1, 0, 2, -0.5},
    {"u' + u + u^2", 0, 0, 0.5, NAN},
    {"-u'' - u + u^3", 1, 1, 0.7, NAN},
    {"u'' + 0.8*u' + u + u^3", 0, 0, 0.5, NAN},
    {"-(1 + u)*u'' + u", 0, 0, 0.6, NAN},
    {"u''' + 2*u + u*u'", 0, 0, 1, NAN},
    {"u'''' + 4*u + u^3", 0, 0, 3, NAN},
    {"-u'' + exp(u) - 1", 0, 0, 1, NAN},
    {"-u'' + (1 + 0.3*tanh(z))*u + u^3", 0, 0, 1, NAN},
    {"-u'' + (1 + 0.5*step(z - 1))*u", 0, 0, 1, NAN},
    {"-u'' - sin(u)", 3.14159265358979324, 3.14159265358979324, 1, NAN},
};

START_TEST(a_manufactured_solution_is_recovered) {
    blues_problem_t *problem = typed(PAIRS[_i].equation, 0.8, PAIRS[_i].left, PAIRS[_i].right);
    blues_source_t *points = summed(placed(delta(), 0.25, -0.3), placed(delta(), 0.25, 0.4));
    blues_source_t *resource = placed(summed(points, placed(step(1), 0.5, 0)), PAIRS[_i].mass, 0);
    blues_function_t *exact = NULL;
    blues_source_t *source = NULL;
    ASSERT_OK(blues_approximate(problem, resource, &exact));
    ASSERT_OK(blues_exact_source(problem, resource, &source));
    blues_solver_t *solver = new_solver();
    if (!isnan(PAIRS[_i].pin)) {
        ASSERT_OK(blues_solver_set_pin(solver, PAIRS[_i].pin, value_at(exact, PAIRS[_i].pin)));
    }
    for (int scheme = BLUES_SCHEME_TWO_SIDED; scheme >= (isnan(PAIRS[_i].pin) ? 1 : 2); scheme--) {
        ASSERT_OK(blues_solver_set_scheme(solver, (blues_scheme_t)scheme));
        blues_function_t *u = converge(solver, problem, source);
        ASSERT_CLOSE(distance_between(u, exact), 0, TOLERANCE);
        blues_function_free(u);
    }
    blues_solver_free(solver);
    blues_source_free(source);
    blues_source_free(resource);
    blues_function_free(exact);
    blues_problem_free(problem);
}
END_TEST

// At speed 5 / sqrt(6), U = 1 / (1 + exp(z / sqrt(6)))^2.
START_TEST(a_pin_gives_the_wave_with_no_source) {
    blues_problem_t *problem = typed("-5/sqrt(6)*u' - u*(1-u) - u''", 0, 1, 0);
    blues_solver_t *solver = new_solver();
    ASSERT_OK(blues_solver_set_pin(solver, 0, 0.25));
    blues_function_t *u = converge(solver, problem, NULL);
    for (int z = -12; z <= 12; z += 3) {
        ASSERT_CLOSE(value_at(u, z), pow(1 + exp(z / sqrt(6)), -2), TOLERANCE);
    }
    blues_function_free(u);
    ASSERT_FAILS(blues_iterate(solver, problem, NULL, 0, &u), BLUES_ERROR_ARGUMENT, "order 1");
    blues_solver_free(solver);
    blues_problem_free(problem);
}
END_TEST

// The flux u^2/2 - 3u/2 - u' is -1 on the left of the point mass, where u = 1, and 0 on its right,
// where u = 3 / (1 + 2 exp(3z/2)). The kernel alone would ask for a mass of 1/2.
START_TEST(a_conservation_law_keeps_its_end_states_and_checks_the_mass) {
    blues_problem_t *problem = typed("(u - 1.5)*u' - u''", 0, 1, 0);
    blues_source_t *source = delta();
    blues_function_t *u = NULL;
    ASSERT_OK(blues_iterate(NULL, problem, source, 1, &u));
    ASSERT_CLOSE(value_at(u, -INFINITY), 1, 0);
    ASSERT_CLOSE(value_at(u, INFINITY), 0, 0);
    blues_function_free(u);
    u = converge(NULL, problem, source);
    for (int z = -2; z <= 6; z++) {
        ASSERT_CLOSE(value_at(u, z), z < 0 ? 1 : 3 / (1 + 2 * exp(1.5 * z)), TOLERANCE);
    }
    blues_function_free(u);
    source = placed(source, 0.5, 0);
    ASSERT_FAILS(blues_iterate(NULL, problem, source, 1, &u), BLUES_ERROR_ILL_POSED,
                 "need a source of mass 1, but this one has mass 0.5");
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

// Every constant solves this, so one mass alone gives the end states, but there is no flux.
START_TEST(an_end_state_that_cannot_be_reached_is_not_a_solution) {
    blues_problem_t *problem = typed("-u' - u'' + 0.3*u'^2", 0, 1, 0);
    blues_source_t *source = corner(0.3);
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_iterate_to_tolerance(NULL, problem, source, 99, &u), BLUES_ERROR_ILL_POSED,
                 "point mass");
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

START_TEST(a_closure_that_leaves_a_step_undefined_is_named) {
    // The tail exp(-z/2) is not exact, and its square outlasts the excluded exp(-2z).
    blues_problem_t *problem =
        typed(_i == 0 ? "-2.5*u' - u*(1-u) - u''" : "-2.5*u' - sin(pi*u)/pi - u''", 0, 1, 0);
    blues_operator_t *linear = NULL;
    blues_kernel_t *kernel = NULL;
    blues_problem_t *slow = NULL;
    ASSERT_OK(blues_operator_parse("-u' - 2*u''", NULL, NULL, &linear));
    ASSERT_OK(blues_kernel_green(linear, &kernel));
    ASSERT_OK(blues_problem_with_kernel(problem, kernel, &slow));
    blues_source_t *source = step(1);
    blues_solver_t *solver = new_solver();
    blues_function_t *u = NULL;
    ASSERT_OK(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL));
    ASSERT_FAILS(blues_iterate(solver, slow, source, 1, &u), BLUES_ERROR_ILL_POSED,
                 "step is undefined");
    // A pulse has no free mode for a pin to fix.
    blues_problem_free(problem);
    problem = typed(CUBIC_TEXT, 0, 0, 0);
    ASSERT_OK(blues_solver_set_pin(solver, 0, 1));
    ASSERT_FAILS(blues_iterate(solver, problem, source, 1, &u), BLUES_ERROR_ILL_POSED, "the pin");
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(slow);
    blues_kernel_free(kernel);
    blues_operator_free(linear);
    blues_problem_free(problem);
}
END_TEST

START_TEST(a_front_with_no_source_needs_a_pin) {
    blues_problem_t *problem = fisher(1);
    blues_source_t *nothing = placed(corner(0.25), 0, 0);
    blues_solver_t *solver = new_solver();
    ASSERT_OK(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL));
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_iterate(NULL, problem, NULL, 3, &u), BLUES_ERROR_ILL_POSED, "set_pin");
    ASSERT_FAILS(blues_iterate(solver, problem, nothing, 1, &u), BLUES_ERROR_ILL_POSED, "set_pin");
    blues_solver_free(solver);
    blues_source_free(nothing);
    blues_problem_free(problem);
}
END_TEST

// The closure multiplies the far edge of the step by exp(k width / 2).
START_TEST(an_overflow_under_the_closure_is_divergence) {
    blues_problem_t *problem = fisher(200);
    blues_source_t *source = step(50);
    blues_solver_t *solver = new_solver();
    ASSERT_OK(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL));
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_iterate(solver, problem, source, 1, &u), BLUES_ERROR_DIVERGED, "narrower");
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

// The step's own equation, to check an order against the one before. With w = U - state,
// L w_next = source - k^2 w w' - k w^2.
static double defect_of_step(double k, const blues_source_t *source, const blues_function_t *u,
                             const blues_function_t *next, double z) {
    const double state = z < 0 ? 1 : 0;
    const double w = value_at(u, z) - state;
    const double linear = k * (k * state - k - 1 / k) * derivative_at(next, 1, z) +
                          k * (2 * state - 1) * (value_at(next, z) - state) -
                          k * derivative_at(next, 2, z);
    return linear + k * k * w * derivative_at(u, 1, z) + k * w * w - density_at(source, z);
}

// The rates 1 / K, k and 1 / k crowd together, so the terms cancel or merge into long series.
START_TEST(crowded_rates_keep_the_closed_form) {
    static const struct {
        double k;
        int order;
    } cases[] = {{0.7, 3}, {0.8, 2}, {1.2, 2}};
    blues_problem_t *problem = fisher(cases[_i].k);
    blues_source_t *source = corner(1);
    blues_function_t *u = NULL;
    blues_function_t *next = NULL;
    ASSERT_OK(blues_iterate(NULL, problem, source, cases[_i].order - 1, &u));
    ASSERT_OK(blues_iterate(NULL, problem, source, cases[_i].order, &next));
    ck_assert_int_eq(form_of(next), BLUES_FORM_CLOSED);
    for (int i = -8; i <= 60; i++) {
        ASSERT_CLOSE(defect_of_step(cases[_i].k, source, u, next, i / 2.0), 0, 1e-12);
    }
    blues_function_free(next);
    blues_function_free(u);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

// With k = 3 the excluded mode outruns every power of the tail, so rounding must not leave one.
START_TEST(the_tail_closure_survives_rounded_coefficients) {
    blues_problem_t *problems[] = {fisher(2.7), fisher_given((way)_i, 2.7)};
    blues_source_t *source = step(0.5);
    blues_solver_t *solver = new_solver();
    ASSERT_OK(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL));
    blues_function_t *expected = converge(solver, problems[0], source);
    blues_function_t *u = converge(solver, problems[1], source);
    ASSERT_CLOSE(distance_between(u, expected), 0, TOLERANCE);
    ASSERT_CLOSE(value_at(u, 3) / value_at(u, 1), exp(-2 / 2.7), TOLERANCE);
    blues_function_free(u);
    blues_function_free(expected);
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(problems[0]);
    blues_problem_free(problems[1]);
}
END_TEST

typedef struct {
    blues_problem_t *problem;
    blues_source_t *source;
} posed;

static blues_status_t take_two_steps(void *context) {
    const posed *job = context;
    blues_solver_t *solver = NULL;
    blues_function_t *u = NULL;
    blues_status_t status = blues_solver_create(&solver);
    status = status == BLUES_OK ? blues_iterate(solver, job->problem, job->source, 2, &u) : status;
    blues_function_free(u);
    blues_solver_free(solver);
    return status;
}

START_TEST(every_allocation_may_fail) {
    static const char *const equations[] = {GRADIENT_SQUARED_TEXT, "(u - 1.5)*u' - u''",
                                            "-3*u' - sin(pi*u)/pi - u''", CUBIC_TEXT};
    posed job = {typed(equations[_i], 2, _i < 3 ? 1 : 0, 0),
                 summed(placed(delta(), 0.5, 0.5), placed(step(1), 0.5, 0))};
    fail_each_allocation(take_two_steps, &job);
    blues_source_free(job.source);
    blues_problem_free(job.problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_manufactured_solution_is_recovered, 0, COUNT(PAIRS));
    tcase_add_test(tests, a_pin_gives_the_wave_with_no_source);
    tcase_add_test(tests, a_conservation_law_keeps_its_end_states_and_checks_the_mass);
    tcase_add_test(tests, an_end_state_that_cannot_be_reached_is_not_a_solution);
    tcase_add_loop_test(tests, a_closure_that_leaves_a_step_undefined_is_named, 0, 2);
    tcase_add_test(tests, a_front_with_no_source_needs_a_pin);
    tcase_add_test(tests, an_overflow_under_the_closure_is_divergence);
    tcase_add_loop_test(tests, crowded_rates_keep_the_closed_form, 0, 3);
    tcase_add_loop_test(tests, the_tail_closure_survives_rounded_coefficients, 0, WAY_COUNT);
    tcase_add_loop_test(tests, every_allocation_may_fail, 0, 4);
}
