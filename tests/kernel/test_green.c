#include "kernel/fixtures.h"

#include "core/error.h"

#include <stdbool.h>

FORMULA(ramp, z < 0 ? z : 0)
FORMULA(undamped, z < 0 ? 0 : sin(3 * z) / 3)
FORMULA(critical, z < 0 ? 0 : z * exp(-z / 10))
FORMULA(triple, z < 0 ? 0 : z * z * exp(-z / 10) / 2)
FORMULA(double_pulse, exp(-fabs(z)) * (1 + fabs(z)) / 4)
FORMULA(resonant, z < 0 ? 0 : (sin(z) - z * cos(z)) / 2)

static const struct {
    const char *linear;
    double (*green)(double);
} known[] = {{"u' + 2*u", decay},
             {"-u' - 2*u''", front},
             {"-u'' + 4*u", pulse},
             {"-u''", ramp},
             {"u'' + 9*u", undamped},
             {"u'' + 2*u' + 5*u", damped},
             {"u'' + 0.2*u' + 0.01*u", critical},
             {"u''' + 0.3*u'' + 0.03*u' + 0.001*u", triple},
             {"3*(u''' + 0.3*u'' + 0.03*u' + 0.001*u)/3", triple},
             {"u'''' + 4*u", beam},
             {"u'''' - 2*u'' + u", double_pulse},
             {"u'''' + 2*u'' + u", resonant}};

START_TEST(greens_functions_match_their_formulas) {
    blues_kernel_t *kernel = green_of(known[_i].linear);
    blues_function_t *b = NULL;
    ASSERT_OK(blues_kernel_function(kernel, &b));
    blues_kernel_free(kernel);
    for (int i = -40; i <= 40; i++) {
        ASSERT_CLOSE(value_at(b, i * 0.37), known[_i].green(i * 0.37), 1e-14);
    }
    blues_function_free(b);
}
END_TEST

// Multiplies by a real root, a zero root, the last root again or a complex pair, until of `order`.
static void draw_coefficients(uint64_t *seed, int order, double *c) {
    double root = -1;
    c[0] = random_between(seed, 0.5, 2);
    for (int degree = 0; degree < order;) {
        const double kind = random_between(seed, 0, 1);
        if (kind > 0.25) {
            root = copysign(random_between(seed, 0.3, 3), random_between(seed, -1, 1));
            root = kind > 0.85 ? 0 : root;
        }
        const bool pair = degree + 2 <= order && random_between(seed, 0, 1) < 0.3;
        const double factor[] = {pair ? root * root + 2 : -root, pair ? -2 * root : 1, pair};
        degree += 1 + pair;
        for (int j = degree; j >= 0; j--) {
            c[j] = c[j] * factor[0] + (j > 0 ? c[j - 1] * factor[1] : 0) +
                   (j > 1 ? c[j - 2] * factor[2] : 0);
        }
    }
}

static blues_source_t *draw_source(uint64_t *seed) {
    const shape kind = (shape)random_between(seed, 0, SHAPES);
    const double width = random_between(seed, 0.1, 1.5);
    return placed(kind, width, random_between(seed, -2, 2));
}

// L (B * source) is the density, and the next-to-highest derivative jumps at each point mass.
static void check_inverse(int order, const double *c, const blues_function_t *u,
                          const blues_source_t *source, double z) {
    double applied = 0;
    double size = 1;
    for (int j = 0; j <= order; j++) {
        applied += c[j] * derivative_at(u, j, z);
        size += fabs(c[j] * derivative_at(u, j, z));
    }
    double density = NAN;
    blues_form_t form = BLUES_FORM_CLOSED;
    (void)blues_source_eval(source, 1, &z, &density);
    (void)blues_function_form(u, &form);
    // Each derivative of a series loses some digits.
    ASSERT_CLOSE((applied - density) / size, 0,
                 form == BLUES_FORM_CLOSED ? 1e-11 : 1e-13 * pow(100, order));
    double mass = NAN;
    size_t points = 0;
    ASSERT_OK(blues_source_point_count(source, &points));
    if (points > 0) {
        ASSERT_OK(blues_source_point(source, 0, &z, &mass));
        const double before = derivative_at(u, order - 1, nextafter(z, -INFINITY));
        ASSERT_CLOSE(c[order] * (derivative_at(u, order - 1, z) - before), mass,
                     form == BLUES_FORM_CLOSED ? 1e-11 : 1e-13 * pow(100, order));
    }
}

