#include "core/cpu.h"
#include "helpers.h"

#include <complex.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST = 600 };

static const struct {
    const char *text;
    double complex (*function)(double complex);
    double u;
} FUNCTIONS[] = {
    {"exp(u)", cexp, 0.7},      {"log(u)", clog, 0.7},     {"sqrt(u)", csqrt, 0.7},
    {"sin(u)", csin, 0.7},      {"cos(u)", ccos, 0.7},     {"tan(u)", ctan, 0.7},
    {"asin(u)", casin, 0.7},    {"acos(u)", cacos, 0.7},   {"atan(u)", catan, 0.7},
    {"sinh(u)", csinh, -0.7},   {"cosh(u)", ccosh, -0.7},  {"tanh(u)", ctanh, 0.7},
    {"asinh(u)", casinh, -0.7}, {"acosh(u)", cacosh, 1.7}, {"atanh(u)", catanh, 0.7},
};

// The derivative is checked against a complex step.
START_TEST(functions_and_their_slopes_are_exact_on_every_instruction_set) {
    blues_operator_t *op = parsed(FUNCTIONS[_i].text);
    const double complex expected = FUNCTIONS[_i].function(FUNCTIONS[_i].u + 1e-20 * I);
    for (int isa = BL_ISA_BASELINE; isa <= BL_ISA_AVX512; isa++) {
        bl_cpu_limit((bl_isa)isa);
        double value = 0;
        double slope = 0;
        ASSERT_OK(bl_operator_eval(op, 1, &(double){0}, &FUNCTIONS[_i].u, &value, &slope));
        ASSERT_CLOSE(value, creal(expected), 1e-15);
        ASSERT_CLOSE(slope, cimag(expected) / 1e-20, 1e-15);
    }
    blues_operator_free(op);
}
END_TEST

// The value, then the three rows of the Jacobian.
typedef void formula(double z, double u, double du, double ddu, double *out);

static void fisher(double z, double u, double du, double ddu, double *out) {
    (void)z;
    const double k = 1.5;
    out[0] = k * (k * u - k - 1 / k) * du - k * u * (1 - u) - k * ddu;
    out[1] = k * k * du - k * (1 - 2 * u);
    out[2] = k * (k * u - k - 1 / k);
    out[3] = -k;
}

static void mixture(double z, double u, double du, double ddu, double *out) {
    out[0] = z * ddu / u + pow(u, du) + erf(du) - 2 * erfc(u) + fabs(ddu) - pow(u, -5) + 3;
    out[1] = -z * ddu / (u * u) + du * pow(u, du - 1) + 4 / sqrt(PI) * exp(-u * u) + 5 * pow(u, -6);
    out[2] = pow(u, du) * log(u) + 2 / sqrt(PI) * exp(-du * du);
    out[3] = z / u + copysign(1, ddu);
}

static void compare_arrays(const blues_operator_t *op, formula *expected, size_t n) {
    // Exactly as long as promised, so that a sanitiser sees any overrun.
    double *z = malloc(n * sizeof *z);
    double *u = malloc(3 * n * sizeof *u);
    double *value = malloc(n * sizeof *value);
    double *jacobian = malloc(3 * n * sizeof *jacobian);
    ck_assert(z && u && value && jacobian);
    uint64_t seed = n;
    for (size_t i = 0; i < n; i++) {
        z[i] = random_between(&seed, -1, 1);
        u[i] = random_between(&seed, 1, 2);
        u[n + i] = random_between(&seed, -1, 1);
        u[2 * n + i] = random_between(&seed, -1, 1);
    }
    ASSERT_OK(bl_operator_eval(op, n, z, u, value, jacobian));
    for (size_t i = 0; i < n; i++) {
        double rows[4];
        expected(z[i], u[i], u[n + i], u[2 * n + i], rows);
        ASSERT_CLOSE(value[i], rows[0], 1e-14);
        for (size_t j = 0; j < 3; j++) {
            ASSERT_CLOSE(jacobian[j * n + i], rows[j + 1], 1e-14);
        }
    }
    free(z);
    free(u);
    free(value);
    free(jacobian);
}

START_TEST(arrays_of_any_length_match_the_formula) {
    blues_operator_t *ops[] = {
        built_in_fisher(1.5, BLUES_ROLE_NONLINEAR), parsed(FISHER_TEXT),
        parsed("z*u''/u + u^u' + erf(u') - 2*erfc(u) + abs(u'') - u^-5 + 3")};
    const size_t lengths[] = {1, 2, 3, 7, 8, 9, 15, 17, 31, 33, 64, 65, 255, 257, LONGEST};
    bl_cpu_limit((bl_isa)_i);
    for (size_t k = 0; k < COUNT(ops); k++) {
        for (size_t i = 0; i < COUNT(lengths); i++) {
            compare_arrays(ops[k], k < 2 ? fisher : mixture, lengths[i]);
        }
        blues_operator_free(ops[k]);
    }
    bl_cpu_limit(BL_ISA_AVX512);
}
END_TEST

