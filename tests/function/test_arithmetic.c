// Sums, products, polynomials, shifts and integrals.
#include "shapes.h"

static const bl_dd ONE = {1, 0};
static const bl_dd ZERO = {0, 0};
static const bl_monomial SQUARE = {{1, 0}, {2}};

// Oscillating and steep terms that are largest at opposite ends of [0, 2], and 0 outside it.
static blues_function_t *wave(void) {
    const bl_term terms[] = {{.coefficient = number(1, 0), .rate = number(-1, 7)},
                             real_term(3, 1, 0, 0),
                             real_term(2, 0, 40, 2),
                             real_term(-1, 1, -40, 0)};
    blues_function_t *inside = from_terms(0, 2, COUNT(terms), terms);
    blues_function_t *f = NULL;
    ASSERT_OK(bl_function_on(inside, -INFINITY, INFINITY, &f));
    blues_function_free(inside);
    return f;
}

static double wave_at(double z) {
    return z < 0 || z >= 2
               ? 0
               : exp(-z) * cos(7 * z) + 3 * z + 2 * exp(40 * (z - 2)) - z * exp(-40 * z);
}

static double wave_slope_at(double z) {
    return z < 0 || z >= 2 ? 0
                           : -exp(-z) * (cos(7 * z) + 7 * sin(7 * z)) + 3 + 80 * exp(40 * (z - 2)) -
                                 (1 - 40 * z) * exp(-40 * z);
}

static blues_function_t *in_form(blues_function_t *closed, bool chebyshev) {
    if (!chebyshev) {
        return closed;
    }
    blues_function_t *f = in_chebyshev_form(closed, 1);
    blues_function_free(closed);
    return f;
}

START_TEST(arithmetic_agrees_with_values_in_every_mix_of_forms) {
    blues_function_t *f = in_form(wave(), _i % 2 != 0);
    blues_function_t *g = in_form(corner(0.5), _i > 1);
    const bl_monomial monomials[] = {{{2, 0}, {0}}, {{-1, 0}, {3}}, {{0.25, 0}, {1, 1}}};
    blues_function_t *results[5];
    ASSERT_OK(bl_function_combine(bl_dd_of(2), f, bl_dd_of(-3), g, ONE, &results[0]));
    ASSERT_OK(bl_function_polynomial(g, 1, &SQUARE, &results[1]));
    ASSERT_OK(bl_function_polynomial(f, 1, &SQUARE, &results[2]));
    ASSERT_OK(bl_function_polynomial(f, COUNT(monomials), monomials, &results[3]));
    ASSERT_OK(bl_function_join(g, 0.75, f, &results[4]));
    for (int i = -100; i < 200; i++) {
        const double z = i / 64.0;
        const double x = wave_at(z);
        const double y = exp(-2 * fabs(z));
        ASSERT_CLOSE(value_at(results[0], 0, z), 2 * x - 3 * y + 1, 1e-14);
        ASSERT_CLOSE(value_at(results[1], 0, z), y * y, 1e-14);
        ASSERT_CLOSE(value_at(results[2], 0, z), x * x, 1e-14);
        ASSERT_CLOSE(value_at(results[3], 0, z), 2 - x * x * x + x * wave_slope_at(z) / 4, 1e-13);
        ASSERT_CLOSE(value_at(results[4], 0, z), z < 0.75 ? y : x, 1e-14);
    }
    for (size_t i = 0; i < COUNT(results); i++) {
        ck_assert(_i > 0 || results[i]->form == BLUES_FORM_CLOSED);
        blues_function_free(results[i]);
    }
    blues_function_free(f);
    blues_function_free(g);
}
END_TEST

START_TEST(a_high_power_goes_on_in_chebyshev_form) {
    const bl_term terms[] = {real_term(1, 0, 0, 0), real_term(-3, 0, -1, 0),
                             real_term(2, 0, -1.7, 0)};
    blues_function_t *f = from_terms(0, INFINITY, COUNT(terms), terms);
    for (int degree = 2; degree <= 128; degree *= 2) {
        blues_function_t *power = NULL;
        ASSERT_OK(bl_function_polynomial(f, 1, &(bl_monomial){{1, 0}, {degree}}, &power));
        ck_assert_uint_le(power->piece_count, 30);
        for (int i = 0; i < 200; i++) {
            const long double z = i / 4.0;
            const long double exact = powl(1 - 3 * expl(-z) + 2 * expl(-1.7 * z), degree);
            ASSERT_CLOSE(value_at(power, 0, (double)z), (double)exact, 1e-13);
        }
        blues_function_free(power);
    }
    blues_function_free(f);
}
END_TEST

