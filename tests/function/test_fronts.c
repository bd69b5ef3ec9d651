// The paper's fronts and residuals at extreme scales, against formulas rearranged so that they do
// not cancel in long doubles.
#include "shapes.h"

static const double SPEEDS[] = {1e-3, 0.03, 0.7, 1, 2, 45, 1e3};
static const double TOLERANCE = 1e-12;

// U, 1 - U, U' and the source.
typedef struct {
    long double u;
    long double deficit;
    long double slope;
    long double source;
} front;

typedef front (*formula)(long double k, long double width, long double z);

static front corner_front(long double k, long double width, long double z) {
    const long double source = expl(-fabsl(z) / width) / (2 * width);
    const long double share = width / (2 * (width + k));
    if (z < 0) {
        const long double deficit = share * expl(z / width);
        return (front){1 - deficit, deficit, -deficit / width, source};
    }
    const long double gap = fabsl(width - k);
    const long double difference = expl(-z / fmaxl(width, k)) *
                                   (gap > 0 ? -expm1l(-z * gap / (width * k)) / gap : z / (k * k));
    const long double u = width * difference / 2 + (1 - share) * expl(-z / k);
    const long double deficit = share * expl(-z / k) - expm1l(-z / k) - width * difference / 2;
    return (front){u, deficit, (width * source - u) / k, source};
}

// exp(-y) - 1 + y.
static long double curvature(long double y) {
    long double sum = 0;
    for (int n = 24; n >= 2; n--) {
        sum = (1 - sum) * y / n;
    }
    return y < 1 ? sum * y : expm1l(-y) + y;
}

static front step_front(long double k, long double width, long double z) {
    if (z < -width / 2) {
        return (front){1, 0, 0, 0};
    }
    if (z >= width / 2) {
        const long double u = -k / width * expm1l(-width / k) * expl((width / 2 - z) / k);
        return (front){u, 1 - u, -u / k, 0};
    }
    const long double y = (z + width / 2) / k;
    const long double deficit = k / width * curvature(y);
    return (front){1 - deficit, deficit, expm1l(-y) / width, 1 / width};
}

static long double fisher_residual(long double k, front f) {
    return k * f.deficit * (k * f.slope + f.u);
}

static long double gradient_residual(long double k, front f) {
    if (f.source == 0) {
        return 0;
    }
    const long double second = -(f.source + f.slope) / k;
    return 2 * k / (k * k + 2) *
           (f.u * f.deficit + k / 2 * f.slope +
            k * k / 2 * (f.slope * f.slope - f.deficit * second));
}

// With `rounded`, each coefficient is only a double, as a caller's would be.
static blues_function_t *residual_of(const blues_function_t *u, double k, bool gradient,
                                     bool rounded) {
    const bl_dd square = bl_dd_scale(bl_dd_of(k), k);
    const bl_dd c = bl_dd_div(bl_dd_of(2 * k), bl_dd_add(square, bl_dd_of(2)));
    const bl_dd half = bl_dd_scale(bl_dd_mul(c, square), 0.5);
    bl_monomial fisher[] = {
        {bl_dd_of(k), {1}}, {bl_dd_of(-k), {2}}, {square, {0, 1}}, {bl_dd_neg(square), {1, 1}}};
    bl_monomial squared[] = {
        {c, {1}},       {bl_dd_neg(c), {2}},          {bl_dd_scale(c, k / 2), {0, 1}},
        {half, {0, 2}}, {bl_dd_neg(half), {0, 0, 1}}, {half, {1, 0, 1}}};
    bl_monomial *monomials = gradient ? squared : fisher;
    const size_t count = gradient ? COUNT(squared) : COUNT(fisher);
    for (size_t i = 0; i < count && rounded; i++) {
        monomials[i].coefficient.lo = 0;
    }
    blues_function_t *residual = NULL;
    ASSERT_OK(bl_function_polynomial(u, count, monomials, &residual));
    return residual;
}

