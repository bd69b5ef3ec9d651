// The L that a problem on the line picks for itself.
#include "kernel/kernel.h"
#include "method/handles.h"

// Frees the problem.
static void check_linear(blues_problem_t *problem, int order, const double *expected,
                         double tolerance) {
    blues_kernel_t *kernel = NULL;
    ASSERT_OK(blues_problem_kernel(problem, &kernel));
    blues_problem_free(problem);
    ck_assert_int_eq(kernel->factored.order, order);
    for (int j = 0; j <= order; j++) {
        const double size = expected[j] == 0 ? 1 : expected[j];
        ASSERT_CLOSE(kernel->coefficients[j].hi / size, expected[j] / size, tolerance);
    }
    blues_kernel_free(kernel);
}

START_TEST(the_paper_s_equations_get_its_linear_operator) {
    static const double k_values[] = {1e-3, 0.3, 1 - 1e-5, 1 - 1e-9, 1, 1 + 1e-7, 1.7, 40};
    const double k = k_values[_i];
    const double linear[] = {0, -1, -k};
    check_linear(fisher(k), 2, linear, 0);
    check_linear(gradient_squared(k), 2, linear, 0);
    check_linear(typed(GRADIENT_SQUARED_TEXT, k, 1, 0), 2, linear, 1e-13);
    for (int how = 0; how < WAY_COUNT; how++) {
        check_linear(fisher_given((way)how, k), 2, linear, 1e-12);
    }
    check_linear(typed(MIRRORED_FISHER_TEXT, k, 0, 1), 2, (double[]){0, 1, -k}, 1e-13);
}
END_TEST

static blues_status_t gradient_squared_values(void *context, size_t n, const double *z,
                                              const double *u, double *out) {
    (void)z;
    const double k = *(const double *)context;
    for (size_t i = 0; i < n; i++) {
        const double slope = u[n + i];
        out[i] = -2 * k / (k * k + 2) *
                 ((k + 1 / k) * slope + u[i] * (1 - u[i]) + k * k * slope * slope / 2 +
                  (1 + k * k * u[i] / 2) * u[2 * n + i]);
    }
    return BLUES_OK;
}

// The recipe alone would give another L here.
START_TEST(a_blues_function_is_found_from_values_alone) {
    static const double k_values[] = {0.2, 1, 1 + 1e-6, 3};
    double k = k_values[_i];
    const blues_operator_vtable_t vtable = {
        .size = sizeof vtable, .context = &k, .eval = gradient_squared_values, .order = 2};
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_operator_from_vtable(&vtable, &n));
    ASSERT_OK(blues_problem_on_line(n, 1, 0, &problem));
    blues_operator_free(n);
    check_linear(problem, 2, (double[]){0, -1, -k}, 1e-13);
}
END_TEST

START_TEST(a_front_with_no_blues_function_follows_the_recipe) {
    check_linear(typed("(u - 3)*u' - u*(1-u) - u''", 0, 1, 0), 2, (double[]){0, -2, -1}, 0);
    check_linear(typed("-(u - 3)*u' - u*(1-u) - u''", 0, 0, 1), 2, (double[]){0, 2, -1}, 0);
    check_linear(typed("(u - 1.5)*u' - 0.25*u''", 0, 1, 0), 2, (double[]){0, -0.5, -0.25}, 0);
    check_linear(typed("-2*u' - u*(1-u)", 0, 1, 0), 1, (double[]){0, -2}, 0);
    // The plateau gives no term in u', so the other end serves.
    check_linear(typed("(u - 1)*u' - u''", 0, 1, 0), 2, (double[]){0, -1, -1}, 0);
}
END_TEST

START_TEST(a_pulse_gets_its_linearisation) {
    check_linear(typed(CUBIC_TEXT, 0, 0, 0), 2, (double[]){1, 0, -1}, 0);
    check_linear(typed("-u'' - u + u^3", 0, 1, 1), 2, (double[]){2, 0, -1}, 0);
    check_linear(typed("u'''' + 4*sinh(u)", 0, 0, 0), 4, (double[]){4, 0, 0, 0, 1}, 1e-15);
}
END_TEST

