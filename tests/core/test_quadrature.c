#include "core/mean_jacobian.h"
#include "support/harness.h"

START_TEST(a_rule_integrates_its_highest_power) {
    const bl_gauss_rule rule = bl_gauss((size_t)_i);
    ck_assert_uint_ge(rule.n, (size_t)_i);
    const double power = 2 * (double)rule.n - 1;
    double sum = 0;
    for (size_t i = 0; i < rule.n; i++) {
        sum += rule.weights[i] * pow(1 - rule.nodes[i], power);
    }
    ASSERT_CLOSE(sum * (power + 1), 1, 2e-14);
}
END_TEST

// Of F = (z x y^2, x^3), with the entries in the order dF0/dx, dF0/dy and dF1/dx.
static blues_status_t slopes(const void *context, size_t n, const double *z, const double *x,
                             double *out) {
    (void)context;
    const double *y = x + n;
    for (size_t i = 0; i < n; i++) {
        out[i] = z[i] * y[i] * y[i];
        out[n + i] = 2 * z[i] * x[i] * y[i];
        out[2 * n + i] = 3 * x[i] * x[i];
    }
    return BLUES_OK;
}

START_TEST(a_mean_jacobian_gives_differences_that_subtraction_would_lose) {
    const double z[] = {2, 5};
    const double start[] = {1, 3, 2, 1};
    const double change[] = {1, 1e-30, -3, 2e-30};
    const bl_segments segments = {slopes, NULL, 2, 3, 2, z, start, change};
    double scratch[(1 + 2 + 3) * 2 * 2];
    double mean[3 * 2];
    ASSERT_OK(bl_mean_jacobian(&segments, bl_gauss(2), scratch, mean));
    ASSERT_CLOSE(mean[0] * change[0] + mean[2] * change[2], 4 - 8, 1e-15);
    ASSERT_CLOSE(mean[4] * change[0], 8 - 1, 1e-15);
    ASSERT_CLOSE((mean[1] * change[1] + mean[3] * change[3]) / 1e-30, 5 + 30 * 2, 1e-15);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_rule_integrates_its_highest_power, 1, BL_MAX_GAUSS_POINTS + 1);
    tcase_add_test(tests, a_mean_jacobian_gives_differences_that_subtraction_would_lose);
}
