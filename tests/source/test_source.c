#include "evaluate/formula.h"
#include "source/source.h"

static double density_at(const blues_source_t *source, double z) {
    ASSERT_CLOSE(blues_source_eval(source, 1, &z, &z), BLUES_OK, 0);
    return z;
}

static void check_moments(const blues_source_t *source, double mass, double centre) {
    double value = NAN;
    ASSERT_OK(blues_source_mass(source, &value));
    ASSERT_CLOSE(value, mass, 1e-14);
    ASSERT_OK(blues_source_centre(source, &value));
    ASSERT_CLOSE(value, centre, 1e-14);
}

static const double widths[] = {1e-9, 1e-4, 0.3, 7, 1e9};

START_TEST(closed_shapes_have_mass_one_to_thirty_digits) {
    const double width = widths[_i];
    blues_source_t *shapes[2];
    ASSERT_OK(blues_source_corner(width, &shapes[0]));
    ASSERT_OK(blues_source_step(width, &shapes[1]));
    ASSERT_CLOSE(density_at(shapes[0], -2 * width) * width, exp(-2) / 2, 1e-15);
    ASSERT_CLOSE(density_at(shapes[1], -width / 2) * width, 1, 1e-15);
    ASSERT_CLOSE(density_at(shapes[1], width / 2), 0, 0);
    for (size_t i = 0; i < COUNT(shapes); i++) {
        bl_dd mass;
        ASSERT_OK(bl_source_mass(shapes[i], &mass));
        ASSERT_CLOSE(bl_dd_sub(mass, bl_dd_of(1)).hi, 0, 1e-31);
        ck_assert_int_eq(shapes[i]->density->form, BLUES_FORM_CLOSED);
        blues_source_free(shapes[i]);
    }
}
END_TEST

START_TEST(the_gaussian_is_accurate_into_its_tails) {
    const double width = widths[_i];
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_gaussian(width, &source));
    for (int i = -1100; i <= 1100; i++) {
        const double z = width * i / 100;
        const double fall = bell(z, 0, width) / bell(0, 0, width);
        ASSERT_CLOSE((density_at(source, z) - bell(z, 0, width)) * width, 0,
                     fmin(1e-15, 1e-12 * pow(fall, 0.7)));
    }
    double mass = NAN;
    ASSERT_OK(blues_source_mass(source, &mass));
    ASSERT_CLOSE(mass, 1, 1e-15);
    ck_assert_uint_le(source->density->piece_count, 12);
    blues_source_free(source);
}
END_TEST

START_TEST(a_narrow_source_keeps_its_mass_when_moved) {
    blues_status_t (*const makers[])(double, blues_source_t **) = {
        blues_source_corner, blues_source_step, blues_source_gaussian};
    blues_source_t *source = NULL;
    blues_source_t *moved = NULL;
    ASSERT_OK(makers[_i](1e-4, &source));
    ASSERT_OK(blues_source_shift(source, 37, &moved));
    blues_source_free(source);
    check_moments(moved, 1, 37);
    blues_source_free(moved);
}
END_TEST

enum { STAGES = 7 };

// Ends with (3 delta(z - 2) + gaussian + delta(z)) / 5.
static blues_status_t compose(blues_source_t **s) {
    BL_TRY(blues_source_delta(&s[0]));
    BL_TRY(blues_source_shift(s[0], 2, &s[1]));
    BL_TRY(blues_source_scale(s[1], 3, &s[2]));
    BL_TRY(blues_source_gaussian(0.5, &s[3]));
    BL_TRY(blues_source_sum(s[2], s[3], &s[4]));
    BL_TRY(blues_source_sum(s[4], s[0], &s[5]));
    return blues_source_normalise(s[5], &s[6]);
}

static void free_all(blues_source_t **sources, size_t count) {
    for (size_t i = 0; i < count; i++) {
        blues_source_free(sources[i]);
    }
}