static void check_no_kernel(blues_problem_t *problem, const char *reason) {
    blues_function_t *u = NULL;
    blues_operator_t *op = NULL;
    ASSERT_FAILS(blues_approximate(problem, NULL, &u), BLUES_ERROR_UNSUPPORTED, reason);
    ASSERT_FAILS(blues_problem_operator(problem, BLUES_ROLE_LINEAR, &op), BLUES_ERROR_UNSUPPORTED,
                 "blues_problem_with_kernel");
    ASSERT_OK(blues_problem_operator(problem, BLUES_ROLE_NONLINEAR, &op));
    blues_operator_free(op);
    blues_problem_free(problem);
}

START_TEST(a_problem_with_no_linear_operator_says_why) {
    check_no_kernel(typed("-u'' - u + u^3", 0, -1, 1), "no term in u'");
    check_no_kernel(typed("-u'' + u^3", 0, 0, 0), "grows without bound");
    check_no_kernel(typed("-u'' + (1 + z^2)*u", 0, 0, 0), "no limit");
}
END_TEST

// With u = 3 + exp(-z^2), at z = 0: u = 4, u' = 0 and u'' = -2.
START_TEST(the_operators_of_a_problem_follow_a_new_kernel) {
    blues_problem_t *picked = typed("-u'' + (u - 3) + (u - 3)^3", 0, 3, 3);
    blues_operator_t *linear = NULL;
    blues_kernel_t *kernel = NULL;
    blues_problem_t *problem = NULL;
    blues_function_t *u = NULL;
    ASSERT_OK(blues_operator_parse("-u'' + 5*u", NULL, NULL, &linear));
    ASSERT_OK(blues_kernel_green(linear, &kernel));
    ASSERT_OK(blues_problem_with_kernel(picked, kernel, &problem));
    ASSERT_OK(blues_function_parse("3 + exp(-z^2)", NULL, NULL, -INFINITY, INFINITY, &u));
    blues_operator_free(linear);
    blues_kernel_free(kernel);
    check_linear(picked, 2, (double[]){1, 0, -1}, 0);
    const double expected[] = {2 + 1 + 1, 2 + 5 * 4, (2 + 5) - (2 + 1 + 1)};
    for (int role = BLUES_ROLE_NONLINEAR; role <= BLUES_ROLE_RESIDUAL; role++) {
        blues_operator_t *op = NULL;
        blues_source_t *applied = NULL;
        ASSERT_OK(blues_problem_operator(problem, (blues_role_t)role, &op));
        ASSERT_OK(blues_operator_apply(op, u, &applied));
        ASSERT_CLOSE(density_at(applied, 0), expected[role - 1], 1e-10);
        blues_source_free(applied);
        blues_operator_free(op);
    }
    ASSERT_FAILS(blues_problem_operator(problem, (blues_role_t)0, &linear), BLUES_ERROR_ARGUMENT,
                 "role is 0");
    blues_function_free(u);
    blues_problem_free(problem);
}
END_TEST

static blues_status_t pose_front(void *n) {
    blues_problem_t *problem = NULL;
    blues_problem_t *copy = NULL;
    blues_kernel_t *kernel = NULL;
    blues_status_t status = blues_problem_on_line(n, 1, 0, &problem);
    status = status == BLUES_OK ? blues_problem_kernel(problem, &kernel) : status;
    status = status == BLUES_OK ? blues_problem_with_kernel(problem, kernel, &copy) : status;
    blues_problem_free(problem);
    blues_kernel_free(kernel);
    blues_problem_free(copy);
    return status;
}

START_TEST(every_allocation_may_fail) {
    blues_problem_t *problem = fisher_given((way)_i, 2);
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_problem_operator(problem, BLUES_ROLE_NONLINEAR, &n));
    fail_each_allocation(pose_front, n);
    blues_operator_free(n);
    blues_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_paper_s_equations_get_its_linear_operator, 0, 8);
    tcase_add_loop_test(tests, a_blues_function_is_found_from_values_alone, 0, 4);
    tcase_add_test(tests, a_front_with_no_blues_function_follows_the_recipe);
    tcase_add_test(tests, a_pulse_gets_its_linearisation);
    tcase_add_test(tests, a_problem_with_no_linear_operator_says_why);
    tcase_add_test(tests, the_operators_of_a_problem_follow_a_new_kernel);
    tcase_add_loop_test(tests, every_allocation_may_fail, 0, WAY_COUNT);
}
