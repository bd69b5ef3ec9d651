// Inversion. A solution is pinned down by its equation, its smoothness and its ends, so those are
// checked for random operators, and known convolutions for the extreme ones.
#include "shapes.h"

#include <complex.h>

typedef struct {
    bl_factored op;
    bool from_left[BL_MAX_ORDER];
} kernel;

static void add_rate(kernel *b, double re, double im) {
    b->from_left[b->op.order] = re < 0 || (re == 0 && im != 0);
    b->op.rates[b->op.order++] = number(re, im);
}

static double nearly(uint64_t *seed, double x) {
    return x * (1 + pow(10, random_between(seed, -17, 0)));
}

// Real, zero, complex, undamped, repeated and nearly repeated rates.
static kernel random_kernel(uint64_t *seed) {
    kernel b = {.op.leading = bl_dd_of(random_between(seed, 0.5, 2))};
    const int order = (int)random_between(seed, 1, 5);
    double rate = -1;
    double frequency = 1;
    while (b.op.order < order) {
        const double kind = random_between(seed, 0, 10);
        if (kind < 6) {
            rate = copysign(pow(10, random_between(seed, -0.7, 1.2)), random_between(seed, -1, 1));
            frequency = kind < 1 ? nearly(seed, 1) - 1 + 1e-12 : random_between(seed, 0.1, 6);
        } else if (kind < 8) {
            rate = nearly(seed, rate);
        } else if (kind < 9) {
            rate = b.op.order == 0 ? 0 : rate;
        }
        if (b.op.order + 2 <= order && random_between(seed, 0, 1) < 0.4) {
            add_rate(&b, rate, frequency);
            add_rate(&b, rate, -frequency);
        } else {
            add_rate(&b, rate, 0);
        }
        rate = rate == 0 ? -1 : rate;
    }
    return b;
}

// Thin and wide pieces, some nearly resonant with the kernel.
static blues_function_t *random_source(uint64_t *seed, const kernel *b) {
    const bl_cdd rate = b->op.rates[b->op.order - 1];
    const double decay = nearly(seed, rate.re.hi != 0 ? fabs(rate.re.hi) : 1);
    double z = random_between(seed, -2, 0);
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_term tail = real_term(1, (int)random_between(seed, 0, 3), decay, z);
    bl_builder_add_terms(&builder, z, 1, &tail);
    for (int i = 0; i < 4; i++) {
        bl_term terms[] = {real_term(random_between(seed, -1, 1), i % 3, 0, z),
                           real_term(random_between(seed, -1, 1), i % 2, -decay, z)};
        terms[1].rate.im = bl_dd_of(i < 2 ? nearly(seed, rate.im.hi) : 0);
        z += pow(10, random_between(seed, i % 2 == 0 ? -2 : -9, 0.5));
        bl_builder_add_terms(&builder, z, COUNT(terms), terms);
    }
    tail.rate = number(-decay, nearly(seed, rate.im.hi));
    tail.anchor = z;
    bl_builder_add_terms(&builder, INFINITY, 1, &tail);
    blues_function_t *f = NULL;
    ASSERT_OK(bl_builder_finish(&builder, 0, &f));
    return f;
}

static double fastest_rate(const kernel *b) {
    double fastest = 1;
    for (int j = 0; j < b->op.order; j++) {
        fastest = fmax(fastest, bl_cdd_magnitude(b->op.rates[j]));
    }
    return fastest;
}

static double operator_at(const kernel *b, const blues_function_t *u, double z) {
    long double complex jet[BL_MAX_ORDER + 1];
    for (int j = 0; j <= b->op.order; j++) {
        jet[j] = value_at(u, j, z);
    }
    for (int j = 0; j < b->op.order; j++) {
        for (int i = 0; i < b->op.order - j; i++) {
            jet[i] = jet[i + 1] - (b->op.rates[j].re.hi + I * b->op.rates[j].im.hi) * jet[i];
        }
    }
    return b->op.leading.hi * (double)creall(jet[0]);
}

