// The paper's analysis of the edges of a step. Its series are in (z - edge) / k.
#include "handles.h"

static const double CASES[][2] = {{1, 0.5},  {0.5, 0.3}, {2, 1},    {3, 0.1},
                                  {1e-3, 1}, {1e3, 7},   {2, 1e-9}, {0.04, 0.04}};

static void check_series(const double *actual, const double *in_mu, size_t count, double k) {
    for (size_t n = 0; n < count; n++) {
        ASSERT_CLOSE(actual[n] * pow(k, (double)n), in_mu[n], 1e-12);
    }
}

START_TEST(the_four_expansions_come_out) {
    const double k = CASES[_i][0];
    const double sigma = CASES[_i][1];
    const double r = k / sigma;
    blues_problem_t *problem = fisher(k);
    double series[5];

    // [stepsolRexpanapprox]
    ASSERT_OK(blues_edge_approximation_series(problem, sigma, BLUES_EDGE_LEFT, 4, series));
    check_series(series, (double[]){1, 0, -r / 2, r / 6, -r / 24}, 5, k);
    // [stepsolRexpanexact]
    ASSERT_OK(blues_edge_solution_series(problem, sigma, BLUES_EDGE_LEFT, 1, 4, series));
    check_series(series, (double[]){1, 0, -r / 2, r / 6, -r * (1 + k * k) / 24}, 5, k);
    // [stepsolRexpanapproxR]
    const double e = exp(-sigma / k);
    const double edge = -r * expm1(-sigma / k);
    ASSERT_OK(blues_edge_approximation_series(problem, sigma, BLUES_EDGE_RIGHT, 3, series));
    check_series(series, (double[]){edge, -edge, -r * e / 2, r * e / 6}, 4, k);
    // [stepsolRexpanexactR]
    const double u = 0.8;
    const double third = r * (1 + k * k) - (1 + k * k * r) * u;
    ASSERT_OK(blues_edge_solution_series(problem, sigma, BLUES_EDGE_RIGHT, u, 3, series));
    check_series(series, (double[]){u, -u, (u - r) / 2, third / 6}, 4, k);
    blues_problem_free(problem);
}
END_TEST

START_TEST(the_three_estimates_come_out) {
    const double k = CASES[_i][0];
    const double s = CASES[_i][1] / k;
    // [first], [second], and [third] with plus for both its minus signs.
    const double expected[] = {1 / (1 + s), (1 + s / 2) / (1 + s + s * s / 2),
                               (1 + s / 2 + (1 + k * k) * s * s / 6) /
                                   (1 + s + s * s / 2 + (s + k * k) * s * s / 6)};
    blues_problem_t *problem = fisher(k);
    for (int order = 1; order <= 3; order++) {
        double estimate = NAN;
        ASSERT_OK(blues_edge_estimate(problem, CASES[_i][1], order, &estimate));
        ASSERT_CLOSE(estimate, expected[order - 1], 1e-12);
    }
    blues_problem_free(problem);
}
END_TEST

// For k = 1 and sigma = 1/2. The values are from SymPy's series and mpmath's Taylor integrator.
START_TEST(higher_estimates_match_independent_values) {
    blues_problem_t *problem = fisher(1);
    double estimate = NAN;
    ASSERT_OK(blues_edge_estimate(problem, 0.5, 4, &estimate));
    ASSERT_CLOSE(estimate, 0.78792359206962026, 1e-14);
    ASSERT_OK(blues_edge_estimate(problem, 0.5, 60, &estimate));
    ASSERT_CLOSE(estimate, 0.78892967332698283, 1e-14);
    blues_problem_free(problem);
}
END_TEST

static double sum_series(const double *series, int order, double x) {
    double sum = 0;
    for (int n = order; n >= 0; n--) {
        sum = sum * x + series[n];
    }
    return sum;
}

// The reference table's values of U(0) and U(1/4) for a step of width 1/2.
START_TEST(a_long_series_sums_to_the_reference_solution) {
    enum { ORDER = 60 };
    double series[ORDER + 1];
    blues_problem_t *problem = gradient_squared(2);
    ASSERT_OK(blues_edge_solution_series(problem, 0.5, BLUES_EDGE_LEFT, 1, ORDER, series));
    ASSERT_CLOSE(sum_series(series, ORDER, 0.25), 0.970483550162, 1e-11);
    blues_problem_free(problem);
    problem = gradient_squared(1);
    ASSERT_OK(
        blues_edge_solution_series(problem, 0.5, BLUES_EDGE_RIGHT, 0.792722772024, ORDER, series));
    ASSERT_CLOSE(sum_series(series, ORDER, -0.25), 0.947002518512, 1e-11);
    blues_problem_free(problem);
}
END_TEST