// Keeps the worst, since an assertion at every point would take most of the test's time.
static void note_error(double *worst, double actual, long double expected) {
    const double error = (double)(fabsl(actual - expected) / fmaxl(1, fabsl(expected)));
    *worst = error > *worst || isnan(error) ? error : *worst;
}

static void check_front(double k, double width, double centre, formula exact) {
    static const double multiples[] = {0, 1e-3, 0.1, 0.3, 0.49, 0.5, 0.9, 2, 5, 13, 40};
    blues_function_t *centred = exact == corner_front ? corner(width) : step(width);
    blues_function_t *source = NULL;
    ASSERT_OK(bl_function_shift(centred, centre, &source));
    blues_function_t *u = front_of(k, source);
    blues_function_t *fisher = residual_of(u, k, false, false);
    blues_function_t *gradient = residual_of(u, k, true, false);
    blues_function_t *solved = NULL;
    ASSERT_OK(bl_function_combine(bl_dd_of(1), source, bl_dd_of(-1), fisher, bl_dd_of(0), &solved));
    double worst[4] = {0};
    const double scales[] = {-width, width, -k, k, -25000, 25000};
    for (size_t i = 0; i < COUNT(scales) * COUNT(multiples); i++) {
        const double z = centre + scales[i % COUNT(scales)] * multiples[i / COUNT(scales)];
        const front f = exact(k, width, (long double)z - centre);
        note_error(&worst[0], value_at(u, 0, z), f.u);
        note_error(&worst[1], value_at(fisher, 0, z), fisher_residual(k, f));
        note_error(&worst[2], value_at(gradient, 0, z), gradient_residual(k, f));
        note_error(&worst[3], value_at(solved, 0, z), f.source - fisher_residual(k, f));
    }
    blues_function_t *const results[] = {u, fisher, gradient, solved};
    if (exact == corner_front) {
        const double sum = width + k;
        ASSERT_RELATIVE(integral_of(fisher),
                        width * width * k * (3 * width + 4 * k) / (4 * sum * sum), TOLERANCE);
    }
    for (size_t i = 0; i < COUNT(results); i++) {
        ck_assert_msg(worst[i] <= TOLERANCE && results[i]->form == BLUES_FORM_CLOSED,
                      "result %zu, k %g, width %.17g: error %g, form %d", i, k, width, worst[i],
                      results[i]->form);
        blues_function_free(results[i]);
    }
    blues_function_free(source);
    blues_function_free(centred);
}

START_TEST(every_gap_between_the_two_rates) {
    const double k = SPEEDS[_i];
    check_front(k, k, 0, corner_front);
    for (int i = 1; i <= 64; i++) {
        const double gap = pow(10, -i / 4.0);
        check_front(k, k * (1 + gap), 0, corner_front);
        check_front(k, k * (1 - gap), i % 2 == 0 ? 37 : 1e6, corner_front);
    }
}
END_TEST

START_TEST(every_width) {
    for (int i = -45; i <= 25; i++) {
        const double width = pow(10, i / 5.0);
        check_front(SPEEDS[_i], width, 0, corner_front);
        check_front(SPEEDS[_i], width, 1e6, corner_front);
        check_front(SPEEDS[_i], width, 0, step_front);
        check_front(SPEEDS[_i], ldexp(1, i / 2), i % 2 == 0 ? 37 : 1e6, step_front);
    }
}
END_TEST

