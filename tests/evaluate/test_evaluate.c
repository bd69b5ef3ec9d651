#include "core/cpu.h"
#include "evaluate/formula.h"
#include "function/builder/builder.h"
#include "function/evaluate/evaluate.h"

#include <complex.h>
#include <stdlib.h>

static bl_cdd number(double complex value) {
    return (bl_cdd){bl_dd_of(creal(value)), bl_dd_of(cimag(value))};
}

static bl_term term(double complex coefficient, int power, double complex rate, double anchor) {
    return (bl_term){
        .coefficient = number(coefficient), .rate = number(rate), .anchor = anchor, .power = power};
}

static blues_function_t *finish(bl_builder *builder) {
    blues_function_t *f = NULL;
    ASSERT_OK(bl_builder_finish(builder, 0, &f));
    return f;
}

static blues_function_t *one_piece(double a, double b, size_t count, const bl_term *terms) {
    bl_builder builder;
    bl_builder_start(&builder, a);
    bl_builder_add_terms(&builder, b, count, terms);
    return finish(&builder);
}

static const double complex wave = 1 - 2 * I;
static const double complex wave_rate = -0.5 + 3 * I;

// A plateau, a cubic as a series on [0, 2], and a damped wave that grows at first.
static blues_function_t *patchwork(void) {
    const bl_term left[] = {term(1, 0, 0, 0), term(-0.25, 0, 2, 0)};
    const double cubic[] = {0.5, 0, 0, 1};
    const bl_term right = term(wave, 2, wave_rate, 2);
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, 0, COUNT(left), left);
    bl_builder_add_series(&builder, 2, COUNT(cubic), cubic);
    bl_builder_add_terms(&builder, INFINITY, 1, &right);
    return finish(&builder);
}

static double patchwork_at(int d, double z) {
    if (z < 0) {
        return (d == 0) - 0.25 * pow(2, d) * exp(2 * z);
    }
    if (z < 2) {
        const double t = z - 1;
        const double derivatives[] = {0.5 + 4 * t * t * t - 3 * t, 12 * t * t - 3, 24 * t, 24};
        return d < 4 ? derivatives[d] : 0;
    }
    const double x = z - 2;
    const double complex factor =
        x * x + 2 * d * x / wave_rate + d * (d - 1) / (wave_rate * wave_rate);
    return creal(wave * cpow(wave_rate, d) * factor * cexp(wave_rate * x));
}

enum { MANY = 3001 };

static void check_in_place(const blues_function_t *f, int derivative, size_t n, const double *z) {
    double *values = malloc(n * sizeof *values);
    memcpy(values, z, n * sizeof *values);
    ASSERT_CLOSE(blues_function_eval(f, derivative, n, values, values), BLUES_OK, 0);
    const double scale = pow(3, derivative);
    for (size_t i = 0; i < n; i++) {
        ASSERT_CLOSE(values[i] / scale, patchwork_at(derivative, z[i]) / scale, 3e-14);
    }
    free(values);
}

START_TEST(every_path_gives_every_derivative_in_any_order) {
    bl_cpu_limit((bl_isa)_i);
    blues_function_t *f = patchwork();
    static double z[3][MANY];
    uint64_t seed = 2;
    for (int i = 0; i < MANY; i++) {
        z[0][i] = z[1][MANY - 1 - i] = (i - 1000) / 200.0;
        z[2][i] = i % 1500 == 77 ? -INFINITY : random_between(&seed, -5, 10);
    }
    for (int derivative = 0; derivative <= 6; derivative++) {
        for (int order = 0; order < 3; order++) {
            check_in_place(f, derivative, MANY, z[order]);
            for (size_t n = 1; n < 280; n++) {
                check_in_place(f, derivative, n, z[order] + 5 * n);
            }
        }
    }
    blues_function_free(f);
}
END_TEST

START_TEST(far_points_give_the_end_states) {
    bl_cpu_limit((bl_isa)_i);
    blues_function_t *f = patchwork();
    const double far[] = {1e6, 1e300, 1.7e308, INFINITY};
    for (size_t i = 0; i < COUNT(far); i++) {
        for (int derivative = 0; derivative < 3; derivative++) {
            ASSERT_CLOSE(derivative_at(f, derivative, -far[i]), derivative == 0, 0);
            ASSERT_CLOSE(derivative_at(f, derivative, far[i]), 0, 0);
        }
    }
    blues_function_free(f);
}
END_TEST

START_TEST(an_offset_is_not_rounded_to_its_origin) {
    bl_cpu_limit((bl_isa)_i);
    const bl_term narrow = term(1, 0, -1e12, 37);
    blues_function_t *f = one_piece(37, INFINITY, 1, &narrow);
    double x = 1e-12;
    bl_piece_eval(f, 0, 0, 37, 1, &x, &x);
    ASSERT_CLOSE(x, exp(-1), 1e-15);
    blues_function_free(f);
}
END_TEST

START_TEST(many_pieces_are_found_in_any_order) {
    enum { PIECES = 5000 };
    static double z[PIECES];
    static double values[PIECES];
    bl_builder builder;
    bl_builder_start(&builder, 0);
    for (int i = 0; i < PIECES; i++) {
        const double index = i;
        bl_builder_add_series(&builder, i + 1, 1, &index);
        z[i] = (i * (_i == 0 ? 1 : 1237)) % PIECES;
    }
    blues_function_t *f = finish(&builder);
    ASSERT_OK(blues_function_eval(f, 0, PIECES, z, values));
    for (int i = 0; i < PIECES; i++) {
        ASSERT_CLOSE(values[i], z[i], 0);
    }
    ASSERT_CLOSE(value_at(f, PIECES), PIECES - 1, 0);
    blues_function_free(f);
}
END_TEST