// Inside the step, U = 3 + (1 - exp(-1/2) cosh z) for a width of 1.
START_TEST(a_pulse_on_a_raised_state_has_an_approximation_series) {
    blues_problem_t *problem = typed("-u'' + (u - 3) + (u - 3)^3", 0, 3, 3);
    double series[8];
    ASSERT_OK(blues_edge_approximation_series(problem, 1, BLUES_EDGE_RIGHT, 7, series));
    double factorial = 1;
    for (int n = 0; n <= 7; n++) {
        const double derivative = -exp(-0.5) * (n % 2 == 0 ? cosh(0.5) : sinh(0.5));
        ASSERT_CLOSE(series[n], (n == 0 ? 4 : 0) + derivative / factorial, 1e-15);
        factorial *= n + 1;
    }
    ASSERT_FAILS(blues_edge_solution_series(problem, 1, BLUES_EDGE_RIGHT, 3.3, 7, series),
                 BLUES_ERROR_UNSUPPORTED, "does not solve");
    blues_problem_free(problem);
}
END_TEST

START_TEST(a_mirrored_front_has_mirrored_series) {
    blues_problem_t *problem = fisher(2);
    blues_problem_t *mirrored = typed(MIRRORED_FISHER_TEXT, 2, 0, 1);
    double series[7];
    double image[7];
    ASSERT_OK(blues_edge_solution_series(problem, 1, BLUES_EDGE_RIGHT, 0.8, 6, series));
    ASSERT_OK(blues_edge_solution_series(mirrored, 1, BLUES_EDGE_LEFT, 0.8, 6, image));
    for (int n = 0; n <= 6; n++) {
        ASSERT_CLOSE(image[n], n % 2 == 0 ? series[n] : -series[n], 1e-14);
    }
    ASSERT_FAILS(blues_edge_estimate(mirrored, 1, 2, series), BLUES_ERROR_UNSUPPORTED, "plateau");
    blues_problem_free(problem);
    blues_problem_free(mirrored);
}
END_TEST

START_TEST(bad_requests_are_refused) {
    blues_problem_t *problem = fisher(1);
    double out[200];
    ASSERT_FAILS(blues_edge_approximation_series(NULL, 1, BLUES_EDGE_LEFT, 2, out),
                 BLUES_ERROR_ARGUMENT, "problem");
    ASSERT_FAILS(blues_edge_approximation_series(problem, 0, BLUES_EDGE_LEFT, 2, out),
                 BLUES_ERROR_ARGUMENT, "width is 0");
    ASSERT_FAILS(blues_edge_approximation_series(problem, 1, (blues_edge_t)3, 2, out),
                 BLUES_ERROR_ARGUMENT, "edge is 3");
    ASSERT_FAILS(blues_edge_solution_series(problem, 1, BLUES_EDGE_LEFT, 1, -1, out),
                 BLUES_ERROR_ARGUMENT, "order is -1");
    ASSERT_FAILS(blues_edge_solution_series(problem, 1, BLUES_EDGE_RIGHT, NAN, 2, out),
                 BLUES_ERROR_ARGUMENT, "value is nan");
    ASSERT_FAILS(blues_edge_solution_series(problem, 1, BLUES_EDGE_LEFT, 0.9, 2, out),
                 BLUES_ERROR_ARGUMENT, "give the end state, 1");
    ASSERT_FAILS(blues_edge_solution_series(problem, 1e-9, BLUES_EDGE_LEFT, 1, 199, out),
                 BLUES_ERROR_NOT_FINITE, "overflows");
    ASSERT_FAILS(blues_edge_estimate(problem, 1, 0, out), BLUES_ERROR_ARGUMENT, "order is 0");
    ASSERT_FAILS(blues_edge_estimate(problem, 1, INT32_MAX, out), BLUES_ERROR_LIMIT, "at most");
    blues_problem_free(problem);
    problem = fisher_given(AS_VTABLE, 1);
    ASSERT_FAILS(blues_edge_estimate(problem, 1, 2, out), BLUES_ERROR_UNSUPPORTED, "polynomial");
    blues_problem_free(problem);
}
END_TEST

static blues_status_t analyse_edges(void *problem) {
    double out[5];
    blues_status_t status = blues_edge_approximation_series(problem, 1, BLUES_EDGE_RIGHT, 4, out);
    if (status == BLUES_OK) {
        status = blues_edge_solution_series(problem, 1, BLUES_EDGE_RIGHT, 0.7, 4, out);
    }
    return status == BLUES_OK ? blues_edge_estimate(problem, 1, 4, out) : status;
}

START_TEST(every_allocation_may_fail) {
    blues_problem_t *problem = fisher(2);
    fail_each_allocation(analyse_edges, problem);
    blues_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_four_expansions_come_out, 0, COUNT(CASES));
    tcase_add_loop_test(tests, the_three_estimates_come_out, 0, COUNT(CASES));
    tcase_add_test(tests, higher_estimates_match_independent_values);
    tcase_add_test(tests, a_long_series_sums_to_the_reference_solution);
    tcase_add_test(tests, a_pulse_on_a_raised_state_has_an_approximation_series);
    tcase_add_test(tests, a_mirrored_front_has_mirrored_series);
    tcase_add_test(tests, bad_requests_are_refused);
    tcase_add_test(tests, every_allocation_may_fail);
}