// The worst of the equation's defect and of the jumps, each relative to its natural size.
static double defect(const kernel *b, const blues_function_t *f, bl_point point,
                     const blues_function_t *u) {
    const int order = b->op.order;
    const double fastest = fastest_rate(b);
    double worst = 0;
    for (size_t i = 1; i < u->piece_count; i++) {
        const double edge = u->edges[i];
        bl_dd before[BL_MAX_ORDER];
        bl_dd after[BL_MAX_ORDER];
        bl_piece_jet(u, i - 1, edge, order - 1, before, NULL);
        bl_piece_jet(u, i, edge, order - 1, after, NULL);
        for (int j = 0; j < order; j++) {
            const double jump =
                j + 1 == order && edge == point.z ? point.mass.hi / b->op.leading.hi : 0;
            worst = fmax(worst, fabs(after[j].hi - before[j].hi - jump) / pow(fastest, j));
        }
        const double z = i == 1 ? edge - 0.7 : edge + fmin(u->edges[i + 1] - edge, 3) / 3;
        worst = fmax(worst, fabs(operator_at(b, u, z) - value_at(f, 0, z)) / pow(fastest, order));
    }
    return worst / fmax(u->size, pow(fastest, -order));
}

START_TEST(random_operators_are_inverted_in_both_forms) {
    for (uint64_t trial = 0; trial < 100; trial++) {
        uint64_t seed = 100 * (uint64_t)_i + trial;
        const kernel b = random_kernel(&seed);
        blues_function_t *sources[2] = {random_source(&seed, &b)};
        sources[1] = in_chebyshev_form(sources[0], 2);
        const bl_point point = {random_between(&seed, -3, 3), {0.5, 0}};
        blues_function_t *u[2] = {NULL, NULL};
        for (int form = 0; form < 2; form++) {
            ASSERT_OK(bl_function_invert(&b.op, b.from_left, sources[form], 1, &point, &u[form]));
            const double error = defect(&b, sources[0], point, u[form]);
            ck_assert_msg(error < 1e-11, "trial %d, form %d: defect %g", (int)trial, form, error);
            ck_assert_uint_lt(u[form]->piece_count, 150);
            ck_assert(bl_function_decay(u[form], BL_LEFT) >= 0);
            ck_assert(bl_function_decay(u[form], BL_RIGHT) >= 0);
        }
        double distance = 0;
        for (int i = -40; i <= 40; i++) {
            distance =
                fmax(distance, fabs(value_at(u[0], 0, i * 0.3) - value_at(u[1], 0, i * 0.3)));
        }
        ck_assert_msg(distance < 3e-13 * u[1]->size, "trial %d: the forms differ by %g", (int)trial,
                      distance / u[1]->size);
        for (int form = 0; form < 2; form++) {
            blues_function_free(u[form]);
            blues_function_free(sources[form]);
        }
    }
}
END_TEST

static blues_function_t *series_on(double a, double b, size_t count, const double *c) {
    bl_builder builder;
    bl_builder_start(&builder, a);
    bl_builder_add_series(&builder, b, count, c);
    blues_function_t *f = NULL;
    ASSERT_OK(bl_builder_finish(&builder, 0, &f));
    return f;
}

START_TEST(a_stiff_kernel_costs_few_pieces) {
    // u' + rate u = rate z^2 from 0 on; z^2 is 3/8 + T1 / 2 + T2 / 8 on [0, 1].
    blues_function_t *f = series_on(0, 1, 3, (double[]){0.375, 0.5, 0.125});
    blues_function_t *raised = NULL;
    ASSERT_OK(bl_function_combine(bl_dd_of(1), f, bl_dd_of(0), NULL, bl_dd_of(1), &raised));
    for (int exponent = 1; exponent <= 16; exponent++) {
        const double rate = pow(10, exponent);
        const bl_factored op = {1, bl_dd_of(1 / rate), {number(-rate, 0)}};
        blues_function_t *u = NULL;
        ASSERT_OK(bl_function_invert(&op, FRONT_SWEEPS, raised, 0, NULL, &u));
        ck_assert_uint_le(u->piece_count, 8);
        for (int i = 0; i < 60; i++) {
            const double z = pow(0.5, i);
            const double exact = z * z - 2 * z / rate - (1 + 2 / (rate * rate)) * expm1(-rate * z);
            ASSERT_CLOSE(value_at(u, 0, z), exact, 1e-14);
        }
        blues_function_free(u);
    }
    blues_function_free(raised);
    blues_function_free(f);
}
END_TEST

