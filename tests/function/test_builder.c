// What the builder makes of terms, and the calls that read a function.
#include "shapes.h"

START_TEST(terms_are_merged_paired_and_anchored_where_they_are_largest) {
    const bl_term terms[] = {
        real_term(2, 1, 900, 3),
        {.coefficient = number(1, 2), .rate = number(-1, -5), .anchor = 1},
        real_term(0.5, 0, 0, 77),
        {.coefficient = number(3, 0), .rate = number(-1, 5), .anchor = 1},
        real_term(-0.5, 0, 0, -4),
        real_term(1, 0, -3, 0),
    };
    blues_function_t *f = from_terms(1, 3, COUNT(terms), terms);
    // Anchor, power, rate, frequency, cosine and sine.
    const double expected[][6] = {
        {1, 0, -3, 0, exp(-3), 0}, {1, 0, -1, 5, 4, 2}, {3, 1, 900, 0, 2, 0}};
    ck_assert_uint_eq(terms_on(f, 0), COUNT(expected));
    double got[6];
    int power = 0;
    for (size_t i = 0; i < COUNT(expected); i++) {
        ASSERT_OK(blues_function_term(f, 0, i, got, &power, got + 2, got + 3, got + 4, got + 5));
        got[1] = power;
        for (size_t k = 0; k < COUNT(got); k++) {
            ASSERT_CLOSE(got[k], expected[i][k], 1e-16);
        }
    }
    ASSERT_FAILS(blues_function_term(f, 0, 3, got, &power, got, got, got, got),
                 BLUES_ERROR_ARGUMENT, "no term 3");
    ASSERT_FAILS(blues_function_piece(f, 1, got, got), BLUES_ERROR_ARGUMENT, "no piece 1");
    ASSERT_FAILS(blues_function_domain(f, got, NULL), BLUES_ERROR_ARGUMENT, "'b' is NULL");
    ASSERT_OK(blues_function_domain(f, &got[0], &got[1]));
    ASSERT_OK(blues_function_piece(f, 0, &got[2], &got[3]));
    ck_assert(got[0] == 1 && got[1] == 3 && got[2] == 1 && got[3] == 3);
    blues_function_free(f);
}
END_TEST

START_TEST(nearly_equal_rates_and_thin_pieces_stay_closed_and_accurate) {
    for (int exponent = 1; exponent < 50; exponent++) {
        const double gap = ldexp(1, -exponent);
        const bl_term terms[] = {real_term(1 / gap, 0, -1, 5), real_term(-1 / gap, 0, -1 - gap, 5)};
        blues_function_t *tail = from_terms(5, INFINITY, 2, terms);
        ck_assert_int_eq(tail->form, BLUES_FORM_CLOSED);
        ASSERT_CLOSE(bl_function_decay(tail, BL_RIGHT), 1, gap > 1e-14 ? 0 : gap);
        for (int x = 0; x < 30; x++) {
            ASSERT_CLOSE(value_at(tail, 0, 5 + x), -exp(-x) * expm1(-gap * x) / gap, 1e-13);
        }
        const bl_term rise[] = {real_term(-1, 0, 0, 0), real_term(1, 0, 1, 0)};
        blues_function_t *thin = from_terms(0, gap, 2, rise);
        ck_assert_int_eq(thin->form, BLUES_FORM_CLOSED);
        ASSERT_RELATIVE(value_at(thin, 0, gap / 2), expm1(gap / 2), 2e-13);
        ASSERT_CLOSE(value_at(thin, 4, gap / 2), exp(gap / 2), 1e-14);
        blues_function_free(thin);
        blues_function_free(tail);
    }
}
END_TEST

enum { DEGREE = 40 };

// scale (1 - exp(-|z|))^40 exp(-|z|) on one side of 0, whose terms cancel to 14 digits.
static blues_status_t build_binomial(double side, double scale, blues_function_t **out) {
    bl_term terms[DEGREE + 1];
    double binomial = 1;
    for (int n = 0; n <= DEGREE; n++) {
        terms[n] = real_term(scale * binomial, 0, -side * (n + 1), 0);
        binomial = -binomial * (DEGREE - n) / (n + 1);
    }
    bl_builder builder;
    bl_builder_start(&builder, side > 0 ? 0 : -INFINITY);
    bl_builder_add_terms(&builder, side > 0 ? INFINITY : 0, COUNT(terms), terms);
    return bl_builder_finish(&builder, 0, out);
}

START_TEST(terms_that_cancel_become_chebyshev_pieces_and_a_short_tail) {
    const double side = _i % 2 == 0 ? 1 : -1;
    const double scale = _i < 2 ? 128 : 0x1p-300;
    blues_function_t *f = NULL;
    ASSERT_OK(build_binomial(side, scale, &f));
    blues_form_t form = BLUES_FORM_CLOSED;
    size_t count = 0;
    ASSERT_OK(blues_function_form(f, &form));
    ck_assert_int_eq(form, BLUES_FORM_CHEBYSHEV);
    ASSERT_FAILS(blues_function_term_count(f, 0, &count), BLUES_ERROR_NO_CLOSED_FORM, "Chebyshev");
    ASSERT_OK(blues_function_piece_count(f, &count));
    ck_assert_uint_le(count, 16);
    ck_assert_uint_le(f->pieces[side > 0 ? count - 1 : 0].term_count, 20);
    double estimate = 0;
    ASSERT_OK(blues_function_error_estimate(f, &estimate));
    ck_assert(estimate > 0 && estimate < 1e-13);
    for (int i = 0; i < 400; i++) {
        const double x = i / 8.0;
        const double exact = (double)(powl(-expm1l(-x), DEGREE) * expl(-x));
        const double error = value_at(f, 0, side * x) / scale - exact;
        ASSERT_CLOSE(error / (x < 4 ? 0.01 : exact), 0, 1e-13);
    }
    ASSERT_RELATIVE(integral_of(f), scale / (DEGREE + 1), 1e-14);
    blues_function_free(f);
}
END_TEST

