#include "evaluate/formula.h"
#include "function/function.h"

#include <float.h>

// From -0.5 to 0.5, and unrelated at neighbouring doubles.
static double noise(double z) {
    uint64_t bits = 0;
    memcpy(&bits, &z, sizeof bits);
    for (int round = 0; round < 3; round++) {
        (void)random_between(&bits, 0, 1);
        bits ^= bits >> 31U;
    }
    return random_between(&bits, -0.5, 0.5);
}

FORMULA(gaussian, bell(z, 0, 1))
FORMULA(needle, bell(z, 37, 1e-4))
FORMULA(tiny, bell(z, 0, 1e-9))
FORMULA(vast, bell(z, 0, 1e9))
FORMULA(distant, bell(z, 5000, 1))
FORMULA(twin, fabs(z) < 1e100 ? bell(z, 0, 1) + bell(z, 37, 1e-4) : 0)
FORMULA(rider, bell(z, 0, 1) + bell(z, 1.234, 1e-3))
FORMULA(spike_on_hill, bell(z, 0, 1e-9) + bell(z, 3, 1e3))
FORMULA(soliton, 1 / (cosh(z) * cosh(z)))
FORMULA(soliton_by_difference, 1 - tanh(z) * tanh(z))
FORMULA(logistic_slope, exp(z) / ((1 + exp(z)) * (1 + exp(z))))
FORMULA(corner, exp(-fabs(z)))
FORMULA(shifted_corner, exp(-3 * fabs(z - 1 / PI)))
FORMULA(causal, z > 0 ? exp(-z) : 0)
FORMULA(ringing, exp(-fabs(z)) * cos(5 * z))
FORMULA(lorentzian, 1 / (1 + z * z))
FORMULA(heavy, pow(1 + fabs(z), -1.2))
FORMULA(box, z > sqrt(2) && z < PI)
FORMULA(hat, fmax(0, 1 - fabs(z - PI)))
FORMULA(parabola, fmax(0, 1 - z * z))
FORMULA(raised_cosine, fabs(z) < 1 ? 1 + cos(PI * z) : 0)
FORMULA(cusp, sqrt(fabs(z)) * exp(-fabs(z)))
FORMULA(slightly_noisy, bell(z, 0, 1) * (1 + 1e-13 * noise(z)))

static const struct {
    double (*at)(double);
    double mass;
    size_t most_pieces;
} shapes[] = {
    {gaussian, 1, 12},
    {needle, 1, 14},
    {tiny, 1, 12},
    {vast, 1, 12},
    {distant, 1, 12},
    {twin, 2, 30},
    {rider, 2, 40},
    {spike_on_hill, 2, 60},
    {soliton, 2, 12},
    {soliton_by_difference, 2, 16},
    {logistic_slope, 1, 12},
    {corner, 2, 4},
    {shifted_corner, 2.0 / 3, 4},
    {causal, 1, 3},
    {ringing, 1.0 / 13, 40},
    {lorentzian, PI, 60},
    {heavy, 10, 140},
    {box, PI - 1.4142135623730951, 3},
    {hat, 1, 4},
    {parabola, 4.0 / 3, 4},
    {raised_cosine, 2, 6},
    {slightly_noisy, 1, 20},
    {cusp, 1.7724538509055160, 100},
};

// The largest error over points in every piece, and ten widths into each tail.
static double worst_error(const blues_function_t *f, double (*at)(double), double *peak) {
    double worst = 0;
    for (size_t piece = 1; piece + 1 < f->piece_count; piece++) {
        const double width = f->edges[piece + 1] - f->edges[piece];
        for (int i = piece == 1 ? -1000 : 0; i < (piece + 2 == f->piece_count ? 1100 : 100); i++) {
            const double z = f->edges[piece] + width * (i + 0.5) / 100;
            worst = fmax(worst, fabs(value_at(f, z) - at(z)));
            *peak = fmax(*peak, fabs(at(z)));
        }
    }
    return worst;
}

START_TEST(shapes_are_found_with_no_hints) {
    blues_function_t *f = NULL;
    ASSERT_OK(fit_formula(shapes[_i].at, -INFINITY, INFINITY, &f));
    double peak = 0;
    double mass = NAN;
    const double error = worst_error(f, shapes[_i].at, &peak);
    ASSERT_OK(blues_function_integral(f, -INFINITY, INFINITY, &mass));
    ASSERT_CLOSE(error / peak, 0, shapes[_i].at == slightly_noisy ? 3e-13 : 3e-14);
    ASSERT_CLOSE(mass, shapes[_i].mass, 3e-14);
    ck_assert_double_le(error / fmax(1, peak), 4 * f->error);
    ck_assert_uint_le(f->piece_count, shapes[_i].most_pieces);
    ck_assert_int_eq(f->form, BLUES_FORM_CHEBYSHEV);
    blues_function_free(f);
}
END_TEST