START_TEST(series_cube_at_any_scale) {
    // exp(-x) (1 - exp(-x / 8))^4 cancels, so it is held as a long series, whose coefficients
    // cannot be cubed in doubles when x = z / scale for a scale far from 1.
    const double scale = ldexp(1, 4 * _i - 28);
    const double binomials[] = {1, -4, 6, -4, 1};
    bl_term terms[COUNT(binomials)];
    for (int n = 0; n < (int)COUNT(terms); n++) {
        terms[n] = real_term(binomials[n], 0, -(1 + n / 8.0) / scale, 0);
    }
    for (int finite = 0; finite < 2; finite++) {
        blues_function_t *f = from_terms(0, finite ? 8 * scale : INFINITY, COUNT(terms), terms);
        blues_function_t *cube = NULL;
        blues_function_t *square = NULL;
        ASSERT_OK(bl_function_polynomial(f, 1, &SQUARE, &square));
        ASSERT_OK(bl_function_polynomial(f, 1, &(bl_monomial){{1, 0}, {3}}, &cube));
        for (int i = 0; i < 64; i++) {
            const double x = i / 8.0;
            const double exact = exp(-3 * x) * pow(expm1(-x / 8), 12);
            ASSERT_CLOSE(1e9 * value_at(cube, 0, x * scale), 1e9 * exact, 1e-13);
            ASSERT_CLOSE(1e6 * value_at(square, 0, x * scale),
                         1e6 * exp(-2 * x) * pow(expm1(-x / 8), 8), 1e-13);
        }
        blues_function_free(cube);
        blues_function_free(square);
        blues_function_free(f);
    }
}
END_TEST

START_TEST(a_plateau_that_solves_a_rounded_polynomial_gives_zero) {
    // u (1 - u) (u - a), multiplied out in doubles, of 1 - exp(z).
    const double a = 0.1;
    const bl_monomial cubic[] = {{{-1, 0}, {3}}, {{1 + a, 0}, {2}}, {{-a, 0}, {1}}};
    const bl_term terms[] = {real_term(1, 0, 0, 0), real_term(-1, 0, 1, 0)};
    blues_function_t *u = from_terms(-INFINITY, 0, COUNT(terms), terms);
    blues_function_t *reaction = NULL;
    ASSERT_OK(bl_function_polynomial(u, COUNT(cubic), cubic, &reaction));
    ASSERT_CLOSE(integral_of(reaction), 1.0 / 3 - a / 2, 1e-15);
    blues_function_free(reaction);
    blues_function_free(u);
}
END_TEST

START_TEST(a_chebyshev_plateau_keeps_the_relative_accuracy_of_what_vanishes_on_it) {
    const bl_monomial square[] = {{{1, 0}, {0}}, {{-2, 0}, {1}}, {{1, 0}, {2}}};
    bl_builder builder;
    bl_builder_start(&builder, -1);
    bl_builder_add_series(&builder, 1, 2, (double[]){1 - 0x1p-40, 1e-13});
    blues_function_t *u = NULL;
    blues_function_t *result = NULL;
    ASSERT_OK(bl_builder_finish(&builder, 0, &u));
    ASSERT_OK(bl_function_polynomial(u, COUNT(square), square, &result));
    ASSERT_RELATIVE(value_at(result, 0, 0.5), pow(0x1p-40 - 0.5e-13, 2), 1e-14);
    blues_function_free(result);
    blues_function_free(u);
}
END_TEST

START_TEST(a_shift_keeps_the_mass_where_edges_round) {
    blues_function_t *narrow = in_form(step(1e-9), _i != 0);
    blues_function_t *wide = in_form(wave(), _i != 0);
    blues_function_t *moved = NULL;
    ASSERT_OK(bl_function_shift(narrow, 1e6, &moved));
    ASSERT_CLOSE(integral_of(moved), 1, 1e-15);
    blues_function_free(moved);
    ASSERT_FAILS(bl_function_shift(narrow, 1e9, &moved), BLUES_ERROR_PRECISION, "too narrow");
    // Here the narrow step is only a trace, which its neighbour takes over.
    blues_function_t *sum = NULL;
    ASSERT_OK(bl_function_combine(ONE, wide, bl_dd_of(1e-8), narrow, ZERO, &sum));
    ASSERT_OK(bl_function_shift(sum, 0x1p30 - 1.1, &moved));
    ASSERT_CLOSE(integral_of(moved), integral_of(wide) + 1e-8, 1e-15);
    ASSERT_CLOSE(value_at(moved, 0, 0x1p30), wave_at(1.1), 2e-6);
    blues_function_free(moved);
    blues_function_free(sum);
    blues_function_free(wide);
    blues_function_free(narrow);
}
END_TEST