START_TEST(a_fast_oscillator_follows_a_smooth_source_in_few_pieces) {
    // u'' / w^2 + u = f gives f - f'' / w^2 + ..., with no ringing.
    blues_source_t *gaussian = NULL;
    blues_function_t *f = NULL;
    ASSERT_OK(blues_source_gaussian(1, &gaussian));
    ASSERT_OK(blues_source_density(gaussian, &f));
    for (int exponent = 4; exponent <= 16; exponent += 3) {
        const double w = pow(10, exponent);
        kernel b = {.op.leading = bl_dd_of(1 / (w * w))};
        add_rate(&b, 0, w);
        add_rate(&b, 0, -w);
        blues_function_t *u = NULL;
        ASSERT_OK(bl_function_invert(&b.op, b.from_left, f, 0, NULL, &u));
        ck_assert_uint_le(u->piece_count, 2 * f->piece_count);
        for (int z = -8; z <= 8; z++) {
            const double exact =
                exp(-z * z / 2.0) / sqrt(2 * acos(-1)) * (1 - (z * z - 1) / (w * w));
            ASSERT_CLOSE(value_at(u, 0, z), exact, 1e-14);
        }
        blues_function_free(u);
    }
    blues_function_free(f);
    blues_source_free(gaussian);
}
END_TEST

START_TEST(thin_chebyshev_pieces_keep_their_derivatives) {
    enum { PIECES = 20000 };
    // A ramp on [0, 2e-5], under a fourfold rate -1 and after a point mass that starts z^3 / 6
    // e^-z.
    bl_builder builder;
    bl_builder_start(&builder, 0);
    for (int i = 0; i < PIECES; i++) {
        bl_builder_add_series(&builder, (i + 1) * 1e-9, 2, (double[]){(i + 0.5) * 1e-9, 0.5e-9});
    }
    blues_function_t *ramp = NULL;
    ASSERT_OK(bl_builder_finish(&builder, 0, &ramp));
    kernel b = {.op.leading = bl_dd_of(1)};
    for (int j = 0; j < 4; j++) {
        add_rate(&b, -1, 0);
    }
    blues_function_t *u = NULL;
    ASSERT_OK(bl_function_invert(&b.op, b.from_left, ramp, 1, &(bl_point){-1, {1, 0}}, &u));
    ck_assert_uint_eq(u->piece_count, PIECES + 3);
    ck_assert_uint_le(u->pieces[PIECES / 2].count, 8);
    const double z = 1.23456e-5;
    ASSERT_CLOSE(operator_at(&b, u, z), z, 1e-14);
    const double x = z + 1;
    const double third = (1 - 3 * x + 1.5 * x * x - x * x * x / 6) * exp(-x);
    ASSERT_CLOSE(value_at(u, 3, z), third + z * z / 2 - 2 * z * z * z / 3, 1e-14);
    bl_dd jet[4];
    double noise[4];
    bl_piece_jet(u, bl_function_find(u, z), z, 3, jet, noise);
    ASSERT_CLOSE(noise[3], 0, 1e-10);
    blues_function_free(u);
    blues_function_free(ramp);
}
END_TEST

START_TEST(a_growing_sweep_needs_a_source_that_decays_faster) {
    const bl_factored op = {1, bl_dd_of(1), {number(2, 0)}};
    blues_function_t *u = NULL;
    blues_function_t *slow = corner(0.5);
    ASSERT_FAILS(bl_function_invert(&op, FRONT_SWEEPS, slow, 0, NULL, &u), BLUES_ERROR_NOT_FINITE,
                 "-infinity");
    ck_assert_ptr_null(u);
    blues_function_t *fast = corner(0.25);
    blues_function_t *mixed = in_chebyshev_form(fast, 20);
    ASSERT_OK(bl_function_invert(&op, FRONT_SWEEPS, mixed, 0, NULL, &u));
    for (int z = -30; z < 30; z++) {
        ASSERT_RELATIVE(value_at(u, 0, z), z < 0 ? exp(4 * z) : (4 * exp(2 * z) - exp(-4 * z)) / 3,
                        2e-13);
    }
    blues_function_free(u);
    blues_function_free(mixed);
    blues_function_free(fast);
    blues_function_free(slow);
}
END_TEST

START_TEST(a_chebyshev_dipole_leaves_no_plateau) {
    bl_builder builder;
    bl_builder_start(&builder, 0);
    bl_builder_add_series(&builder, 0.1, 1, (double[]){3});
    bl_builder_add_series(&builder, 0.4, 1, (double[]){-1});
    blues_function_t *dipole = NULL;
    ASSERT_OK(bl_builder_finish(&builder, 0, &dipole));
    blues_function_t *u = front_of(0.7, dipole);
    ASSERT_CLOSE(integral_of(u), -0.06, 1e-15);
    blues_function_free(u);
    blues_function_free(dipole);
}
END_TEST