FORMULA(front, z < 0 ? 1 : exp(-z / 2))
FORMULA(logistic, exp(z) / (1 + exp(z)))

START_TEST(tails_have_the_true_rate_and_state) {
    const struct {
        double (*at)(double);
        double left;
        double right;
        double rate;
        double tolerance;
    } tails[] = {{soliton, 0, 0, 2, 1e-13},
                 {corner, 0, 0, 1, 1e-13},
                 {front, 1, 0, 0.5, 1e-13},
                 {logistic_slope, 0, 0, 1, 1e-13},
                 {soliton_by_difference, 0, 0, 2, 1e-4},
                 {ringing, 0, 0, 1, 1e-2},
                 {logistic, 0, 1, 0, 0},
                 {atan, -PI / 2, PI / 2, 0, 0}};
    for (size_t i = 0; i < COUNT(tails); i++) {
        blues_function_t *f = NULL;
        ASSERT_OK(fit_formula(tails[i].at, -INFINITY, INFINITY, &f));
        ASSERT_CLOSE(value_at(f, -INFINITY), tails[i].left, 0);
        ASSERT_CLOSE(value_at(f, INFINITY), tails[i].right, 0);
        ASSERT_CLOSE(bl_function_decay(f, BL_RIGHT), tails[i].rate, tails[i].tolerance);
        blues_function_free(f);
    }
}
END_TEST

START_TEST(a_tail_is_accurate_far_below_the_peak) {
    blues_function_t *f = NULL;
    ASSERT_OK(fit_formula(needle, -INFINITY, INFINITY, &f));
    for (int i = -110; i <= 110; i++) {
        const double z = 37 + 1e-5 * i;
        const double fall = needle(z) / needle(37);
        ASSERT_CLOSE(value_at(f, z) / needle(z), 1, 1e-11 * pow(fall, -0.3));
    }
    blues_function_free(f);
}
END_TEST

FORMULA(harmonic, 1 / (1 + fabs(z)))
FORMULA(overflowing_harmonic, 1 / sqrt(1 + z * z))
FORMULA(endless, exp(-z *z) * sin(1 / z))
FORMULA(diffraction, pow(sin(z) / z, 2))
FORMULA(noisy, exp(-z *z) * (1 + 1e-9 * noise(z)))
FORMULA(pole, exp(-z *z) / sqrt(fabs(z)))
FORMULA(semicircle, sqrt(1 - z * z))
FORMULA(holed, fabs(z - 2) < 0.01 ? NAN : exp(-z * z))

START_TEST(what_cannot_be_held_is_refused) {
    const struct {
        double (*at)(double);
        blues_status_t status;
        const char *words;
    } cases[] = {{harmonic, BLUES_ERROR_ARGUMENT, "too slowly"},
                 {overflowing_harmonic, BLUES_ERROR_ARGUMENT, "too slowly"},
                 {sin, BLUES_ERROR_ARGUMENT, "does not decay"},
                 {exp, BLUES_ERROR_ARGUMENT, "+infinity"},
                 {endless, BLUES_ERROR_LIMIT, "cannot be resolved"},
                 {diffraction, BLUES_ERROR_LIMIT, "cannot be resolved"},
                 {noisy, BLUES_ERROR_LIMIT, "noisy"},
                 {pole, BLUES_ERROR_LIMIT, "unbounded"},
                 {semicircle, BLUES_ERROR_CALLBACK, "NaN at z = -1"},
                 {holed, BLUES_ERROR_CALLBACK, "NaN at z = "}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_function_t *f = NULL;
        ASSERT_FAILS(fit_formula(cases[i].at, -INFINITY, INFINITY, &f), cases[i].status,
                     cases[i].words);
        ck_assert_ptr_null(f);
    }
}
END_TEST

START_TEST(exact_positions_resolve_a_few_hundred_doubles) {
    blues_source_t *source = NULL;
    double mass = NAN;
    ASSERT_OK(blues_source_parse("sech((z-1e5)/1e-8)^2/1e-8 + exp(-z^2)", NULL, NULL, &source));
    ASSERT_OK(blues_source_mass(source, &mass));
    ASSERT_CLOSE(mass, 2 + sqrt(PI), 1e-13);
    blues_source_free(source);
}
END_TEST

FORMULA(hidden, bell(z, 1234.5, 1e-6))