START_TEST(text_is_evaluated_as_typed_even_when_composed) {
    blues_operator_t *cube = parsed("(u - 1e6)^3");
    blues_operator_t *twice = NULL;
    ASSERT_OK(blues_operator_sum(cube, cube, &twice));
    ck_assert(cube->is_polynomial && twice->is_polynomial);
    ASSERT_CLOSE(value_at(cube, 0, &(double){1e6 + 0.5}), 0.125, 0);
    ASSERT_CLOSE(value_at(twice, 0, &(double){1e6 + 0.5}), 0.25, 0);
    blues_operator_free(cube);
    blues_operator_free(twice);
}
END_TEST

START_TEST(a_factor_may_overflow_or_be_masked) {
    const struct {
        const char *text;
        double z;
        double u;
        double value;
        double slope;
    } cases[] = {{"u*exp(z)/(1 + exp(z))", 1e4, 2, 2, 1},
                 {"u + step(z)*exp(-z)", -1e6, 2, 2, 1},
                 {"u + step(z)*sqrt(z)", -1, 2, 2, 1},
                 {"u*sinh(z)/cosh(z)", -800, 2, -2, -1},
                 {"u + u*sqrt(abs(u))", 0, 0, 0, 1}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_operator_t *op = parsed(cases[i].text);
        double value = 0;
        double slope = 0;
        ASSERT_OK(bl_operator_eval(op, 1, &cases[i].z, &cases[i].u, &value, &slope));
        ASSERT_CLOSE(value, cases[i].value, 1e-15);
        ASSERT_CLOSE(slope, cases[i].slope, 1e-15);
        blues_operator_free(op);
    }
    blues_operator_t *root = parsed("sqrt(u)");
    ck_assert(isnan(value_at(root, 0, &(double){-1})));
    blues_operator_free(root);
}
END_TEST

START_TEST(a_long_sum_needs_few_registers) {
    enum { TERMS = 2000, SIZE = 24 * TERMS };
    static char text[SIZE];
    const double u[] = {0.3, 0.7};
    double expected = 0;
    size_t length = 0;
    for (int i = 1; i <= TERMS; i++) {
        length += (size_t)snprintf(text + length, SIZE - length, "+exp(u*u'/%d)", i);
        expected += u[0] / i * exp(u[0] * u[1] / i);
    }
    blues_operator_t *op = parsed(text);
    double jacobian[2];
    ASSERT_OK(bl_operator_eval(op, 1, &(double){0}, u, NULL, jacobian));
    ASSERT_CLOSE(jacobian[1], expected, 1e-14);
    blues_operator_free(op);
}
END_TEST

START_TEST(the_order_and_kind_are_the_true_ones) {
    const struct {
        const char *text;
        int order;
        bool polynomial;
        bool autonomous;
    } cases[] = {{"0*u'''' + u'", 1, true, true},
                 {"(u + u'')^2 - u''*(u'' + 2*u)", 0, true, true},
                 {"u''/3*3 - u'' + u", 0, true, true},
                 {"u'' + sin(u) - u''", 0, false, true},
                 {"(1 + u)*u'' - u'' + exp(u') - u*u''", 1, false, true},
                 {"step(u''') + u", 3, false, true},
                 {"sqrt(k)*u^2/exp(1)", 0, true, true},
                 {"z*u'", 1, false, false},
                 {"1/u", 0, false, true},
                 {"(1 + u + u' + u'' + u''' + u'''')^30", 4, false, true},
                 {"u - u", 0, true, true}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_operator_t *op = parsed(cases[i].text);
        int order = -1;
        ASSERT_OK(blues_operator_order(op, &order));
        ck_assert_msg(order == cases[i].order && op->is_polynomial == cases[i].polynomial &&
                          op->autonomous == cases[i].autonomous,
                      "%s", cases[i].text);
        blues_operator_free(op);
    }
}
END_TEST

START_TEST(typed_fisher_is_the_built_in_one) {
    const double ks[] = {1e-3, 0.3, 1, 1.7, 1e3};
    for (size_t i = 0; i < COUNT(ks); i++) {
        blues_operator_t *built_in = built_in_fisher(ks[i], BLUES_ROLE_NONLINEAR);
        blues_operator_t *typed = NULL;
        blues_operator_t *gap = NULL;
        ASSERT_OK(blues_operator_parse(FISHER_TEXT, "k", &ks[i], &typed));
        assert_same_polynomial(typed, built_in, 1e-30);
        ASSERT_OK(
            bl_operator_combine(bl_dd_of(1), typed, bl_dd_of(-1), built_in, bl_dd_of(0), &gap));
        ck_assert(gap->is_polynomial && gap->monomial_count == 0 && gap->order == 0);
        blues_operator_free(built_in);
        blues_operator_free(typed);
        blues_operator_free(gap);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, functions_and_their_slopes_are_exact_on_every_instruction_set, 0,
                        COUNT(FUNCTIONS));
    tcase_add_loop_test(tests, arrays_of_any_length_match_the_formula, 0, BL_ISA_AVX512 + 1);
    tcase_add_test(tests, text_is_evaluated_as_typed_even_when_composed);
    tcase_add_test(tests, a_factor_may_overflow_or_be_masked);
    tcase_add_test(tests, a_long_sum_needs_few_registers);
    tcase_add_test(tests, the_order_and_kind_are_the_true_ones);
    tcase_add_test(tests, typed_fisher_is_the_built_in_one);
}