// The integral of s^n exp(-s) exp(-(1 + gap)(z - s)) from 0 to z, as a series of positive terms.
static double power_response(int n, long double gap, long double z) {
    long double part = powl(z, n + 1) * expl(-z - fmaxl(gap, 0) * z) / (n + 1);
    long double sum = 0;
    for (int j = 0; j < 600; j++) {
        sum += part;
        part *= fabsl(gap) * z / (n + 2 + j) * (gap > 0 ? (n + 1.0L + j) / (j + 1) : 1);
    }
    return (double)sum;
}

START_TEST(high_powers_near_a_rate_keep_their_accuracy) {
    static const double gaps[] = {-0.5, -0.25, -0.125, 0x1p-20, 0.125, 0.25, 0.375, 0.5, 0.75};
    const int n = 15 * (_i + 1);
    const bl_term term = real_term(1, n, -1, 0);
    blues_function_t *f = from_terms(0, _i % 2 == 0 ? 400 : INFINITY, 1, &term);
    for (size_t i = 0; i < COUNT(gaps); i++) {
        const bl_factored op = {1, bl_dd_of(1), {number(-1 - gaps[i], 0)}};
        blues_function_t *u = NULL;
        ASSERT_OK(bl_function_invert(&op, FRONT_SWEEPS, f, 0, NULL, &u));
        double size = 0;
        double error = 0;
        for (int z = 0; z < 300; z += 3) {
            const double exact = power_response(n, gaps[i], z);
            size = fmax(size, exact);
            error = fmax(error, fabs(value_at(u, 0, z) - exact));
        }
        ck_assert_msg(error <= 2e-13 * size, "gap %g: error %g", gaps[i], error / size);
        blues_function_free(u);
    }
    blues_function_free(f);
}
END_TEST

START_TEST(a_tail_starts_from_its_jet) {
    // u'' + 2u' + 2u = 5 exp(-3x) has the response exp(-3x).
    const bl_factored op = {2, bl_dd_of(1), {number(-1, 1), number(-1, -1)}};
    const bl_term forcing = real_term(5, 0, -3, 7);
    bl_terms terms = {0};
    ASSERT_OK(bl_terms_respond(&op, 1, &forcing, &terms));
    bl_dd jet[2];
    bl_terms_jet(terms.count, terms.items, 8, 1, jet);
    ASSERT_CLOSE(jet[1].hi, -3 * exp(-3), 1e-16);
    terms.count = 0;
    ASSERT_OK(bl_terms_solve(&op, 1, &forcing, 7, INFINITY, (bl_dd[]){{3, 0}, {-1, 0}}, &terms));
    blues_function_t *u = from_terms(7, INFINITY, terms.count, terms.items);
    ck_assert_uint_eq(terms_on(u, 0), 2);
    ASSERT_CLOSE(value_at(u, 0, 9), exp(-6) + exp(-2) * (2 * cos(2) + 4 * sin(2)), 1e-15);
    blues_function_free(u);
    free(terms.items);
}
END_TEST

static blues_status_t invert_many_pieces(void *context) {
    kernel b = {.op.leading = bl_dd_of(1)};
    add_rate(&b, -1, 3);
    add_rate(&b, -1, -3);
    add_rate(&b, 4.001, 0);
    blues_function_t *u = NULL;
    const blues_status_t status =
        bl_function_invert(&b.op, b.from_left, context, 1, &(bl_point){0.3, {1, 0}}, &u);
    blues_function_free(u);
    return status;
}

START_TEST(inversion_survives_failed_allocations) {
    blues_function_t *closed = corner(0.25);
    blues_function_t *mixed = in_chebyshev_form(closed, 20);
    fail_each_allocation(invert_many_pieces, closed);
    fail_each_allocation(invert_many_pieces, mixed);
    blues_function_free(mixed);
    blues_function_free(closed);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, random_operators_are_inverted_in_both_forms, 0, 4);
    tcase_add_test(tests, a_stiff_kernel_costs_few_pieces);
    tcase_add_test(tests, a_fast_oscillator_follows_a_smooth_source_in_few_pieces);
    tcase_add_test(tests, thin_chebyshev_pieces_keep_their_derivatives);
    tcase_add_test(tests, a_growing_sweep_needs_a_source_that_decays_faster);
    tcase_add_test(tests, a_chebyshev_dipole_leaves_no_plateau);
    tcase_add_loop_test(tests, high_powers_near_a_rate_keep_their_accuracy, 0, 6);
    tcase_add_test(tests, a_tail_starts_from_its_jet);
    tcase_add_test(tests, inversion_survives_failed_allocations);
}