START_TEST(integrals_over_any_range) {
    blues_function_t *centred = in_form(corner(2), _i != 0);
    blues_function_t *f = NULL;
    ASSERT_OK(bl_function_shift(centred, 37, &f));
    bl_dd moment = ZERO;
    ASSERT_OK(bl_function_moment(f, 1, 30, -INFINITY, INFINITY, &moment));
    ASSERT_CLOSE(moment.hi, 7, 1e-15);
    ASSERT_OK(bl_function_moment(f, 1, 37, 37, 40, &moment));
    ASSERT_CLOSE(moment.hi, 1 - 2.5 * exp(-1.5), 1e-15);
    double integral = 0;
    ASSERT_OK(blues_function_integral(f, INFINITY, 36.5, &integral));
    ASSERT_CLOSE(integral, exp(-0.25) / 2 - 1, 1e-15);
    ASSERT_OK(blues_function_integral(f, 37.5, 37.5 + 0x1p-40, &integral));
    ASSERT_RELATIVE(integral, -exp(-0.25) * expm1(-0x1p-41) / 2, 1e-15);
    ASSERT_OK(blues_function_integral(f, INFINITY, INFINITY, &integral));
    ASSERT_CLOSE(integral, 0, 0);
    ASSERT_FAILS(blues_function_integral(f, NAN, 1, &integral), BLUES_ERROR_ARGUMENT, "a is nan");
    blues_function_t *u = front_of(1, f);
    ASSERT_FAILS(blues_function_integral(u, -INFINITY, 0, &integral), BLUES_ERROR_NOT_FINITE,
                 "-infinity");
    blues_function_free(u);
    blues_function_free(f);
    blues_function_free(centred);
}
END_TEST

START_TEST(domains_must_overlap) {
    blues_function_t *f = NULL;
    blues_function_t *g = NULL;
    blues_function_t *sum = NULL;
    ASSERT_OK(bl_function_constant(ONE, 0, 1, &f));
    ASSERT_OK(bl_function_constant(ONE, 1, 2, &g));
    ASSERT_FAILS(bl_function_combine(ONE, f, ONE, g, ZERO, &sum), BLUES_ERROR_ARGUMENT,
                 "share no interval");
    double integral = 0;
    ASSERT_FAILS(blues_function_integral(f, 0, 2, &integral), BLUES_ERROR_ARGUMENT,
                 "domain [0, 1]");
    blues_function_free(f);
    blues_function_free(g);
}
END_TEST

// (f^2)^2, shifted, and its first moment on a thin range.
static blues_status_t work_through(void *f) {
    blues_function_t *steps[3] = {NULL, NULL, NULL};
    bl_dd moment = ZERO;
    blues_status_t status = bl_function_polynomial(f, 1, &SQUARE, &steps[0]);
    if (status == BLUES_OK) {
        status = bl_function_polynomial(steps[0], 1, &(bl_monomial){{1, 0}, {2}}, &steps[1]);
    }
    if (status == BLUES_OK) {
        status = bl_function_shift(steps[1], 0.1, &steps[2]);
    }
    if (status == BLUES_OK) {
        status = bl_function_moment(steps[2], 1, 0, 1, 1.001, &moment);
    }
    for (size_t i = 0; i < COUNT(steps); i++) {
        blues_function_free(steps[i]);
    }
    return status;
}

START_TEST(arithmetic_survives_failed_allocations) {
    blues_function_t *f = in_form(wave(), _i != 0);
    fail_each_allocation(work_through, f);
    blues_function_free(f);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, arithmetic_agrees_with_values_in_every_mix_of_forms, 0, 4);
    tcase_add_test(tests, a_high_power_goes_on_in_chebyshev_form);
    tcase_add_loop_test(tests, series_cube_at_any_scale, 0, 15);
    tcase_add_test(tests, a_plateau_that_solves_a_rounded_polynomial_gives_zero);
    tcase_add_test(tests, a_chebyshev_plateau_keeps_the_relative_accuracy_of_what_vanishes_on_it);
    tcase_add_loop_test(tests, a_shift_keeps_the_mass_where_edges_round, 0, 2);
    tcase_add_loop_test(tests, integrals_over_any_range, 0, 2);
    tcase_add_test(tests, domains_must_overlap);
    tcase_add_loop_test(tests, arithmetic_survives_failed_allocations, 0, 2);
}
