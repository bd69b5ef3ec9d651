// Composition, and the caller's own operators.
#include "helpers.h"

// A callback that evaluates another operator, and so hides what it is.
typedef struct {
    blues_operator_t *inner;
    blues_status_t status;
    int destroyed;
} disguise;

static blues_status_t disguised_eval(void *context, size_t n, const double *z, const double *u,
                                     double *out) {
    BL_ENTER();
    const disguise *d = context;
    return d->status != BLUES_OK ? d->status : bl_operator_eval(d->inner, n, z, u, out, NULL);
}

static blues_status_t disguised_jacobian(void *context, size_t n, const double *z, const double *u,
                                         double *out) {
    BL_ENTER();
    const disguise *d = context;
    return d->status != BLUES_OK ? d->status : bl_operator_eval(d->inner, n, z, u, NULL, out);
}

static void count_destruction(void *context) {
    ((disguise *)context)->destroyed++;
}

static blues_operator_vtable_t table_for(disguise *d, int degree) {
    return (blues_operator_vtable_t){.size = sizeof(blues_operator_vtable_t),
                                     .context = d,
                                     .destroy = count_destruction,
                                     .eval = disguised_eval,
                                     .order = d->inner->order,
                                     .degree = degree};
}

static blues_operator_t *disguised(disguise *d, int degree) {
    const blues_operator_vtable_t table = table_for(d, degree);
    blues_operator_t *op = NULL;
    ASSERT_OK(blues_operator_from_vtable(&table, &op));
    return op;
}

// k ((k u^2 / 2 - (k + 1/k) u - u')' + u^2 - u), through every way of composing.
static blues_status_t compose_fisher(void *result) {
    const double k = 2;
    blues_operator_t *p[13] = {0};
    blues_status_t s = blues_operator_identity(&p[0]);
    s = s ? s : blues_operator_constant(-(k + 1 / k), &p[1]);
    s = s ? s : blues_operator_sum(p[0], p[1], &p[2]);
    s = s ? s : blues_operator_product(p[2], p[0], &p[3]);
    s = s ? s : blues_operator_scale(p[0], -1, &p[4]);
    s = s ? s : blues_operator_derivative(p[4], 1, &p[5]);
    s = s ? s : blues_operator_sum(p[3], p[5], &p[6]);
    s = s ? s : blues_operator_derivative(p[6], 1, &p[7]);
    s = s ? s : blues_operator_product(p[0], p[0], &p[8]);
    s = s ? s : blues_operator_sum(p[8], p[4], &p[9]);
    s = s ? s : blues_operator_sum(p[7], p[9], &p[10]);
    s = s ? s : blues_operator_derivative(p[10], 0, &p[11]);
    s = s ? s : blues_operator_scale(p[11], k, result ? result : &p[12]);
    for (size_t i = 0; i < COUNT(p); i++) {
        blues_operator_free(p[i]);
    }
    return s;
}

START_TEST(composed_fisher_is_the_built_in_one) {
    blues_operator_t *built_in = built_in_fisher(2, BLUES_ROLE_NONLINEAR);
    blues_operator_t *composed = NULL;
    ASSERT_OK(compose_fisher(&composed));
    assert_same_polynomial(composed, built_in, 1e-30);
    ASSERT_CLOSE(value_at(composed, 0, (double[]){2, 3, 5}), 3, 1e-15);
    blues_operator_free(built_in);
    blues_operator_free(composed);
    fail_each_allocation(compose_fisher, NULL);
}
END_TEST

START_TEST(derivatives_follow_the_chain_rule_and_know_their_limits) {
    blues_operator_t *op = parsed("z*sin(u)");
    blues_operator_t *out = NULL;
    ASSERT_OK(blues_operator_derivative(op, 2, &out));
    ASSERT_CLOSE(value_at(out, 0.5, (double[]){2, 3, 5}), 8.5 * cos(2) - 4.5 * sin(2), 1e-15);
    blues_operator_free(op);
    ASSERT_FAILS(blues_operator_derivative(out, 3, &op), BLUES_ERROR_ARGUMENT, "give 0 to 2");
    ASSERT_FAILS(blues_operator_derivative(out, -1, &op), BLUES_ERROR_ARGUMENT, "is -1");
    ASSERT_FAILS(blues_operator_scale(out, NAN, &op), BLUES_ERROR_ARGUMENT, "factor");
    ASSERT_FAILS(blues_operator_sum(out, NULL, &op), BLUES_ERROR_ARGUMENT, "'second'");
    blues_operator_free(out);

    disguise d = {.inner = parsed("abs(z)*u")};
    ASSERT_FAILS(blues_operator_derivative(d.inner, 2, &out), BLUES_ERROR_UNSUPPORTED, "jump");
    op = disguised(&d, 0);
    ASSERT_FAILS(blues_operator_derivative(op, 1, &out), BLUES_ERROR_UNSUPPORTED, "degree");
    blues_operator_free(op);
    blues_operator_free(d.inner);
}
END_TEST

