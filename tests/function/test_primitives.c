// The double-double exponential and the Chebyshev primitives.
#include "function/series/chebyshev.h"
#include "shapes.h"

START_TEST(the_exponential_has_thirty_digits) {
    // From mpmath, at 60 digits.
    static const struct {
        double re;
        double im;
        bl_cdd exponential;
    } rows[] = {
        {1.0, 0.0, {{0x1.5bf0a8b145769p+1, 0x1.4d57ee2b1013ap-53}, {0x0.0p+0, 0x0.0p+0}}},
        {-1e-09, 0.0, {{0x1.fffffff768fa1p-1, -0x1.003e3b2b92095p-55}, {0x0.0p+0, 0x0.0p+0}}},
        {-37.25, 0.0, {{0x1.3278bcd70e981p-54, -0x1.879383c9730eep-111}, {0x0.0p+0, 0x0.0p+0}}},
        {600.5, 0.0, {{0x1.43ab129a8811ap+866, 0x1.f41fcee55e536p+812}, {0x0.0p+0, 0x0.0p+0}}},
        {0.3,
         -0.7,
         {{0x1.084d43b72616bp+0, -0x1.a6f4b9e364487p-56},
          {-0x1.bd3c980433addp-1, -0x1.5010454e22f5bp-56}}},
        {-2.5,
         4.0,
         {{-0x1.b7894c267844ep-5, 0x1.26196baf9258ap-60},
          {-0x1.fce78d8c1b127p-5, -0x1.5a8226f585042p-59}}},
        {0.0,
         -1000000.5,
         {{0x1.fad0a779be88ep-1, -0x1.fd96c7acd2159p-55},
          {-0x1.22b9252dc614dp-3, 0x1.425b15780e16bp-59}}},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        const bl_cdd error =
            bl_cdd_sub(bl_cdd_exp(number(rows[i].re, rows[i].im)), rows[i].exponential);
        ASSERT_CLOSE(bl_cdd_magnitude(error) / bl_cdd_magnitude(rows[i].exponential), 0, 2e-31);
    }
    ASSERT_CLOSE(bl_cdd_magnitude(bl_cdd_exp(number(-1e300, 1))), 0, 0);
    ck_assert(!isfinite(bl_cdd_exp(number(720, 0)).re.hi));
}
END_TEST

static void fit(size_t n, double (*f)(double), double *c) {
    bl_chebyshev_points(n, c);
    for (size_t i = 0; i < n; i++) {
        c[i] = f(c[i]);
    }
    bl_chebyshev_fit(n, c, c);
}

START_TEST(a_fit_has_the_calculus_of_its_function) {
    static const size_t lengths[] = {16, 24, 32, 48, 64, 96, 128};
    double c[BL_MAX_SERIES_LENGTH + 1];
    fit(lengths[_i], exp, c);
    // The Bessel function I0(1).
    ASSERT_CLOSE(c[0], 1.2660658777520084, 4e-16);
    ck_assert_uint_eq(bl_chebyshev_chop(lengths[_i], c, 1e-14), 14);
    ASSERT_CLOSE(bl_chebyshev_bound(16, c), exp(1), 1e-15);
    ASSERT_CLOSE(bl_chebyshev_integral(16, c), 2 * sinh(1), 1e-15);
    bl_chebyshev_antiderivative(16, c, 2, c);
    ASSERT_CLOSE(bl_chebyshev_value(17, c, 0.3), 2 * (exp(0.3) - exp(-1)), 1e-15);
    bl_chebyshev_derivative(17, c, 0.5, c);
    ASSERT_CLOSE(bl_chebyshev_value(17, c, -0.8), exp(-0.8), 1e-15);
}
END_TEST

START_TEST(products_and_restrictions_keep_derivatives) {
    double sine[16];
    double cosine[16];
    double c[31];
    fit(16, sin, sine);
    fit(16, cos, cosine);
    bl_chebyshev_multiply(16, sine, 16, cosine, c);
    ASSERT_CLOSE(bl_chebyshev_value(31, c, 0.9), sin(1.8) / 2, 1e-15);
    bl_chebyshev_restrict(31, c, 0.25, 1e-9, c);
    const size_t count = bl_chebyshev_trim(31, c);
    ck_assert_uint_le(count, 7);
    for (int j = 0; j < 4; j++) {
        bl_chebyshev_derivative(count, c, 1e9, c);
    }
    ASSERT_CLOSE(bl_chebyshev_value(count, c, 1), 8 * sin(0.5 + 2e-9), 1e-11);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_exponential_has_thirty_digits);
    tcase_add_loop_test(tests, a_fit_has_the_calculus_of_its_function, 0, 7);
    tcase_add_test(tests, products_and_restrictions_keep_derivatives);
}
