#include "core/roots.h"
#include "support/harness.h"

#include <complex.h>

typedef struct {
    int order;
    double coefficients[BL_MAX_ORDER + 1];
    double complex roots[BL_MAX_ORDER];
} example;

static const example examples[] = {
    {1, {3, 2}, {-1.5}},
    {2, {0, -1, -2}, {-0.5, 0}},
    {2, {1, 0, -1}, {-1, 1}},
    {2, {1, 2e-20, 1}, {-1e-20 + I, -1e-20 - I}},
    {2, {1, 1e100, 1}, {-1e100, -1e-100}},
    {2, {1e-300, 0, -1e300}, {-1e-300, 1e-300}},
    {3, {-6, 11, -6, 1}, {1, 2, 3}},
    {3, {0, 4, 0, 1}, {2 * I, -2 * I, 0}},
    {4, {0, 0, 0, 0, 5}, {0, 0, 0, 0}},
    {4, {4, 0, 0, 0, 1}, {-1 + I, -1 - I, 1 + I, 1 - I}},
    {4, {-1, 0, 0, 0, 1}, {-1, I, -I, 1}},
    {4, {1, 4, 6, 4, 1}, {-1, -1, -1, -1}},
    {4, {1, 0, -2, 0, 1}, {-1, -1, 1, 1}},
    {4, {4, 8, 8, 4, 1}, {-1 + I, -1 - I, -1 + I, -1 - I}},
    {4, {2, 2, 3, 2, 1}, {-1 + I, -1 - I, I, -I}},
    {4, {-2, -5, -3, 1, 1}, {-1, -1, -1, 2}},
    // Repeated or undamped only before the coefficients were rounded.
    {2, {0.01, 0.2, 1}, {-0.1, -0.1}},
    {3, {0.001, 0.03, 0.3, 1}, {-0.1, -0.1, -0.1}},
    {3, {0.027, 0.09, 0.3, 1}, {-0.3, 0.3 * I, -0.3 * I}},
    {4, {0.0001, 0.004, 0.06, 0.4, 1}, {-0.1, -0.1, -0.1, -0.1}},
    {4, {0.0009, 0.024, 0.22, 0.8, 1}, {-0.3, -0.3, -0.1, -0.1}},
    {4, {0.0081, 0, 0.18, 0, 1}, {0.3 * I, -0.3 * I, 0.3 * I, -0.3 * I}},
};

START_TEST(known_roots_keep_their_structure) {
    const example *e = &examples[_i];
    bl_dd coefficients[BL_MAX_ORDER + 1];
    bl_cdd roots[BL_MAX_ORDER];
    for (int j = 0; j <= e->order; j++) {
        coefficients[j] = bl_dd_of(e->coefficients[j]);
    }
    ASSERT_OK(bl_roots(e->order, coefficients, roots));
    for (int j = 0; j < e->order; j++) {
        ck_assert_double_le(fabs(roots[j].re.hi - creal(e->roots[j])),
                            4e-15 * fabs(creal(e->roots[j])));
        ck_assert_double_le(fabs(roots[j].im.hi - cimag(e->roots[j])),
                            4e-15 * fabs(cimag(e->roots[j])));
        for (int i = 0; i < j; i++) {
            const bl_cdd gap = bl_cdd_sub(roots[i], roots[j]);
            ck_assert((gap.re.hi == 0 && gap.im.hi == 0) == (e->roots[i] == e->roots[j]));
        }
    }
}
END_TEST

// The coefficients of the product of x - roots[j], and the sums of their terms' magnitudes.
static void expand(int order, const bl_cdd *roots, bl_dd *coefficients, double *sizes) {
    bl_cdd product[BL_MAX_ORDER + 1] = {bl_cdd_of(bl_dd_of(1))};
    double size[BL_MAX_ORDER + 1] = {1};
    for (int i = 0; i < order; i++) {
        for (int j = i + 1; j > 0; j--) {
            product[j] = bl_cdd_sub(product[j], bl_cdd_mul(roots[i], product[j - 1]));
            size[j] += hypot(roots[i].re.hi, roots[i].im.hi) * size[j - 1];
        }
    }
    for (int j = 0; j <= order; j++) {
        coefficients[j] = product[order - j].re;
        sizes[j] = size[order - j];
    }
}

// Each root either starts afresh, over twelve decades, or crowds the last by any number of digits.
static void draw_roots(uint64_t *seed, int order, bl_cdd *roots) {
    double re = 1;
    for (int j = 0; j < order; j++) {
        const double gap = pow(10, random_between(seed, -18, 0));
        const bool afresh = j == 0 || random_between(seed, 0, 1) < 0.4;
        re = afresh ? random_between(seed, -1, 1) * pow(10, random_between(seed, -6, 6))
                    : re * (1 + gap);
        roots[j] = bl_cdd_of(bl_dd_div(bl_dd_of(re), bl_dd_of(3)));
        if (j + 1 < order && random_between(seed, 0, 1) < 0.4) {
            roots[j].im = bl_dd_of(fabs(re) * pow(10, random_between(seed, -12, 4)));
            roots[j + 1] = bl_cdd_conj(roots[j]);
            j++;
        }
    }
}

// Dividing out a complex pair costs the digits by which it is nearly real.
static double flattest(int order, const bl_cdd *roots) {
    double slope = 1;
    for (int j = 0; j < order; j++) {
        slope = roots[j].im.hi > 0 ? fmin(slope, roots[j].im.hi / fabs(roots[j].re.hi)) : slope;
    }
    return slope;
}

START_TEST(the_factors_multiply_back_however_the_roots_crowd) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        const int order = 2 + trial % 3;
        bl_cdd roots[BL_MAX_ORDER];
        bl_dd given[BL_MAX_ORDER + 1];
        bl_dd found[BL_MAX_ORDER + 1];
        double sizes[BL_MAX_ORDER + 1];
        draw_roots(&seed, order, roots);
        expand(order, roots, given, sizes);
        ASSERT_CLOSE(bl_roots(order, given, roots), BLUES_OK, 0);
        expand(order, roots, found, sizes);
        for (int j = 0; j < order; j++) {
            ASSERT_CLOSE(bl_dd_sub(found[j], given[j]).hi / sizes[j], 0,
                         1e-28 / flattest(order, roots));
            ASSERT_CLOSE(j > 0 && roots[j].re.hi < roots[j - 1].re.hi, false, 0);
        }
    }
}
END_TEST

START_TEST(rates_beyond_doubles_are_refused) {
    bl_cdd roots[BL_MAX_ORDER];
    const bl_dd steep[] = {{1e300, 0}, {1e-300, 0}};
    const bl_dd undefined[] = {{1, 0}, {NAN, 0}, {1, 0}, {1, 0}};
    ASSERT_FAILS(bl_roots(1, steep, roots), BLUES_ERROR_NOT_FINITE, "rescale");
    ASSERT_FAILS(bl_roots(3, undefined, roots), BLUES_ERROR_NOT_FINITE, "rescale");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, known_roots_keep_their_structure, 0, COUNT(examples));
    tcase_add_test(tests, the_factors_multiply_back_however_the_roots_crowd);
    tcase_add_test(tests, rates_beyond_doubles_are_refused);
}