static const struct {
    const char *text;
    int degree;
    double tolerance;
} POLYNOMIALS[] = {
    {FISHER_TEXT, 2, 1e-15},
    {FISHER_TEXT, 8, 1e-13},
    {"-0.3*u'' + u/7 + 0.1", 1, 1e-15},
    {"1e-9*u'' + u + 1e-12*u^3 + 1e7*u*u'", 3, 1e-14},
    {"u''''/3 + 0.7*u^8 - u*u'*u''*u'''*u''''/9", 8, 1e-11},
    {"(0.3 + u)^3 - 0.1*u''", 4, 1e-13},
};

START_TEST(a_polynomial_callback_gives_up_its_coefficients) {
    disguise d = {.inner = parsed(POLYNOMIALS[_i].text)};
    blues_operator_t *op = disguised(&d, POLYNOMIALS[_i].degree);
    assert_same_polynomial(op, d.inner, POLYNOMIALS[_i].tolerance);
    ck_assert(op->autonomous && !op->has_differences);
    blues_operator_free(op);
    blues_operator_free(d.inner);
}
END_TEST

START_TEST(a_polynomial_callback_composes_in_closed_form) {
    disguise d = {.inner = parsed("u^2/2 - u'")};
    blues_operator_vtable_t table = table_for(&d, 2);
    table.order = 3;
    blues_operator_t *op = NULL;
    blues_operator_t *slope = NULL;
    blues_operator_t *sum = NULL;
    blues_operator_t *expected = parsed("u*u' - u'' + u^2/2 - u'");
    ASSERT_OK(blues_operator_from_vtable(&table, &op));
    ck_assert_int_eq(op->order, 1);
    ASSERT_OK(blues_operator_derivative(op, 1, &slope));
    ASSERT_OK(blues_operator_sum(op, slope, &sum));
    assert_same_polynomial(sum, expected, 1e-15);
    ASSERT_CLOSE(value_at(sum, 0, (double[]){2, 3, 5}), 0, 1e-15);
    blues_operator_t *all[] = {op, slope, sum, expected, d.inner};
    for (size_t i = 0; i < COUNT(all); i++) {
        blues_operator_free(all[i]);
    }
}
END_TEST

START_TEST(a_false_degree_is_refused) {
    const char *const texts[] = {"u'' + u^3", "u'' + sin(u)", "u'' + z*u",        "u*abs(u)",
                                 "1/u",       "u + 1e-9*u^3", "u + step(z - 1e4)"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        disguise d = {.inner = parsed(texts[i])};
        blues_operator_vtable_t table = table_for(&d, 2);
        table.breakpoint_count = 1;
        table.breakpoints = &(double){1e4};
        blues_operator_t *op = NULL;
        ASSERT_FAILS(blues_operator_from_vtable(&table, &op), BLUES_ERROR_ARGUMENT,
                     "not a polynomial of degree 2");
        ck_assert_int_eq(d.destroyed, 1);
        blues_operator_free(d.inner);
    }
}
END_TEST

static const struct {
    const char *text;
    double u;
    double slope;
    double tolerance;
} SLOPES[] = {
    {"exp(u)", 1, 2.718281828459045, 1e-12},
    {"sin(u)", 1e6, 0.9367521275331447, 1e-12},
    {"u^3", 1e8, 3e16, 1e-12},
    {"tanh(1e6*u)", 0, 1e6, 1e-12},
    {"u/(1e-6 + u)", 1e-6, 2.5e5, 1e-11},
    {"1e-9*u' + exp(u)", 0.3, 1e-9, 1e-12},
    {"sqrt(u)", 1e-20, 5e9, 1e-12},
    {"log(1 - u)", 1 - 0x1p-20, -0x1p20, 1e-12},
    {"u + u^1.5", 0, 1, 1e-4},
};

START_TEST(differences_choose_their_step) {
    disguise d = {.inner = parsed(SLOPES[_i].text)};
    blues_operator_t *op = disguised(&d, 0);
    const double u[] = {SLOPES[_i].u, SLOPES[_i].u};
    double slopes[2];
    ASSERT_OK(bl_operator_eval(op, 1, &(double){0}, u, NULL, slopes));
    ASSERT_CLOSE(slopes[op->order] / SLOPES[_i].slope, 1, SLOPES[_i].tolerance);
    blues_operator_free(op);
    blues_operator_free(d.inner);
}
END_TEST