START_TEST(hints_reveal_what_the_search_cannot) {
    formula user = {hidden, 0};
    blues_function_vtable_t vtable = vtable_of(&user);
    blues_source_t *source = NULL;
    double mass = NAN;
    ASSERT_FAILS(blues_source_from_vtable(&vtable, &source), BLUES_ERROR_ARGUMENT, "breakpoint");
    const double peak[] = {1234.500001, -3, -3};
    vtable.breakpoints = peak;
    vtable.breakpoint_count = COUNT(peak);
    ASSERT_OK(blues_source_from_vtable(&vtable, &source));
    ASSERT_OK(blues_source_mass(source, &mass));
    ASSERT_CLOSE(mass, 1, 1e-13);
    blues_source_free(source);

    user.at = semicircle;
    vtable.support_left = -1;
    vtable.support_right = 1;
    ASSERT_OK(blues_source_from_vtable(&vtable, &source));
    ASSERT_OK(blues_source_mass(source, &mass));
    ASSERT_CLOSE(mass, PI / 2, 1e-13);
    blues_source_free(source);
    ck_assert_int_eq(user.destroyed, 3);
}
END_TEST

START_TEST(a_vast_support_loses_nothing) {
    const double reaches[] = {50, 1e30, 1e200, DBL_MAX};
    formula user = {twin, 0};
    blues_function_vtable_t vtable = vtable_of(&user);
    vtable.support_left = -reaches[_i];
    vtable.support_right = reaches[_i];
    blues_source_t *source = NULL;
    double mass = NAN;
    ASSERT_OK(blues_source_from_vtable(&vtable, &source));
    ASSERT_OK(blues_source_mass(source, &mass));
    ASSERT_CLOSE(mass, 2, 1e-14);
    blues_source_free(source);
}
END_TEST

static blues_status_t refuse(void *context, size_t n, const double *z, double *out) {
    (void)eval_formula(context, n, z, out);
    return BLUES_ERROR_LIMIT;
}

START_TEST(a_vtable_is_checked_and_destroyed_once) {
    formula user = {gaussian, 0};
    struct {
        blues_function_vtable_t table;
        double later;
    } future = {vtable_of(&user), 0};
    blues_function_vtable_t *table = &future.table;
    blues_function_t *f = NULL;
    table->size--;
    ASSERT_FAILS(blues_function_from_vtable(table, 0, 1, &f), BLUES_ERROR_ARGUMENT, "sizeof");
    table->size = sizeof future;
    future.later = 1;
    ASSERT_FAILS(blues_function_from_vtable(table, 0, 1, &f), BLUES_ERROR_ARGUMENT, "upgrade");
    ck_assert_int_eq(user.destroyed, 0);
    future.later = 0;
    ASSERT_OK(blues_function_from_vtable(table, 0, 1, &f));
    blues_function_free(f);
    ASSERT_FAILS(blues_function_from_vtable(table, 0, 1, NULL), BLUES_ERROR_ARGUMENT, "'out'");
    ASSERT_FAILS(blues_function_from_vtable(table, 1, NAN, &f), BLUES_ERROR_ARGUMENT, "a < b");
    table->eval = refuse;
    ASSERT_FAILS(blues_function_from_vtable(table, 0, 1, &f), BLUES_ERROR_CALLBACK, "status 9");
    table->support_left = 2;
    ASSERT_FAILS(blues_function_from_vtable(table, 0, 1, &f), BLUES_ERROR_ARGUMENT, "support");
    table->breakpoint_count = 1;
    ASSERT_FAILS(blues_function_from_vtable(table, 0, 1, &f), BLUES_ERROR_ARGUMENT, "breakpoints");
    table->eval = NULL;
    ASSERT_FAILS(blues_function_from_vtable(table, 0, 1, &f), BLUES_ERROR_ARGUMENT, "eval");
    ASSERT_FAILS(blues_function_from_vtable(NULL, 0, 1, &f), BLUES_ERROR_ARGUMENT, "NULL");
    ck_assert_int_eq(user.destroyed, 7);
}
END_TEST

static blues_status_t fit_and_free(void *context) {
    (void)context;
    blues_function_t *f = NULL;
    const blues_status_t status = fit_formula(soliton, -INFINITY, INFINITY, &f);
    blues_function_free(f);
    return status;
}

START_TEST(fitting_survives_failed_allocations) {
    fail_each_allocation(fit_and_free, NULL);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, shapes_are_found_with_no_hints, 0, COUNT(shapes));
    tcase_add_test(tests, tails_have_the_true_rate_and_state);
    tcase_add_test(tests, a_tail_is_accurate_far_below_the_peak);
    tcase_add_test(tests, what_cannot_be_held_is_refused);
    tcase_add_test(tests, exact_positions_resolve_a_few_hundred_doubles);
    tcase_add_test(tests, hints_reveal_what_the_search_cannot);
    tcase_add_loop_test(tests, a_vast_support_loses_nothing, 0, 4);
    tcase_add_test(tests, a_vtable_is_checked_and_destroyed_once);
    tcase_add_test(tests, fitting_survives_failed_allocations);
}
