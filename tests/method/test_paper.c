// The paper's closed forms, as corrected. Names in brackets are its equation labels. The formulas
// are rearranged so that they do not cancel, and are evaluated in long double.
#include "handles.h"

typedef long double real;

static const double TOLERANCE = 1e-12;
static const double K_VALUES[] = {1e-3, 0.04, 0.5, 1, 1.7, 30, 1e3};

// [exposolR], with (exp(-z/K) - exp(-z/k)) / (K - k) taken out.
static real corner_solution(real k, real K, real z) {
    if (z < 0) {
        return 1 - K / (2 * (K + k)) * expl(z / K);
    }
    if (isinf(z)) {
        return 0;
    }
    const real gap = fabsl(K - k);
    const real spread = gap == 0 ? z / (k * k) : -expm1l(-z * gap / (K * k)) / gap;
    return (K * spread * expl(-z / fmaxl(K, k)) + (K + 2 * k) / (K + k) * expl(-z / k)) / 2;
}

// [residualf]
static real corner_residual(real k, real K, real z) {
    if (z < 0) {
        return K * k / (2 * (K + k)) * expl(z / K) * (1 - expl(z / K) / 2);
    }
    return k / 2 * (1 - corner_solution(k, K, z)) * expl(-z / K);
}

// [stepsolR]
static real step_solution(real k, real sigma, real z) {
    if (z < -sigma / 2) {
        return 1;
    }
    if (z < sigma / 2) {
        return -k / sigma * expm1l(-(z + sigma / 2) / k) + (sigma / 2 - z) / sigma;
    }
    return -k / sigma * expm1l(-sigma / k) * expl(-(z - sigma / 2) / k);
}

// [residualfRstep], with k / sigma for the misprinted 1 / sigma.
static real step_exact_source(real k, real sigma, real z) {
    if (z < -sigma / 2 || z >= sigma / 2) {
        return 0;
    }
    const real inner = (sigma / 2 + z) / sigma + k / sigma * expm1l(-(z + sigma / 2) / k);
    return 1 / sigma - k / sigma * (sigma / 2 - z) * inner;
}

enum { MULTIPLES = 8, POINT_COUNT = 4 * MULTIPLES + 5 };

// Points on the scales of both lengths, and far away.
static void list_points(double k, double width, double *z) {
    static const double multiples[MULTIPLES] = {1e-6, 0.03, 0.21, 0.49, 0.5, 1.3, 4, 19};
    const double fixed[] = {0, -1e6, 1e6, -INFINITY, INFINITY};
    memcpy(z, fixed, sizeof fixed);
    z += COUNT(fixed);
    for (size_t i = 0; i < MULTIPLES; i++) {
        *z++ = multiples[i] * k;
        *z++ = -multiples[i] * k;
        *z++ = multiples[i] * width;
        *z++ = -multiples[i] * width;
    }
}

typedef struct {
    blues_function_t *u;
    blues_source_t *residual;
    blues_source_t *exact;
    double integral;
} results;

// Frees the problem and the source.
static results run_method(blues_problem_t *problem, blues_source_t *source) {
    results r = {0};
    ASSERT_OK(blues_approximate(problem, source, &r.u));
    ASSERT_OK(blues_residual(problem, r.u, &r.residual));
    ASSERT_OK(blues_residual_integral(problem, r.u, &r.integral));
    ASSERT_OK(blues_exact_source(problem, source, &r.exact));
    blues_source_free(source);
    blues_problem_free(problem);
    return r;
}

static void free_results(results *r) {
    blues_function_free(r->u);
    blues_source_free(r->residual);
    blues_source_free(r->exact);
}

static void check_corner(double k, double K) {
    results r = run_method(fisher(k), corner(K));
    ck_assert_int_eq(form_of(r.u), BLUES_FORM_CLOSED);
    double z[POINT_COUNT];
    list_points(k, K, z);
    for (size_t i = 0; i < POINT_COUNT; i++) {
        const real residual = corner_residual(k, K, z[i]);
        const real resource = expl(-fabsl(z[i]) / K) / (2 * (real)K);
        ASSERT_CLOSE(value_at(r.u, z[i]), (double)corner_solution(k, K, z[i]), TOLERANCE);
        ASSERT_CLOSE(density_at(r.residual, z[i]), (double)residual, TOLERANCE);
        // [residualfR]
        ASSERT_CLOSE(density_at(r.exact, z[i]), (double)(resource - residual), TOLERANCE);
    }
    // [residualF]
    ASSERT_CLOSE(r.integral, K * K * k * (3 * K + 4 * k) / (4 * (K + k) * (K + k)), TOLERANCE);
    free_results(&r);
}

