#include "core/linear.h"
#include "support/harness.h"

enum { MOST = 6 };

typedef struct {
    int n;
    // By columns.
    double entries[MOST * MOST];
    double re[MOST];
    double im[MOST];
} spectrum;

static const spectrum spectra[] = {
    {1, {-3}, {-3}, {0}},
    {2, {1, 4, -1, 1}, {1, 1}, {2, -2}},
    {2, {0, -5, 1, 2}, {1, 1}, {2, -2}},
    // A cycle, on which the usual shifts make no progress.
    {4, {0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0}, {1, -1, 0, 0}, {0, 0, 1, -1}},
    // The companion of (x - 1e-8)(x - 1)(x - 1e8), to rounding.
    {3, {0, 0, 1, 1, 0, -100000001.00000001, 0, 1, 100000001.00000001}, {1e-8, 1, 1e8}, {0}},
    // Squares of these overflow.
    {3,
     {2e200, 1e200, 0, 1e200, 2e200, 1e200, 0, 1e200, 2e200},
     {2e200, 0.58578643762690495e200, 3.4142135623730950e200},
     {0}},
    // The middle state drives no other, and the last is constant.
    {4, {0, 7, 4, 0, 0, 0, 0, 0, 1, 5, 0, 0, 3, 2, 9, 0}, {2, -2, 0, 0}, {0}},
    // Clement's matrix, in units that differ by 1e30 from one state to the next.
    {4, {0, 3e30, 0, 0, 1e-30, 0, 2e30, 0, 0, 2e-30, 0, 1e30, 0, 0, 3e-30, 0}, {3, 1, -1, -3}, {0}},
};

static void check_eigenvalues(const spectrum *known, const double *re, const double *im) {
    bool is_taken[MOST] = {false};
    for (int i = 0; i < known->n; i++) {
        const double allowed = 1e-11 * hypot(known->re[i], known->im[i]);
        int j = 0;
        while (j < known->n &&
               (is_taken[j] || !(hypot(re[j] - known->re[i], im[j] - known->im[i]) <= allowed))) {
            j++;
        }
        ck_assert_msg(j < known->n, "%g + %g i is missing", known->re[i], known->im[i]);
        is_taken[j] = true;
    }
}

START_TEST(each_eigenvalue_is_found_to_its_own_size) {
    spectrum found = spectra[_i];
    ck_assert(bl_eigenvalues(found.n, found.entries, found.re, found.im));
    check_eigenvalues(&spectra[_i], found.re, found.im);
}
END_TEST

START_TEST(a_schur_form_is_standard_and_similar_to_its_matrix) {
    const double *a = spectra[_i].entries;
    spectrum found = spectra[_i];
    const double *t = found.entries;
    const int n = found.n;
    double d[MOST];
    double v[MOST * MOST];
    ck_assert(bl_schur(n, found.entries, d, v, found.re, found.im));
    check_eigenvalues(&spectra[_i], found.re, found.im);
    double size = 0;
    for (int i = 0; i < n * n; i++) {
        size = fmax(size, fabs(t[i]));
    }
    for (int row = 0; row < n; row++) {
        ck_assert(t[row * n + row] == found.re[row]);
        for (int column = 0; column < n; column++) {
            double miss = 0;
            double product = 0;
            for (int k = 0; k < n; k++) {
                miss += a[k * n + row] * (d[k] / d[row]) * v[column * n + k] -
                        v[k * n + row] * t[column * n + k];
                product += v[row * n + k] * v[column * n + k];
            }
            ck_assert_double_le(fabs(miss), 1e-14 * size);
            ck_assert_double_eq_tol(product, row == column, 1e-14);
            const bool is_in_pair = row == column + 1 && found.im[column] > 0;
            ck_assert(row <= column || (t[column * n + row] != 0) == is_in_pair);
        }
    }
}
END_TEST

START_TEST(a_solve_pivots_and_refuses_a_singular_matrix) {
    double matrix[] = {1e-20, 1, 2, 1, 0, 1, 2, 3, 0};
    double columns[] = {8, 10, 4, 1, 0, 1};
    const double expected[] = {1, 2, 3, 0, 1, 0};
    ck_assert(bl_linear_solve(3, matrix, 2, columns));
    for (int i = 0; i < 6; i++) {
        ck_assert_double_eq_tol(columns[i], expected[i], 1e-15);
    }
    double singular[] = {1, 2, 2, 4};
    double zeros[2] = {0};
    ck_assert(!bl_linear_solve(2, singular, 1, zeros));
}
END_TEST

void add_tests(TCase *tests) {
    const int count = (int)(sizeof spectra / sizeof *spectra);
    tcase_add_loop_test(tests, each_eigenvalue_is_found_to_its_own_size, 0, count);
    tcase_add_loop_test(tests, a_schur_form_is_standard_and_similar_to_its_matrix, 0, count);
    tcase_add_test(tests, a_solve_pivots_and_refuses_a_singular_matrix);
}
