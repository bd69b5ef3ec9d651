#include "helpers.h"
#include "source/source.h"

static blues_function_t *function_of(const char *text, double a, double b) {
    blues_function_t *f = NULL;
    ASSERT_OK(blues_function_parse(text, NULL, NULL, a, b, &f));
    return f;
}

// Frees `op`.
static blues_source_t *applied(blues_operator_t *op, const blues_function_t *u) {
    blues_source_t *result = NULL;
    ASSERT_OK(blues_operator_apply(op, u, &result));
    blues_operator_free(op);
    return result;
}

static double density_at(const blues_source_t *source, double z) {
    double value = NAN;
    ASSERT_OK(blues_source_eval(source, 1, &z, &value));
    return value;
}

START_TEST(the_blues_function_gives_exactly_a_delta) {
    const double ks[] = {1e-3, 0.7, 1, 3, 1e3};
    const double k = ks[_i / 2];
    blues_problem_t *problem = NULL;
    blues_kernel_t *kernel = NULL;
    blues_function_t *b = NULL;
    ASSERT_OK((_i % 2 ? blues_problem_fisher : blues_problem_gradient_squared)(k, &problem));
    ASSERT_OK(blues_problem_kernel(problem, &kernel));
    ASSERT_OK(blues_kernel_function(kernel, &b));
    const blues_role_t roles[] = {BLUES_ROLE_NONLINEAR, BLUES_ROLE_LINEAR, BLUES_ROLE_RESIDUAL};
    for (size_t i = 0; i < COUNT(roles); i++) {
        blues_operator_t *op = NULL;
        ASSERT_OK(blues_problem_operator(problem, roles[i], &op));
        blues_source_t *result = applied(op, b);
        ck_assert_uint_eq(result->point_count, roles[i] != BLUES_ROLE_RESIDUAL);
        ck_assert(result->point_count == 0 ||
                  (result->points[0].z == 0 && result->points[0].mass.hi == 1));
        ck_assert(density_at(result, -k) == 0 && density_at(result, k) == 0);
        blues_source_free(result);
    }
    blues_function_free(b);
    blues_kernel_free(kernel);
    blues_problem_free(problem);
}
END_TEST

START_TEST(the_density_and_mass_are_those_of_the_formula) {
    // Each acts on a function with a jump at z = 2, and is read at z = 3.
    const double e = exp(-1);
    const struct {
        const char *op;
        const char *u;
        double mass;
        double density;
    } cases[] = {
        {"-u'' + u + u^3", "exp(-abs(z-2))", 2, e * e * e},
        {"u*u'^2*u''", "exp(-abs(z-2))", -2.0 / 3, pow(e, 4)},
        {"u^2*u'", "step(z-2)*exp(2-z)", 1.0 / 3, -e * e * e},
        {"u''''", "exp(-abs(z-2))*(1 + abs(z-2))", 4, -2 * e},
        {"-z*u'' + sin(u)", "exp(-abs(z-2))", 4, sin(e) - 3 * e},
        {"exp(20*u)*u'", "step(z-2)*exp(2-z)", expm1(20) / 20, -e * exp(20 * e)},
        {"u''/(1 + u'^2)", "exp(-abs(z-2))", -PI / 2, e / (1 + e * e)},
        {"u'' + step(z - 2.5)*u", "exp(-abs(z-2))", -2, 2 * e},
        {"u''", "exp(-abs(z-2)) + exp(-(z-3)^2)", -2, e - 2},
        {"u''", "1e-30*exp(-abs(z-2))", -2e-30, 1e-30 * e},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_function_t *u = function_of(cases[i].u, -INFINITY, INFINITY);
        blues_source_t *result = applied(parsed(cases[i].op), u);
        const double tolerance = u->form == BLUES_FORM_CLOSED ? 1e-13 : 1e-10;
        ck_assert_msg(result->point_count == 1 && result->points[0].z == 2, "%s", cases[i].op);
        ASSERT_CLOSE(result->points[0].mass.hi / cases[i].mass, 1, tolerance);
        ASSERT_CLOSE(density_at(result, 3) / cases[i].density, 1, tolerance);
        blues_source_free(result);
        blues_function_free(u);
    }
}
END_TEST