START_TEST(a_sum_that_overflows_is_refused) {
    blues_source_t *unit = NULL;
    blues_source_t *huge = NULL;
    blues_source_t *sum = NULL;
    ASSERT_OK(_i == 0 ? blues_source_step(1, &unit) : blues_source_delta(&unit));
    ASSERT_OK(blues_source_scale(unit, 1e308, &huge));
    ASSERT_FAILS(blues_source_sum(huge, huge, &sum), BLUES_ERROR_NOT_FINITE, "overflows");
    blues_source_free(unit);
    blues_source_free(huge);
}
END_TEST

START_TEST(sums_keep_densities_and_sorted_points) {
    blues_source_t *s[STAGES] = {0};
    ASSERT_OK(compose(s));
    const blues_source_t *sum = s[STAGES - 1];
    check_moments(sum, 1, 1.2);
    ASSERT_CLOSE(density_at(sum, 0.2), bell(0.2, 0, 0.5) / 5, 1e-15);
    size_t count = 0;
    double z = NAN;
    double mass = NAN;
    ASSERT_OK(blues_source_point_count(sum, &count));
    ck_assert_uint_eq(count, 2);
    ASSERT_OK(blues_source_point(sum, 1, &z, &mass));
    ASSERT_CLOSE(z, 2, 0);
    ASSERT_CLOSE(mass, 0.6, 1e-15);
    ASSERT_FAILS(blues_source_point(sum, 2, &z, &mass), BLUES_ERROR_ARGUMENT, "has 2 point");
    blues_source_t *nothing = NULL;
    ASSERT_OK(bl_source_combine(bl_dd_of(3), s[1], bl_dd_of(-1), s[2], &nothing));
    ck_assert_uint_eq(nothing->point_count, 0);
    blues_source_free(nothing);
    free_all(s, STAGES);
}
END_TEST

static blues_status_t compose_and_free(void *context) {
    (void)context;
    blues_source_t *s[STAGES] = {0};
    const blues_status_t status = compose(s);
    free_all(s, STAGES);
    return status;
}

START_TEST(composing_survives_failed_allocations) {
    fail_each_allocation(compose_and_free, NULL);
}
END_TEST

START_TEST(a_null_source_is_zero) {
    blues_source_t *s[3] = {0};
    ASSERT_OK(blues_source_shift(NULL, 1, &s[0]));
    ASSERT_OK(blues_source_scale(NULL, 2, &s[1]));
    ASSERT_OK(blues_source_sum(NULL, s[0], &s[2]));
    double value = NAN;
    for (size_t i = 0; i <= COUNT(s); i++) {
        const blues_source_t *zero = i < COUNT(s) ? s[i] : NULL;
        ASSERT_CLOSE(density_at(zero, 1), 0, 0);
        ASSERT_OK(blues_source_mass(zero, &value));
        ASSERT_CLOSE(value, 0, 0);
        ASSERT_FAILS(blues_source_centre(zero, &value), BLUES_ERROR_ARGUMENT, "mass is 0");
    }
    free_all(s, COUNT(s));
}
END_TEST

START_TEST(samples_are_joined_by_lines) {
    enum { MOST = 2000 };
    const size_t n = _i == 0 ? 5 : MOST;
    static double z[MOST];
    static double values[MOST];
    for (size_t i = 0; i < n; i++) {
        z[i] = 1 + 3 * pow((double)i / (double)(n - 1), 2);
        values[i] = 2 * z[i];
    }
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_samples(n, z, values, &source));
    check_moments(source, 15, 42.0 / 15);
    ASSERT_CLOSE(density_at(source, PI), 2 * PI, 1e-15);
    ASSERT_CLOSE(density_at(source, 0.99), 0, 0);
    ASSERT_CLOSE(density_at(source, 4.01), 0, 0);
    ck_assert_int_eq(source->density->form, _i == 0 ? BLUES_FORM_CLOSED : BLUES_FORM_CHEBYSHEV);
    blues_source_free(source);
}
END_TEST