static blues_status_t build_and_free(void *context) {
    (void)context;
    blues_function_t *f = NULL;
    const blues_status_t status = build_binomial(1, 1, &f);
    blues_function_free(f);
    return status;
}

START_TEST(the_builder_keeps_its_first_failure) {
    fail_each_allocation(build_and_free, NULL);
    blues_function_t *f = NULL;
    bl_builder builder;
    bl_builder_start(&builder, 0);
    bl_builder_add_series(&builder, 1, 1, &(double){NAN});
    bl_builder_add_terms(&builder, -1, 0, NULL);
    ASSERT_FAILS(bl_builder_finish(&builder, 0, &f), BLUES_ERROR_NOT_FINITE, "overflows");
    bl_builder_start(&builder, 0);
    const bl_term growing = real_term(1, 0, 1, 0);
    bl_builder_add_terms(&builder, 1000, 1, &growing);
    ASSERT_FAILS(bl_builder_finish(&builder, 0, &f), BLUES_ERROR_NOT_FINITE, "overflows");
    ASSERT_FAILS(bl_function_constant(bl_dd_of(1), 2, 1, &f), BLUES_ERROR_ARGUMENT, "from 2 to 1");
    ASSERT_FAILS(bl_function_constant(bl_dd_of(1), 2, 2, &f), BLUES_ERROR_ARGUMENT, "single point");
    ck_assert_ptr_null(f);
}
END_TEST

START_TEST(limits_follow_the_ruling_terms) {
    const bl_term line[] = {real_term(4, 0, 0, 0),
                            real_term(3, 1, 0, 0),
                            real_term(1, 2, 2, 0),
                            {.coefficient = number(1, 0), .rate = number(0, 2)}};
    blues_function_t *f = from_terms(-INFINITY, INFINITY, 3, line);
    ck_assert(bl_function_limit(f, 0, BL_LEFT) == -INFINITY);
    ASSERT_CLOSE(bl_function_limit(f, 1, BL_LEFT), 3, 0);
    ASSERT_CLOSE(bl_function_limit(f, 2, BL_LEFT), 0, 0);
    ck_assert(bl_function_limit(f, 2, BL_RIGHT) == INFINITY);
    ASSERT_CLOSE(bl_function_decay(f, BL_LEFT), 0, 0);
    ASSERT_CLOSE(bl_function_decay(f, BL_RIGHT), -2, 0);
    blues_function_free(f);
    f = from_terms(-INFINITY, 0, 4, line);
    ck_assert(bl_function_limit(f, 0, BL_LEFT) == -INFINITY);
    ck_assert(isnan(bl_function_limit(f, 1, BL_LEFT)));
    ck_assert(bl_function_decay(f, BL_RIGHT) == INFINITY);
    blues_function_free(f);
}
END_TEST

START_TEST(jets_of_both_forms_lie_within_their_noise) {
    const bl_term term = real_term(1, 2, -3, 0);
    blues_function_t *half = from_terms(0, INFINITY, 1, &term);
    blues_function_t *forms[2] = {NULL, NULL};
    ASSERT_OK(bl_function_on_line(half, &forms[0]));
    forms[1] = in_chebyshev_form(forms[0], 4);
    ck_assert_uint_eq(bl_function_find(forms[0], 0), 1);
    ck_assert_uint_eq(bl_function_find(forms[0], -INFINITY), 0);
    ASSERT_CLOSE(bl_piece_bound(forms[0], 1), 4 * exp(-2) / 9, 1e-15);
    const double z = 0.5;
    const double exact[] = {z * z, 2 * z - 3 * z * z, 2 - 12 * z + 9 * z * z};
    for (int form = 0; form < 2; form++) {
        bl_dd jet[3];
        double noise[3];
        bl_piece_jet(forms[form], bl_function_find(forms[form], z), z, 2, jet, noise);
        for (int j = 0; j < 3; j++) {
            ASSERT_CLOSE(jet[j].hi, exact[j] * exp(-3 * z), noise[j]);
            ASSERT_CLOSE(noise[j], 0, 1e-9);
        }
        blues_function_free(forms[form]);
    }
    blues_function_free(half);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, terms_are_merged_paired_and_anchored_where_they_are_largest);
    tcase_add_test(tests, nearly_equal_rates_and_thin_pieces_stay_closed_and_accurate);
    tcase_add_loop_test(tests, terms_that_cancel_become_chebyshev_pieces_and_a_short_tail, 0, 4);
    tcase_add_test(tests, the_builder_keeps_its_first_failure);
    tcase_add_test(tests, limits_follow_the_ruling_terms);
    tcase_add_test(tests, jets_of_both_forms_lie_within_their_noise);
}
