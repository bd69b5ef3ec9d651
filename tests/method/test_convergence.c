// Telling convergence from divergence, and estimating the error that is left.
#include "handles.h"
#include "method/iteration/trend.h"

enum { LENGTH = 120 };

static double geometric(int n) {
    return 0.1 * pow(0.97, n);
}

static double over_a_hump(int n) {
    return 1e-6 * exp(n * log(12) - lgamma(n + 1));
}

static double oscillating(int n) {
    return 0.1 * pow(0.8, n) * (0.1 + fabs(cos(0.9 * n)));
}

static double creeping(int n) {
    return 1e-3 * pow(0.1, n) + 1e-5 * exp(-pow(n / 300.0, 2));
}

static double algebraic(int n) {
    return 0.1 * pow(n + 3, -1.5);
}

static double growing_slowly(int n) {
    return 1e-3 * pow(0.3, n) + 1e-6 * pow(1.05, n);
}

static double exploding(int n) {
    return 0.5 * pow(1.5, pow(2, fmin(n, 8)));
}

static double cycling(int n) {
    return (n % 2 == 0 ? 0.3 : 0.5) + pow(0.5, n);
}

// The first verdict other than OPEN, and its order. On the way, if the sum of the changes after
// LENGTH is given, each estimate must cover the sum of all the later changes.
static bl_trend follow(double (*change)(int), double persistence, double beyond, int *order) {
    bl_order_record history[LENGTH + 1] = {{0}};
    double left = beyond;
    for (int n = 1; n <= LENGTH; n++) {
        history[n].change = change(n);
        left += change(n);
    }
    bl_changes changes = {history, 0, 1, 1e-15, persistence};
    bl_trend trend = BL_TREND_OPEN;
    while (trend == BL_TREND_OPEN && changes.order < LENGTH) {
        left -= change(++changes.order);
        trend = bl_find_trend(&changes);
        ck_assert_msg(!(bl_estimate_error(&changes, trend) < left - 1e-15), "order %d",
                      changes.order);
    }
    *order = changes.order;
    return trend;
}

START_TEST(slow_and_uneven_convergence_raises_no_alarm) {
    int order = 0;
    ck_assert_int_eq(follow(geometric, 2, geometric(LENGTH + 1) / 0.03, &order), BL_TREND_OPEN);
    ck_assert_int_eq(follow(over_a_hump, 2, 0, &order), BL_TREND_SETTLED);
    ck_assert_int_eq(follow(oscillating, 2, 0, &order), BL_TREND_OPEN);
    ck_assert_int_eq(follow(creeping, 300, 1.6e-3, &order), BL_TREND_OPEN);
    ck_assert_int_eq(follow(algebraic, 8, 0.2 / sqrt(LENGTH + 3), &order), BL_TREND_OPEN);
}
END_TEST

START_TEST(growth_and_cycles_are_found_early) {
    int order = 0;
    ck_assert_int_eq(follow(exploding, 2, NAN, &order), BL_TREND_GROWING);
    ck_assert_int_le(order, 3);
    ck_assert_int_eq(follow(growing_slowly, 2, NAN, &order), BL_TREND_GROWING);
    ck_assert_int_le(order, 30);
    ck_assert_int_eq(follow(cycling, 2, NAN, &order), BL_TREND_STALLED);
    ck_assert_int_le(order, 20);
}
END_TEST

START_TEST(a_heavy_pulse_is_reported_as_diverging) {
    static const struct {
        double mass;
        int order;
        const char *words;
    } cases[] = {{6, 3, "changes grow"}, {6, 1000, "changes grow"}, {4.5, 20, "stopped falling"}};
    blues_problem_t *problem = typed(CUBIC_TEXT, 0, 0, 0);
    blues_source_t *source = placed(corner(0.5), cases[_i].mass, 0);
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_iterate(NULL, problem, source, cases[_i].order, &u), BLUES_ERROR_DIVERGED,
                 cases[_i].words);
    ck_assert_ptr_nonnull(strstr(blues_error_message(), "use blues_solve"));
    ck_assert_ptr_null(u);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

START_TEST(hard_fronts_agree_with_the_solver) {
    static const struct {
        blues_problem_t *(*equation)(double k);
        double k;
        blues_source_t *(*shape)(double width);
        double width;
        double mass;
        double tolerance;
    } cases[] = {
        // This diverges unless L is scaled up on the right.
        {gradient_squared, 2, corner, 0.25, 1, 1e-9},
        // The changes grow past the height of the front before they fall.
        {fisher, 1, corner, 1.42, 1, 1e-9},
        // The first changes fall fast, and hide a creep that adds up to far more.
        {fisher, 30, gaussian, 1, 1, 2e-3},
        // The mass is not the kernel's.
        {fisher, 1, corner, 0.25, 2, 1e-9},
        {gradient_squared, 0.5, step, 1, 0.8, 1e-9},
    };
    blues_problem_t *problem = cases[_i].equation(cases[_i].k);
    blues_source_t *source = placed(cases[_i].shape(cases[_i].width), cases[_i].mass, 0);
    blues_solver_t *solver = new_solver();
    blues_function_t *u = NULL;
    blues_function_t *solution = NULL;
    ASSERT_OK(blues_solver_set_tolerance(solver, cases[_i].tolerance));
    ASSERT_OK(blues_iterate_to_tolerance(solver, problem, source, 200, &u));
    ASSERT_OK(blues_solve(NULL, problem, source, &solution));
    ASSERT_CLOSE(distance_between(u, solution), 0, cases[_i].tolerance);
    blues_function_free(solution);
    blues_function_free(u);
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

START_TEST(orders_1_to_3_are_formulas) {
    static const double k_values[] = {0.3, 1, 1 + 1e-9, 2};
    const double k = k_values[_i / 2];
    blues_problem_t *problem = _i % 2 == 0 ? fisher(k) : gradient_squared(k);
    blues_source_t *sources[] = {corner(0.25), step(0.5), placed(step(2), 1, 37)};
    for (size_t i = 0; i < COUNT(sources); i++) {
        blues_function_t *u = NULL;
        ASSERT_OK(blues_iterate(NULL, problem, sources[i], 3, &u));
        ck_assert_int_eq(form_of(u), BLUES_FORM_CLOSED);
        blues_function_free(u);
        blues_source_free(sources[i]);
    }
    blues_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, slow_and_uneven_convergence_raises_no_alarm);
    tcase_add_test(tests, growth_and_cycles_are_found_early);
    tcase_add_loop_test(tests, a_heavy_pulse_is_reported_as_diverging, 0, 3);
    tcase_add_loop_test(tests, hard_fronts_agree_with_the_solver, 0, 5);
    tcase_add_loop_test(tests, orders_1_to_3_are_formulas, 0, 8);
}