static void check_step(double k, double sigma) {
    results r = run_method(fisher(k), step(sigma));
    ck_assert_int_eq(form_of(r.u), BLUES_FORM_CLOSED);
    double z[POINT_COUNT];
    list_points(k, sigma, z);
    for (size_t i = 0; i < POINT_COUNT; i++) {
        ASSERT_CLOSE(value_at(r.u, z[i]), (double)step_solution(k, sigma, z[i]), TOLERANCE);
        ASSERT_CLOSE(density_at(r.exact, z[i]), (double)step_exact_source(k, sigma, z[i]),
                     TOLERANCE);
    }
    free_results(&r);
}

START_TEST(corners_and_steps_match_at_every_width) {
    const double k = K_VALUES[_i];
    const double widths[] = {1e-9,           1e-5, 0.25,           3,        k / 2, k * (1 - 1e-4),
                             k * (1 - 1e-9), k,    k * (1 + 1e-9), 1.01 * k, 2 * k, 50 * k};
    for (size_t i = 0; i < COUNT(widths); i++) {
        check_corner(k, widths[i]);
        check_step(k, widths[i]);
    }
}
END_TEST

START_TEST(a_corner_as_wide_as_the_front_gives_the_one_parameter_pair) {
    const double k = K_VALUES[_i];
    results r = run_method(fisher(k), corner(k));
    for (int i = -12; i <= 12; i++) {
        const double z = 0.37 * i * k;
        const double e = exp(-fabs(z) / k);
        // [exposolKisk] and [reconsoKisk]
        const double u = z < 0 ? 1 - e / 4 : (0.75 + z / (2 * k)) * e;
        const double psi = z < 0 ? (1 / (2 * k) - k / 4) * e + k / 8 * e * e
                                 : (1 / (2 * k) - k / 2) * e + (3 * k / 8 + z / 4) * e * e;
        ASSERT_CLOSE(value_at(r.u, z), u, TOLERANCE);
        ASSERT_CLOSE(density_at(r.exact, z), psi, TOLERANCE);
    }
    free_results(&r);
}
END_TEST

// [solution1], [RB] and [NB]
static void check_blues_function(blues_problem_t *problem, double k) {
    results r = run_method(problem, delta());
    double z[POINT_COUNT];
    list_points(k, 1, z);
    for (size_t i = 0; i < POINT_COUNT; i++) {
        ASSERT_CLOSE(value_at(r.u, z[i]), z[i] < 0 ? 1 : exp(-z[i] / k), TOLERANCE);
        ASSERT_CLOSE(density_at(r.residual, z[i]), 0, TOLERANCE);
        ASSERT_CLOSE(density_at(r.exact, z[i]), 0, TOLERANCE);
    }
    double place = NAN;
    double mass = NAN;
    ASSERT_OK(blues_source_point(r.exact, 0, &place, &mass));
    ASSERT_CLOSE(place, 0, 0);
    ASSERT_CLOSE(mass, 1, TOLERANCE);
    ASSERT_CLOSE(r.integral, 0, TOLERANCE);
    free_results(&r);
}

START_TEST(a_delta_gives_back_the_blues_function) {
    check_blues_function(fisher(K_VALUES[_i]), K_VALUES[_i]);
    check_blues_function(gradient_squared(K_VALUES[_i]), K_VALUES[_i]);
}
END_TEST

// [secondresidual] as corrected, on the left of a corner, where U = 1 - a exp(z/K), and on the
// right, where k U' + U and so U'' follow from L U = psi.
static real gradient_squared_residual(real k, real K, real z) {
    const real u = corner_solution(k, K, z);
    const real e = expl(-fabsl(z) / K);
    const real slope = z < 0 ? -e / (2 * (K + k)) : (e / 2 - u) / k;
    const real curvature = -(e / (2 * K) + slope) / k;
    const real rest = z < 0 ? K / (2 * (K + k)) * e : 1 - u;
    return 2 * k / (k * k + 2) *
           (u * rest + k / 2 * slope + k * k / 2 * (slope * slope - rest * curvature));
}

START_TEST(the_gradient_squared_residual_is_the_corrected_one) {
    const double k = K_VALUES[_i];
    const double widths[] = {1e-4, 0.25, k, k * (1 + 1e-9), 3 * k};
    for (size_t w = 0; w < COUNT(widths); w++) {
        results r = run_method(gradient_squared(k), corner(widths[w]));
        double z[POINT_COUNT];
        list_points(k, widths[w], z);
        for (size_t i = 0; i < POINT_COUNT; i++) {
            ASSERT_CLOSE(density_at(r.residual, z[i]),
                         (double)gradient_squared_residual(k, widths[w], z[i]), TOLERANCE);
        }
        free_results(&r);
    }
}
END_TEST

void add_tests(TCase *tests) {
    const int count = COUNT(K_VALUES);
    tcase_add_loop_test(tests, corners_and_steps_match_at_every_width, 0, count);
    tcase_add_loop_test(tests, a_corner_as_wide_as_the_front_gives_the_one_parameter_pair, 0,
                        count);
    tcase_add_loop_test(tests, a_delta_gives_back_the_blues_function, 0, count);
    tcase_add_loop_test(tests, the_gradient_squared_residual_is_the_corrected_one, 0, count);
}