START_TEST(convolution_is_linear_and_inverts_l) {
    const int order = _i;
    uint64_t seed = (uint64_t)order;
    for (int trial = 0; trial < 60; trial++) {
        double c[5] = {0};
        draw_coefficients(&seed, order, c);
        blues_operator_t *linear = NULL;
        blues_kernel_t *kernel = NULL;
        ASSERT_OK(
            blues_operator_parse("a*u + b*u' + c*u'' + d*u''' + f*u''''", "a b c d f", c, &linear));
        ASSERT_OK(blues_kernel_green(linear, &kernel));
        const double weight = random_between(&seed, -2, 2);
        blues_source_t *sources[3] = {draw_source(&seed)};
        sources[1] = draw_source(&seed);
        sources[2] = mixed(sources[0], weight, sources[1]);
        blues_function_t *u[] = {convolved(kernel, sources[0]), convolved(kernel, sources[1]),
                                 convolved(kernel, sources[2])};
        for (int i = 0; i < 20; i++) {
            const double z = random_between(&seed, -5, 5);
            ASSERT_CLOSE(value_at(u[2], z), value_at(u[0], z) + weight * value_at(u[1], z), 1e-11);
            check_inverse(order, c, u[2], sources[2], z);
        }
        for (size_t i = 0; i < COUNT(u); i++) {
            blues_function_free(u[i]);
            blues_source_free(sources[i]);
        }
        blues_kernel_free(kernel);
        blues_operator_free(linear);
    }
}
END_TEST

static void check_defect(const blues_kernel_t *kernel, const char *text, double k, double density,
                         double point_mass) {
    blues_operator_t *n = NULL;
    double found[2] = {NAN, NAN};
    ASSERT_OK(blues_operator_parse(text, "k", &k, &n));
    ASSERT_OK(blues_kernel_defect(kernel, n, &found[0], &found[1]));
    ASSERT_CLOSE(found[0], density, 1e-11);
    ASSERT_CLOSE(found[1], point_mass, 1e-11);
    blues_operator_free(n);
}

// With k = 2, as in `front`.
START_TEST(the_defect_tells_a_blues_function_from_a_near_miss) {
    formula user = {front, 0};
    const blues_function_vtable_t vtable = vtable_of(&user);
    blues_kernel_t *kernel = NULL;
    if (_i == 0) {
        kernel = green_of("-u' - 2*u''");
    } else {
        ASSERT_OK(blues_kernel_from_vtable(&vtable, &kernel));
    }
    check_defect(kernel, "k*(k*u - k - 1/k)*u' - k*u*(1-u) - k*u''", 2, 0, 0);
    check_defect(kernel, "(-(k + 1/k)*u' - u*(1-u) - k^2/2*u'^2 - (1 + k^2/2*u)*u'')/(k/2 + 1/k)",
                 2, 0, 0);
    // The paper's misprinted linear operator: its jump is k + 1/k and not k/2 + 1/k.
    check_defect(kernel, "(-(k + 1/k)*u' - (1 + k^2)*u'')/(k/2 + 1/k)", 2, 0, 2.5 / 1.5 - 1);
    check_defect(kernel, "-u' - k*u'' + u*(1-u)", 2, 0.25, 0);
    check_defect(kernel, "u", 2, 1, 1);
    blues_kernel_free(kernel);
}
END_TEST

START_TEST(only_a_constant_linear_operator_has_a_greens_function) {
    const char *const cases[][2] = {{"-u'' + u^3", "nonlinear"},
                                    {"-u'' + z*u", "depends on z"},
                                    {"-u'' + 1", "without u"},
                                    {"2*u", "order 0"}};
    blues_kernel_t *kernel = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_operator_t *op = NULL;
        ASSERT_OK(blues_operator_parse(cases[i][0], NULL, NULL, &op));
        ASSERT_FAILS(blues_kernel_green(op, &kernel), BLUES_ERROR_ARGUMENT, cases[i][1]);
        blues_operator_free(op);
    }
    ASSERT_FAILS(blues_kernel_green(NULL, &kernel), BLUES_ERROR_ARGUMENT, "'linear' is NULL");
}
END_TEST

static blues_status_t build_and_check(void *linear) {
    blues_kernel_t *kernel = NULL;
    BL_TRY(blues_kernel_green(linear, &kernel));
    double defect[2];
    const blues_status_t status = blues_kernel_defect(kernel, linear, &defect[0], &defect[1]);
    blues_kernel_free(kernel);
    return status;
}

START_TEST(a_kernel_survives_failed_allocations) {
    blues_operator_t *linear = NULL;
    ASSERT_OK(blues_operator_parse("u'''' + 4*u", NULL, NULL, &linear));
    fail_each_allocation(build_and_check, linear);
    blues_operator_free(linear);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, greens_functions_match_their_formulas, 0, COUNT(known));
    tcase_add_loop_test(tests, convolution_is_linear_and_inverts_l, 1, 5);
    tcase_add_loop_test(tests, the_defect_tells_a_blues_function_from_a_near_miss, 0, 2);
    tcase_add_test(tests, only_a_constant_linear_operator_has_a_greens_function);
    tcase_add_test(tests, a_kernel_survives_failed_allocations);
}