START_TEST(a_composed_callback_has_the_right_jacobian_and_lifetime) {
    enum { N = 301 };
    disguise d = {.inner = parsed("z*u' + exp(u)")};
    blues_operator_vtable_t table = table_for(&d, 0);
    table.jacobian = _i ? disguised_jacobian : NULL;
    blues_operator_t *callback = NULL;
    blues_operator_t *factor = parsed("u''");
    blues_operator_t *op = NULL;
    ASSERT_OK(blues_operator_from_vtable(&table, &callback));
    ASSERT_OK(blues_operator_product(callback, factor, &op));
    blues_operator_free(callback);
    blues_operator_free(factor);
    ck_assert(d.destroyed == 0 && op->has_callback && op->has_differences == !_i);

    static double in[4][N];
    static double out[4][N];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof in / sizeof **in; i++) {
        in[i / N][i % N] = random_between(&seed, -1, 1);
    }
    ASSERT_OK(bl_operator_eval(op, N, in[0], (double *)&in + N, out[0], (double *)&out + N));
    for (size_t i = 0; i < N; i++) {
        const double inner = in[0][i] * in[2][i] + exp(in[1][i]);
        ASSERT_CLOSE(out[0][i], inner * in[3][i], 1e-15);
        ASSERT_CLOSE(out[1][i], exp(in[1][i]) * in[3][i], _i ? 1e-15 : 1e-12);
        ASSERT_CLOSE(out[2][i], in[0][i] * in[3][i], _i ? 1e-15 : 1e-12);
        ASSERT_CLOSE(out[3][i], inner, 1e-15);
    }
    d.status = BLUES_ERROR_LIMIT;
    ASSERT_FAILS(bl_operator_eval(op, 2, (double[]){4, -3}, in[1], NULL, out[1]),
                 BLUES_ERROR_CALLBACK, "returned status 9");
    ck_assert_ptr_nonnull(strstr(blues_error_message(), "z from -3 to 4"));
    blues_operator_free(op);
    ck_assert_int_eq(d.destroyed, 1);
    blues_operator_free(d.inner);
}
END_TEST

START_TEST(a_bad_table_is_refused_and_its_context_destroyed) {
    disguise d = {.inner = parsed("u")};
    blues_operator_vtable_t bad[5];
    const char *const words[] = {"eval is NULL", "order is 5", "degree is 9", "are NULL", "is nan"};
    for (size_t i = 0; i < COUNT(bad); i++) {
        bad[i] = table_for(&d, 0);
    }
    bad[0].eval = NULL;
    bad[1].order = 5;
    bad[2].degree = 9;
    bad[3].breakpoint_count = bad[4].breakpoint_count = 1;
    bad[4].breakpoints = &(double){NAN};
    blues_operator_t *op = NULL;
    for (size_t i = 0; i < COUNT(bad); i++) {
        ASSERT_FAILS(blues_operator_from_vtable(&bad[i], &op), BLUES_ERROR_ARGUMENT, words[i]);
        ck_assert_int_eq(d.destroyed, (int)i + 1);
    }
    struct {
        blues_operator_vtable_t table;
        size_t later;
    } grown = {table_for(&d, 0), 0};
    d.destroyed = 0;
    ASSERT_FAILS(blues_operator_from_vtable(&grown.table, NULL), BLUES_ERROR_ARGUMENT, "'out'");
    grown.table.size = sizeof grown;
    ASSERT_OK(blues_operator_from_vtable(&grown.table, &op));
    blues_operator_free(op);
    grown.table.size = sizeof grown.table - 1;
    ASSERT_FAILS(blues_operator_from_vtable(&grown.table, &op), BLUES_ERROR_ARGUMENT, "size");
    ck_assert_int_eq(d.destroyed, 2);
    blues_operator_free(d.inner);
}
END_TEST

static blues_status_t adopt_and_square(void *inner) {
    disguise d = {.inner = inner};
    blues_operator_vtable_t table = table_for(&d, 2);
    table.breakpoint_count = 1;
    table.breakpoints = &(double){1};
    blues_operator_t *op = NULL;
    blues_operator_t *square = NULL;
    blues_status_t status = blues_operator_from_vtable(&table, &op);
    status = status ? status : blues_operator_product(op, op, &square);
    blues_operator_free(op);
    blues_operator_free(square);
    return d.destroyed == 1 ? status : BLUES_ERROR_CALLBACK;
}

START_TEST(a_callback_survives_failed_allocations) {
    blues_operator_t *inner = parsed(FISHER_TEXT);
    fail_each_allocation(adopt_and_square, inner);
    blues_operator_free(inner);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, composed_fisher_is_the_built_in_one);
    tcase_add_test(tests, derivatives_follow_the_chain_rule_and_know_their_limits);
    tcase_add_loop_test(tests, a_polynomial_callback_gives_up_its_coefficients, 0,
                        COUNT(POLYNOMIALS));
    tcase_add_test(tests, a_polynomial_callback_composes_in_closed_form);
    tcase_add_test(tests, a_false_degree_is_refused);
    tcase_add_loop_test(tests, differences_choose_their_step, 0, COUNT(SLOPES));
    tcase_add_loop_test(tests, a_composed_callback_has_the_right_jacobian_and_lifetime, 0, 2);
    tcase_add_test(tests, a_bad_table_is_refused_and_its_context_destroyed);
    tcase_add_test(tests, a_callback_survives_failed_allocations);
}
