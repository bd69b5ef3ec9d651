// Each test meets a refusal, does as its message says, and checks the result.
#include "handles.h"

#include <stdbool.h>

#define BURGERS_TEXT "(u - k)*u' - 0.5*u''"

static const double PI = 3.141592653589793;

static blues_operator_t *parsed(const char *text) {
    blues_operator_t *op = NULL;
    ASSERT_OK(blues_operator_parse(text, NULL, NULL, &op));
    return op;
}

static bool message_has(const char *words) {
    return strstr(blues_error_message(), words) != NULL;
}

// Each fails in its own way outside [0, 1]. -u'' is the source, with u = 0 at both ends.
START_TEST(a_source_for_an_interval_is_parsed_on_that_interval) {
    const struct {
        const char *text;
        blues_status_t status;
        double middle;
    } cases[] = {
        {"sin(pi*x)", BLUES_ERROR_ARGUMENT, 1 / (PI * PI)},
        {"1", BLUES_ERROR_ARGUMENT, 0.125},
        {"sqrt(x)", BLUES_ERROR_NOT_FINITE, (0.5 - pow(0.5, 2.5)) * 4 / 15},
        {"1/(1+x)^2", BLUES_ERROR_NOT_FINITE, log(1.5) - log(2) / 2},
    };
    blues_source_t *source = NULL;
    ASSERT_FAILS(blues_source_parse(cases[_i].text, NULL, NULL, &source), cases[_i].status,
                 "call blues_function_parse with those ends, then blues_source_from_function");
    blues_operator_t *n = parsed("-u''");
    blues_function_t *density = NULL;
    blues_problem_t *problem = NULL;
    blues_function_t *u = NULL;
    ASSERT_OK(blues_function_parse(cases[_i].text, NULL, NULL, 0, 1, &density));
    ASSERT_OK(blues_source_from_function(density, &source));
    ASSERT_OK(blues_problem_on_interval(n, 0, 1, 0, 0, &problem));
    ASSERT_OK(blues_solve(NULL, problem, source, &u));
    ASSERT_CLOSE(value_at(u, 0.5), cases[_i].middle, 1e-10);
    blues_function_free(u);
    blues_problem_free(problem);
    blues_source_free(source);
    blues_function_free(density);
    blues_operator_free(n);
}
END_TEST

// The flux u^2/2 - 1.5 u rises by 1 from u = 1 to u = 0, so only mass 1 has a solution.
START_TEST(a_conservation_law_keeps_its_mass_and_takes_another_l) {
    blues_problem_t *picked = typed(BURGERS_TEXT, 1.5, 1, 0);
    blues_source_t *source = corner(0.25);
    blues_source_t *heavy = placed(corner(0.25), 3, 0);
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_approximate(picked, heavy, &u), BLUES_ERROR_ARGUMENT,
                 "needs mass 1, so give the source that mass and take an L");
    ck_assert(!message_has("blues_solve"));
    ASSERT_FAILS(blues_approximate(picked, source, &u), BLUES_ERROR_ARGUMENT,
                 "needs mass 1, so keep that mass and take an L whose lowest term is -1*u'");

    blues_operator_t *linear = parsed("-1*u' - 0.5*u''");
    blues_kernel_t *kernel = NULL;
    blues_problem_t *problem = NULL;
    blues_function_t *solution = NULL;
    ASSERT_OK(blues_kernel_green(linear, &kernel));
    ASSERT_OK(blues_problem_with_kernel(picked, kernel, &problem));
    ASSERT_FAILS(blues_approximate(problem, heavy, &u), BLUES_ERROR_ARGUMENT, "normalise it");
    ck_assert(!message_has("blues_solve"));
    ASSERT_OK(blues_approximate(problem, source, &u));
    ASSERT_CLOSE(value_at(u, 0), 1 - 0.25 / (2 * (0.25 + 0.5)), 1e-14);
    ASSERT_OK(blues_solve(NULL, problem, source, &solution));
    ck_assert_double_lt(distance_between(u, solution), 0.2);
    blues_function_free(solution);
    blues_function_free(u);
    blues_problem_free(problem);
    blues_kernel_free(kernel);
    blues_operator_free(linear);
    blues_source_free(heavy);
    blues_source_free(source);
    blues_problem_free(picked);
}
END_TEST

// Nothing damps the kick, so u never returns to 0: the problem is one of initial values.
START_TEST(an_undamped_oscillator_is_not_sent_to_the_solver) {
    blues_problem_t *problem = typed("u'' + u + k*u^3", 0.1, 0, 0);
    blues_source_t *kick = delta();
    blues_solver_t *solver = new_solver();
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_iterate(solver, problem, kick, 1, &u), BLUES_ERROR_ILL_POSED,
                 "oscillates for ever");
    ASSERT_OK(blues_solver_set_scheme(solver, BLUES_SCHEME_PLAIN));
    ASSERT_FAILS(blues_iterate(solver, problem, kick, 1, &u), BLUES_ERROR_DIVERGED,
                 "no other method takes the problem as it is posed");
    ck_assert(!message_has("blues_solve"));
    blues_problem_free(problem);

    blues_operator_t *n = parsed("u'' + u + 0.1*u^3");
    ASSERT_OK(blues_problem_on_domain(n, -1, 10, 2, (double[]){-1, -1}, (double[]){1, 0, 0, 1},
                                      (double[]){0, 0}, &problem));
    ASSERT_OK(blues_solve(NULL, problem, kick, &u));
    // Twice the energy, which the kick sets to 1.
    const double end = value_at(u, 10);
    ASSERT_CLOSE(pow(derivative_at(u, 1, 10), 2) + end * end + 0.05 * pow(end, 4), 1, 1e-8);
    blues_function_free(u);
    blues_problem_free(problem);
    blues_operator_free(n);
    blues_solver_free(solver);
    blues_source_free(kick);
}
END_TEST

static blues_status_t refuse_the_mass(void *problem) {
    blues_function_t *u = NULL;
    const blues_status_t status = blues_approximate(problem, NULL, &u);
    return status == BLUES_ERROR_ARGUMENT && message_has("needs mass 1") ? BLUES_OK : status;
}

START_TEST(finding_the_advice_survives_failed_allocations) {
    blues_problem_t *problem = typed(BURGERS_TEXT, 1.5, 1, 0);
    fail_each_allocation(refuse_the_mass, problem);
    blues_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_source_for_an_interval_is_parsed_on_that_interval, 0, 4);
    tcase_add_test(tests, a_conservation_law_keeps_its_mass_and_takes_another_l);
    tcase_add_test(tests, an_undamped_oscillator_is_not_sent_to_the_solver);
    tcase_add_test(tests, finding_the_advice_survives_failed_allocations);
}