START_TEST(bad_points_are_refused_before_anything_is_written) {
    bl_cpu_limit((bl_isa)_i);
    const bl_term growing = term(1, 0, 1, 0);
    blues_function_t *f = one_piece(0, INFINITY, 1, &growing);
    double z[40] = {0};
    z[21] = NAN;
    ASSERT_FAILS(blues_function_eval(f, 0, 40, z, z), BLUES_ERROR_ARGUMENT, "z[21] is NaN");
    z[21] = -1;
    ASSERT_FAILS(blues_function_eval(f, 0, 40, z, z), BLUES_ERROR_ARGUMENT, "z[21] is -1");
    z[21] = INFINITY;
    ASSERT_FAILS(blues_function_eval(f, 0, 40, z, z), BLUES_ERROR_NOT_FINITE, "no limit");
    ASSERT_CLOSE(z[0], 0, 0);
    z[21] = 1000;
    ASSERT_FAILS(blues_function_eval(f, 0, 40, z, z), BLUES_ERROR_NOT_FINITE, "overflows at z[21]");
    ASSERT_FAILS(blues_function_eval(f, -1, 1, z, z), BLUES_ERROR_ARGUMENT, "derivative is -1");
    ASSERT_FAILS(blues_function_eval(NULL, 0, 1, z, z), BLUES_ERROR_ARGUMENT, "'f' is NULL");
    ASSERT_FAILS(blues_function_eval(f, 0, 1, NULL, z), BLUES_ERROR_ARGUMENT, "'z' is NULL");
    ASSERT_OK(blues_function_eval(f, 0, 0, NULL, NULL));
    blues_function_free(f);
}
END_TEST

static double largest(double a, double b, size_t count, const bl_term *terms) {
    blues_function_t *f = one_piece(a, b, count, terms);
    double distance = NAN;
    ASSERT_OK(blues_function_distance(f, NULL, &distance));
    blues_function_free(f);
    return distance;
}

START_TEST(the_distance_finds_peaks_of_any_scale) {
    for (int decade = -9; decade <= 9; decade += 3) {
        const double rate = pow(10, decade);
        const bl_term hump[] = {term(1, 0, -rate, 0), term(-1, 0, -2 * rate, 0)};
        const bl_term mirrored = term(rate, 1, rate, 0);
        ASSERT_CLOSE(largest(0, INFINITY, 2, hump), 0.25, 1e-13);
        ASSERT_CLOSE(largest(0, 1e12, 2, hump), 0.25, 1e-13);
        ASSERT_CLOSE(largest(-INFINITY, 0, 1, &mirrored), exp(-1), 1e-13);
    }
    // The higher peak comes long after the fastest modes have died.
    const bl_term humps[] = {term(1, 0, -1e6, 0), term(-1, 0, -2e6, 0), term(2, 0, -1, 0),
                             term(-2, 0, -2, 0)};
    ASSERT_CLOSE(largest(0, INFINITY, 4, humps), 0.5, 1e-13);
    const bl_term plateau[] = {term(2, 0, 0, 0), term(-1, 0, -1, 0)};
    const bl_term undamped = term(3 + 4 * I, 0, 7 * I, 0);
    const bl_term resonant = term(1e-5, 1, -1e-5 + I, 0);
    ASSERT_CLOSE(largest(0, INFINITY, 2, plateau), 2, 0);
    ASSERT_CLOSE(largest(-INFINITY, INFINITY, 1, &undamped), 5, 1e-13);
    ASSERT_CLOSE(largest(0, INFINITY, 1, &resonant), exp(-1), 1e-4);
}
END_TEST

FORMULA(sine, sin(z))
FORMULA(cosine, cos(z))

START_TEST(the_distance_is_taken_on_the_shared_domain) {
    blues_function_t *f = NULL;
    blues_function_t *g = NULL;
    double distance = NAN;
    ASSERT_OK(fit_formula(sine, -20, 3, &f));
    ASSERT_OK(fit_formula(cosine, 0, 30, &g));
    ASSERT_OK(blues_function_distance(f, g, &distance));
    ASSERT_CLOSE(distance, sqrt(2), 1e-13);
    blues_function_free(f);
    blues_function_free(g);
}
END_TEST

START_TEST(only_an_unbounded_difference_is_refused) {
    const bl_term line[] = {term(1, 1, 0, 0), term(3, 0, 0, 0)};
    blues_function_t *f = one_piece(0, INFINITY, 1, line);
    blues_function_t *g = one_piece(0, INFINITY, 2, line);
    double distance = NAN;
    ASSERT_FAILS(blues_function_distance(f, NULL, &distance), BLUES_ERROR_NOT_FINITE, "bound");
    ASSERT_OK(blues_function_distance(f, g, &distance));
    ASSERT_CLOSE(distance, 3, 0);
    blues_function_free(f);
    blues_function_free(g);
}
END_TEST

void add_tests(TCase *tests) {
    const int paths = (int)bl_cpu_isa() + 1;
    tcase_add_loop_test(tests, every_path_gives_every_derivative_in_any_order, 0, paths);
    tcase_add_loop_test(tests, far_points_give_the_end_states, 0, paths);
    tcase_add_loop_test(tests, an_offset_is_not_rounded_to_its_origin, 0, paths);
    tcase_add_loop_test(tests, bad_points_are_refused_before_anything_is_written, 0, paths);
    tcase_add_loop_test(tests, many_pieces_are_found_in_any_order, 0, 2);
    tcase_add_test(tests, the_distance_finds_peaks_of_any_scale);
    tcase_add_test(tests, the_distance_is_taken_on_the_shared_domain);
    tcase_add_test(tests, only_an_unbounded_difference_is_refused);
}