START_TEST(the_kernel_and_the_outside_of_a_step_leave_no_residual) {
    const double k = SPEEDS[_i];
    const bl_factored op = front_operator(k);
    blues_function_t *kernel = NULL;
    ASSERT_OK(bl_function_invert(&op, FRONT_SWEEPS, NULL, 1, &(bl_point){0, {1, 0}}, &kernel));
    ASSERT_CLOSE(value_at(kernel, 0, -3), 1, 0);
    ASSERT_CLOSE(value_at(kernel, 0, k), exp(-1), 1e-15);
    blues_function_t *source = step(0.3);
    blues_function_t *u = front_of(k, source);
    for (int kind = 0; kind < 4; kind++) {
        blues_function_t *residual = residual_of(kernel, k, kind % 2 != 0, kind > 1);
        ck_assert_uint_eq(residual->piece_count, 1);
        ck_assert_uint_eq(terms_on(residual, 0), 0);
        blues_function_free(residual);
        residual = residual_of(u, k, kind % 2 != 0, kind > 1);
        ck_assert_uint_eq(terms_on(residual, 0) + terms_on(residual, 2), 0);
        blues_function_free(residual);
    }
    blues_function_free(u);
    blues_function_free(source);
    blues_function_free(kernel);
}
END_TEST

START_TEST(ordinary_formulas_keep_the_terms_of_the_paper) {
    // The source, its width, and the terms of U and of the residual on the second piece.
    static const struct {
        blues_function_t *(*shape)(double);
        double width;
        size_t u_terms;
        size_t residual_terms;
    } cases[] = {{corner, 0.25, 2, 3}, {corner, 0.9, 2, 3}, {corner, 1, 2, 3}, {step, 0.5, 3, 5}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_function_t *source = cases[i].shape(cases[i].width);
        blues_function_t *u = front_of(1, source);
        blues_function_t *residual = residual_of(u, 1, false, false);
        ck_assert_uint_eq(terms_on(u, 1), cases[i].u_terms);
        ck_assert_uint_eq(terms_on(residual, 1), cases[i].residual_terms);
        blues_function_free(residual);
        blues_function_free(u);
        blues_function_free(source);
    }
}
END_TEST

START_TEST(a_sum_of_sources_with_a_rounded_mass_has_a_residual_integral) {
    const double k = SPEEDS[_i];
    blues_function_t *near = corner(k * (1 + 1e-9));
    blues_function_t *narrow = step(0x1p-20);
    blues_function_t *far = NULL;
    blues_function_t *sum = NULL;
    ASSERT_OK(bl_function_shift(narrow, 37, &far));
    ASSERT_OK(bl_function_combine(bl_dd_of(0.3), near, bl_dd_of(0.7), far, bl_dd_of(0), &sum));
    blues_function_t *mixed = in_chebyshev_form(sum, 3 * k);
    blues_function_t *const fronts[] = {front_of(k, sum), front_of(k, mixed)};
    double integrals[2];
    for (int form = 0; form < 2; form++) {
        double worst = 0;
        for (int i = -40; i < 40; i++) {
            const double z = (i % 2 == 0 ? 0 : 37) + i * (i % 4 == 1 ? 0x1p-26 : k / 8);
            note_error(&worst, value_at(fronts[form], 0, z),
                       0.3 * corner_front(k, k * (1 + 1e-9), z).u +
                           0.7 * step_front(k, 0x1p-20, z - 37.0L).u);
        }
        ASSERT_CLOSE(worst, 0, 1e-13);
        blues_function_t *residual = residual_of(fronts[form], k, false, true);
        integrals[form] = integral_of(residual);
        blues_function_free(residual);
        blues_function_free(fronts[form]);
    }
    ASSERT_CLOSE(integrals[1], integrals[0], TOLERANCE);
    blues_function_t *const all[] = {near, narrow, far, sum, mixed};
    for (size_t i = 0; i < COUNT(all); i++) {
        blues_function_free(all[i]);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_gap_between_the_two_rates, 0, COUNT(SPEEDS));
    tcase_add_loop_test(tests, every_width, 0, COUNT(SPEEDS));
    tcase_add_loop_test(tests, the_kernel_and_the_outside_of_a_step_leave_no_residual, 0,
                        COUNT(SPEEDS));
    tcase_add_test(tests, ordinary_formulas_keep_the_terms_of_the_paper);
    tcase_add_loop_test(tests, a_sum_of_sources_with_a_rounded_mass_has_a_residual_integral, 0,
                        COUNT(SPEEDS));
}