START_TEST(a_smooth_function_gives_no_point_mass_and_a_tail_that_decays) {
    const char *const cases[][2] = {
        {"u'' + sin(pi*u)", "(1 + tanh(z))/2"},
        {"u'' + u^2 - 0.1*u - 0.2*u", "0.3*(1 + tanh(z))/2"},
        {"u'''' + exp(u) - 1", "exp(-z^2)"},
        {"u'' + exp(-(z - 50)^2*1e8)", "exp(-abs(z))*(1 + abs(z))"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_function_t *u = function_of(cases[i][1], -INFINITY, INFINITY);
        blues_source_t *result = applied(parsed(cases[i][0]), u);
        ck_assert_msg(result->point_count == 0, "%s", cases[i][0]);
        ASSERT_OK(bl_source_require_decay(result, BL_LEFT));
        ASSERT_OK(bl_source_require_decay(result, BL_RIGHT));
        ASSERT_CLOSE(density_at(result, 50), i == 3, 1e-13);
        blues_source_free(result);
        blues_function_free(u);
    }
}
END_TEST

START_TEST(a_true_constant_is_kept_and_a_finite_domain_is_padded) {
    blues_function_t *u = function_of("1 + exp(-abs(z))", -INFINITY, INFINITY);
    blues_source_t *result = applied(parsed("log(u) + 1e-12"), u);
    ASSERT_CLOSE(density_at(result, INFINITY) / 1e-12, 1, 1e-3);
    blues_source_free(result);
    blues_function_free(u);

    u = function_of("sin(z)", 0, 1);
    result = applied(parsed("u'' + exp(u)"), u);
    ck_assert(result->point_count == 0 && density_at(result, -1) == 0 &&
              density_at(result, 2) == 0);
    ASSERT_CLOSE(density_at(result, 0.5), exp(sin(0.5)) - sin(0.5), 1e-14);
    blues_source_free(result);
    blues_function_free(u);
}
END_TEST

START_TEST(a_result_with_no_meaning_is_refused) {
    const struct {
        const char *op;
        blues_status_t status;
        const char *words;
    } cases[] = {
        {"u'''", BLUES_ERROR_UNSUPPORTED, "derivative 1 of the function jumps by -2 at z = 2"},
        {"u''^2", BLUES_ERROR_UNSUPPORTED, "not linear in derivative 2"},
        {"abs(u'')", BLUES_ERROR_UNSUPPORTED, "not linear in derivative 2"},
        {"(1 + step(z - 2))*u''", BLUES_ERROR_UNSUPPORTED, "jumps there from 1 to 2"},
        {"sqrt(u - 0.5)", BLUES_ERROR_NOT_FINITE, "z = "},
    };
    blues_function_t *u = function_of("exp(-abs(z - 2))", -INFINITY, INFINITY);
    blues_source_t *result = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_operator_t *op = parsed(cases[i].op);
        ASSERT_FAILS(blues_operator_apply(op, u, &result), cases[i].status, cases[i].words);
        blues_operator_free(op);
    }
    ASSERT_FAILS(blues_operator_apply(NULL, u, &result), BLUES_ERROR_ARGUMENT, "'op'");
    blues_function_free(u);
}
END_TEST

// -u'' / 3 + exp(u) - 1, whose last two terms cancel out of sight.
static blues_status_t hidden_terms(void *context, size_t n, const double *z, const double *u,
                                   double *out) {
    (void)context;
    (void)z;
    for (size_t i = 0; i < n; i++) {
        out[i] = -u[2 * n + i] / 3 + exp(u[i]) - 1;
    }
    return BLUES_OK;
}

START_TEST(a_callback_is_applied_and_its_highest_terms_can_cancel) {
    const blues_operator_vtable_t table = {.size = sizeof table, .eval = hidden_terms, .order = 2};
    blues_operator_t *n = NULL;
    blues_operator_t *linear = parsed("-u''/3 + u");
    blues_operator_t *r = NULL;
    ASSERT_OK(blues_operator_from_vtable(&table, &n));
    ASSERT_OK(bl_operator_combine(bl_dd_of(1), linear, bl_dd_of(-1), n, bl_dd_of(0), &r));
    blues_operator_free(linear);
    blues_function_t *u = function_of("exp(-abs(z))", -INFINITY, INFINITY);

    blues_source_t *result = applied(n, u);
    ck_assert_uint_eq(result->point_count, 1);
    ASSERT_CLOSE(result->points[0].mass.hi, 2.0 / 3, 1e-12);
    blues_source_free(result);

    result = applied(r, u);
    double mass = 0;
    ck_assert_uint_eq(result->point_count, 0);
    ASSERT_OK(blues_source_mass(result, &mass));
    // Twice the sum of 1 / (n n!) from n = 2.
    ASSERT_CLOSE(mass, -2 * 0.3179021514544039, 1e-13);
    blues_source_free(result);
    blues_function_free(u);
}
END_TEST

static blues_status_t apply_and_free(void *text) {
    blues_operator_t *op = NULL;
    blues_function_t *u = NULL;
    blues_source_t *result = NULL;
    blues_status_t status = blues_operator_parse(text, NULL, NULL, &op);
    status = status
                 ? status
                 : blues_function_parse("0.3 + exp(-abs(z))", NULL, NULL, -INFINITY, INFINITY, &u);
    status = status ? status : blues_operator_apply(op, u, &result);
    blues_operator_free(op);
    blues_function_free(u);
    blues_source_free(result);
    return status;
}

START_TEST(applying_survives_failed_allocations) {
    fail_each_allocation(apply_and_free, "u'' + u^2 - 0.1*u - 0.2*u");
    fail_each_allocation(apply_and_free, "u'' + step(z - 1)*sin(u)");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_blues_function_gives_exactly_a_delta, 0, 10);
    tcase_add_test(tests, the_density_and_mass_are_those_of_the_formula);
    tcase_add_test(tests, a_smooth_function_gives_no_point_mass_and_a_tail_that_decays);
    tcase_add_test(tests, a_true_constant_is_kept_and_a_finite_domain_is_padded);
    tcase_add_test(tests, a_result_with_no_meaning_is_refused);
    tcase_add_test(tests, a_callback_is_applied_and_its_highest_terms_can_cancel);
    tcase_add_test(tests, applying_survives_failed_allocations);
}