START_TEST(bad_input_is_named) {
    const double good[] = {0, 1, 2};
    const double unsorted[] = {0, 2, 1};
    const double repeated[] = {0, 1, 1};
    const double holed[] = {0, NAN, 2};
    const blues_status_t bad = BLUES_ERROR_ARGUMENT;
    blues_source_t *s = NULL;
    ASSERT_FAILS(blues_source_samples(3, unsorted, good, &s), bad, "z[2] = 1 is below z[1]");
    ASSERT_FAILS(blues_source_samples(3, repeated, good, &s), bad, "z[2] repeats");
    ASSERT_FAILS(blues_source_samples(3, holed, good, &s), bad, "z[1] is nan");
    ASSERT_FAILS(blues_source_samples(3, good, holed, &s), bad, "values[1]");
    ASSERT_FAILS(blues_source_samples(1, good, good, &s), bad, "at least 2");
    ASSERT_FAILS(blues_source_samples(3, good, NULL, &s), bad, "'values' is NULL");
    ASSERT_FAILS(blues_source_corner(0, &s), bad, "decay length is 0");
    ASSERT_FAILS(blues_source_step(NAN, &s), bad, "width is nan");
    ASSERT_FAILS(blues_source_gaussian(1e-320, &s), bad, "delta");
    ASSERT_FAILS(blues_source_shift(NULL, INFINITY, &s), bad, "distance is inf");
    ASSERT_FAILS(blues_source_scale(NULL, NAN, &s), bad, "factor is nan");
    ASSERT_FAILS(blues_source_delta(NULL), bad, "'out' is NULL");
    ck_assert_ptr_null(s);
}
END_TEST

FORMULA(dipole, exp(-z *z) * z)
FORMULA(lorentzian, 1 / (1 + (z - 1) * (z - 1)))
FORMULA(squared_lorentzian, pow(lorentzian(z), 2))
FORMULA(plateau, 1 + tanh(z))

static blues_status_t from_formula(double (*at)(double), blues_source_t **out) {
    formula user = {at, 0};
    const blues_function_vtable_t vtable = vtable_of(&user);
    return blues_source_from_vtable(&vtable, out);
}

START_TEST(moments_that_do_not_exist_are_refused) {
    blues_source_t *s[4] = {0};
    double value = NAN;
    ASSERT_FAILS(from_formula(plateau, &s[0]), BLUES_ERROR_ARGUMENT, "+infinity, where it tends");
    ASSERT_OK(from_formula(dipole, &s[0]));
    ASSERT_FAILS(blues_source_normalise(s[0], &s[1]), BLUES_ERROR_ARGUMENT, "mass is 0");
    ASSERT_OK(from_formula(lorentzian, &s[2]));
    ASSERT_FAILS(blues_source_centre(s[2], &value), BLUES_ERROR_NOT_FINITE, "too slowly");
    ASSERT_OK(from_formula(squared_lorentzian, &s[3]));
    ASSERT_OK(blues_source_centre(s[3], &value));
    ASSERT_CLOSE(value, 1, 1e-11);
    free_all(s, COUNT(s));
}
END_TEST

START_TEST(a_function_on_an_interval_is_padded_with_zero) {
    blues_function_t *f = NULL;
    blues_source_t *source = NULL;
    ASSERT_OK(fit_formula(sin, 0, PI, &f));
    ASSERT_OK(blues_source_from_function(f, &source));
    blues_function_free(f);
    check_moments(source, 2, PI / 2);
    ASSERT_CLOSE(density_at(source, 4), 0, 0);
    blues_source_free(source);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, closed_shapes_have_mass_one_to_thirty_digits, 0, COUNT(widths));
    tcase_add_loop_test(tests, the_gaussian_is_accurate_into_its_tails, 0, COUNT(widths));
    tcase_add_loop_test(tests, a_narrow_source_keeps_its_mass_when_moved, 0, 3);
    tcase_add_loop_test(tests, a_sum_that_overflows_is_refused, 0, 2);
    tcase_add_test(tests, sums_keep_densities_and_sorted_points);
    tcase_add_test(tests, composing_survives_failed_allocations);
    tcase_add_test(tests, a_null_source_is_zero);
    tcase_add_loop_test(tests, samples_are_joined_by_lines, 0, 2);
    tcase_add_test(tests, bad_input_is_named);
    tcase_add_test(tests, moments_that_do_not_exist_are_refused);
    tcase_add_test(tests, a_function_on_an_interval_is_padded_with_zero);
}
