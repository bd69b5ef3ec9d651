// Branches. On a short interval with no flux at its ends, u'' = g(u, p) has the constant solutions
// of g = 0, so any plane curve can be followed.
#include "helpers.h"

#include "support/model_file.h"

#include <pthread.h>
#include <stdio.h>

#define FLAT "; u'(0) = 0; u'(0.1) = 0"
#define BRATU "p = 0; u'' + p*exp(u) = 0; u(0) = 0; u(1) = 0"

static blues_branch_t *followed(const char *text, const char *parameter, double stop) {
    blues_model_t *model = model_of(text);
    blues_branch_t *branch = NULL;
    ck_assert_msg(blues_model_follow(NULL, model, parameter, stop, &branch) == BLUES_OK, "%s: %s",
                  text, blues_error_message());
    blues_model_free(model);
    return branch;
}

static double value_and_free(blues_solution_t *solution, const char *text) {
    const double value = value_of(solution, text);
    blues_solution_free(solution);
    return value;
}

static double at_point(const blues_branch_t *branch, size_t point, const char *text) {
    blues_solution_t *solution = NULL;
    ASSERT_OK(blues_branch_point(branch, point, &solution));
    return value_and_free(solution, text);
}

static double at_fold(const blues_branch_t *branch, size_t fold, const char *text) {
    blues_solution_t *solution = NULL;
    ASSERT_OK(blues_branch_fold(branch, fold, &solution));
    return value_and_free(solution, text);
}

static double at_crossing(const blues_branch_t *branch, double value, size_t crossing,
                          const char *text) {
    blues_solution_t *solution = NULL;
    ASSERT_OK(blues_branch_solve(NULL, branch, value, crossing, &solution));
    return value_and_free(solution, text);
}

static size_t count_of(blues_status_t (*count)(const blues_branch_t *, size_t *),
                       const blues_branch_t *branch) {
    size_t n = 0;
    ASSERT_OK(count(branch, &n));
    return n;
}

static size_t crossings_of(const blues_branch_t *branch, double value) {
    size_t n = 0;
    ASSERT_OK(blues_branch_crossing_count(branch, value, &n));
    return n;
}

static blues_ending_t ending_of(const blues_branch_t *branch) {
    blues_ending_t ending = BLUES_ENDING_LIMIT;
    ASSERT_OK(blues_branch_ending(branch, &ending));
    return ending;
}

// `invariant` must vanish at every point.
static void check_points(const blues_branch_t *branch, const char *invariant) {
    const size_t points = count_of(blues_branch_point_count, branch);
    ck_assert_uint_gt(points, 3);
    for (size_t i = 0; i < points; i++) {
        ASSERT_CLOSE(at_point(branch, i, invariant), 0, 1e-8);
    }
}

START_TEST(branches_give_their_values) {
    model_case c;
    ck_assert(model_file_read("branches.txt", _i, &c));
    blues_branch_t *branch = followed(c.text, c.parameter, c.stop);
    for (const model_expectation *e = c.expected; e < c.expected + c.count; e++) {
        const double value = e->fold > 0 ? at_fold(branch, (size_t)e->fold - 1, e->expression)
                                         : at_crossing(branch, e->crossing_value,
                                                       (size_t)e->crossing - 1, e->expression);
        ck_assert_msg(model_value_is_right(value, e), "%s: %s is %.13g, not %.13g", c.name,
                      e->expression, value, e->value);
    }
    for (size_t i = 0; i < count_of(blues_branch_point_count, branch); i++) {
        ck_assert(isfinite(at_point(branch, i, c.parameter)));
    }
    blues_branch_free(branch);
}
END_TEST

// With m = u(1/2), p = 8 exp(-m) acosh(exp(m/2))^2.
START_TEST(bratu_runs_away_after_its_fold) {
    blues_branch_t *branch = followed(BRATU, "p", 4);
    ck_assert_int_eq(ending_of(branch), BLUES_ENDING_UNBOUNDED);
    ck_assert_uint_eq(count_of(blues_branch_fold_count, branch), 1);
    ASSERT_CLOSE(at_fold(branch, 0, "p"), 3.513830719125161, 1e-10);
    ck_assert_uint_eq(crossings_of(branch, 3.6), 0);
    ck_assert_uint_eq(crossings_of(branch, at_fold(branch, 0, "p")), 1);
    ck_assert_uint_eq(crossings_of(branch, 3.5138), 2);
    ck_assert_double_lt(at_crossing(branch, 3.5138, 0, "u(0.5)"), 1.1868);
    ck_assert_double_gt(at_crossing(branch, 3.5138, 1, "u(0.5)"), 1.1869);
    check_points(branch, "p - 8*exp(-u(0.5))*log(exp(u(0.5)/2) + sqrt(exp(u(0.5)) - 1))^2");
    blues_branch_free(branch);
}
END_TEST

START_TEST(an_isola_closes) {
    blues_branch_t *branch = followed("p = 0; u'' = u^2 + p^2 - 1; guess u = 1" FLAT, "p", 2);
    ck_assert_int_eq(ending_of(branch), BLUES_ENDING_LOOP);
    ck_assert_uint_eq(count_of(blues_branch_fold_count, branch), 2);
    ASSERT_CLOSE(at_fold(branch, 0, "p"), 1, 1e-10);
    ASSERT_CLOSE(at_fold(branch, 1, "p"), -1, 1e-10);
    ck_assert_uint_eq(crossings_of(branch, 0), 2);
    ASSERT_CLOSE(at_crossing(branch, -0.6, 0, "u(0)"), -0.8, 1e-10);
    check_points(branch, "u(0)^2 + p^2 - 1");
    blues_branch_free(branch);
}
END_TEST

// The two arms of a hyperbola pass within 0.002 of each other, and a straight step would change
// arms.
START_TEST(close_branches_are_kept_apart) {
    blues_branch_t *branch = followed("p = -1; u'' = u^2 - p^2 - 1e-6; guess u = 1" FLAT, "p", 1);
    ck_assert_int_eq(ending_of(branch), BLUES_ENDING_STOP);
    check_points(branch, "u(0) - sqrt(p^2 + 1e-6)");
    blues_branch_free(branch);

    branch = followed("p = -1; u'' = u^2 - p^2 + 1e-6; guess u = 1" FLAT, "p", 1);
    ck_assert_uint_eq(count_of(blues_branch_fold_count, branch), 1);
    ASSERT_CLOSE(at_fold(branch, 0, "p"), -1e-3, 1e-10);
    blues_branch_free(branch);
}
END_TEST

// p = u^3 - e u turns at u = -sqrt(e/3) and sqrt(e/3), well within one usual step.
START_TEST(both_folds_of_a_narrow_bend_are_found) {
    const double e = 3e-4 * pow(3, _i);
    char text[128];
    (void)snprintf(text, sizeof text, "p = -1; u'' = u^3 - %.17g*u - p; guess u = -1" FLAT, e);
    blues_branch_t *branch = followed(text, "p", 20);
    ck_assert_uint_eq(count_of(blues_branch_fold_count, branch), 2);
    ASSERT_CLOSE(at_fold(branch, 0, "u(0)"), -sqrt(e / 3), 1e-9);
    ASSERT_CLOSE(at_fold(branch, 1, "u(0)"), sqrt(e / 3), 1e-9);
    ck_assert_uint_eq(crossings_of(branch, 0), 3);
    blues_branch_free(branch);
}
END_TEST

// Each new mesh shifts the curve a little, which is no reason to end it. In the limit of a step
// from 1 to 3, the folds would be at 8 and at 40/9.
START_TEST(a_sharp_switch_is_followed_through) {
    blues_branch_t *branch =
        followed("p = 0; u'' + p*(2 + tanh((u - 1)/0.003)) = 0; u(0) = 0; u(1) = 0", "p", 20);
    ck_assert_int_eq(ending_of(branch), BLUES_ENDING_STOP);
    ck_assert_uint_eq(count_of(blues_branch_fold_count, branch), 2);
    ASSERT_CLOSE(at_fold(branch, 0, "p"), 8, 0.1);
    ASSERT_CLOSE(at_fold(branch, 1, "p"), 40.0 / 9, 1e-3);
    blues_branch_free(branch);
}
END_TEST

// A lopsided branch crosses the symmetric one between its two folds.
START_TEST(a_pitchfork_is_passed_straight) {
    blues_branch_t *branch = followed("p = 0; u'' + u^3 + p = 0; u(0) = 0; u(1) = 0", "p", 300);
    const size_t last = count_of(blues_branch_point_count, branch) - 1;
    ck_assert_int_eq(ending_of(branch), BLUES_ENDING_STOP);
    ck_assert_uint_eq(count_of(blues_branch_fold_count, branch), 2);
    ASSERT_CLOSE(at_point(branch, last, "u(0.25) - u(0.75)"), 0, 1e-8);
    blues_branch_free(branch);
}
END_TEST

// Stewartson's reversed flows return towards p = 0, and their layer leaves the wall. The stop sets
// the strides, and so where the cuts fall.
START_TEST(a_growing_solution_is_followed_to_its_end) {
    const double stops[] = {-0.5, -0.9};
    blues_branch_t *branch = followed(
        "p = 0; u''' + u*u'' + p*(1 - u'^2) = 0; u(0) = 0; u'(0) = 0; u'(inf) = 1", "p", stops[_i]);
    ck_assert_uint_eq(crossings_of(branch, -1e-3), 2);
    blues_branch_free(branch);
}
END_TEST

static const struct {
    const char *text;
    double stop;
    const char *invariant;
} places[] = {
    // In a condition, downwards; in an end; in a front's speed; in a power-law tail; in an initial
    // value.
    {"p = 1; u'' = u; u(0) = p^3; u(inf) = 0", -2, "u(1) - p^3*exp(-1)"},
    {"p = 1; u'' = 2; u(0) = 0; u(p) = 0", 5, "u(p/2) + p^2/4"},
    {"p = 0.1; find c; u'' + c*u' + u*(1 - u)*(u - p) = 0; u(-inf) = 1; u(inf) = 0; u(0) = 0.5",
     0.9, "c - (1 - 2*p)/sqrt(2)"},
    {"p = 1; u'' = p*u^2; u(0) = 6; u(inf) = 0", 30, "u(1) - 6/(1 + sqrt(p))^2"},
    {"p = 0; t in [0, 1]; u' = u^2; u(0) = p", 0.9, "u(1) - p/(1 - p)"},
    // In a layer that outgrows one mesh after another.
    {"p = 1; u'' = p^2*u; u(0) = 1; u(1) = exp(-p)", 1e4, "u(1/p) - exp(-1)"},
    // Moving a narrow peak, or the mesh under it; and in a soliton, which is free to slide.
    {"p = 0.2; u'' = 1 + exp(-((x - p)/1e-5)^2); u(0) = 0; u'(0) = 0; x in [0, 1]", 0.8,
     "u'(1) - 1 - 1e-5*sqrt(pi)"},
    {"p = 1; u'' = 1 + exp(-((x - 0.5)/1e-5)^2); u(0) = 0; u'(0) = 0; x in [0, p]", 3,
     "u'(p) - p - 1e-5*sqrt(pi)"},
    {"p = 1; -u'' + p*u - 2*u^3 = 0; u(-inf) = 0; u(inf) = 0; guess u = 1/cosh(x)", 9,
     "u(0) - sqrt(p)"},
};

START_TEST(the_parameter_may_stand_anywhere) {
    blues_branch_t *branch = followed(places[_i].text, "p", places[_i].stop);
    ck_assert_int_eq(ending_of(branch), BLUES_ENDING_STOP);
    ck_assert_double_eq(at_point(branch, count_of(blues_branch_point_count, branch) - 1, "p"),
                        places[_i].stop);
    check_points(branch, places[_i].invariant);
    blues_branch_free(branch);
}
END_TEST

static int stop_after(void *context, size_t steps, size_t pieces, double change) {
    (void)steps, (void)pieces, (void)change;
    return --*(int *)context <= 0;
}

START_TEST(progress_can_cancel) {
    blues_model_t *model = model_of(BRATU);
    blues_solver_t *solver = NULL;
    blues_branch_t *branch = NULL;
    int calls_left = 50;
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_progress(solver, stop_after, &calls_left));
    ASSERT_FAILS(blues_model_follow(solver, model, "p", 4, &branch), BLUES_ERROR_CANCELLED, "");
    ck_assert_int_eq(calls_left, 0);
    ck_assert_ptr_null(branch);
    blues_solver_free(solver);
    blues_model_free(model);
}
END_TEST

START_TEST(bad_requests_are_refused) {
    blues_model_t *model = model_of(BRATU);
    blues_branch_t *branch = NULL;
    blues_solution_t *solution = NULL;
    ASSERT_FAILS(blues_model_follow(NULL, model, "q", 1, &branch), BLUES_ERROR_ARGUMENT, "q");
    ASSERT_FAILS(blues_model_follow(NULL, model, "p", NAN, &branch), BLUES_ERROR_ARGUMENT, "stop");
    ASSERT_OK(blues_model_follow(NULL, model, "p", 0, &branch));
    ck_assert_uint_eq(count_of(blues_branch_point_count, branch), 1);
    ASSERT_FAILS(blues_branch_point(branch, 1, &solution), BLUES_ERROR_ARGUMENT, "no point 1");
    ASSERT_FAILS(blues_branch_fold(branch, 0, &solution), BLUES_ERROR_ARGUMENT, "no fold 0");
    ASSERT_FAILS(blues_branch_solve(NULL, branch, 1, 0, &solution), BLUES_ERROR_ARGUMENT,
                 "no crossing");
    ck_assert_str_eq(blues_ending_text((blues_ending_t)0), "unknown ending");
    blues_branch_free(branch);
    blues_model_free(model);
}
END_TEST

static blues_status_t follow_and_fetch(void *text) {
    blues_model_t *model = NULL;
    blues_branch_t *branch = NULL;
    blues_solution_t *solution = NULL;
    blues_status_t status = blues_model_parse(text, NULL, NULL, &model);
    status = status == BLUES_OK ? blues_model_follow(NULL, model, "p", 0.5, &branch) : status;
    status = status == BLUES_OK ? blues_branch_solve(NULL, branch, 0.25, 0, &solution) : status;
    blues_solution_free(solution);
    blues_branch_free(branch);
    blues_model_free(model);
    return status;
}

START_TEST(failed_allocations_leak_nothing) {
    fail_each_allocation(follow_and_fetch,
                         (char[]){"p = 0; u' = p*t*u^2; u(0) = 1; t in [0, 0.1]"});
}
END_TEST

static void *fetch_upper_solution(void *branch) {
    blues_solution_t *solution = NULL;
    return blues_branch_solve(NULL, branch, 1, 1, &solution) == BLUES_OK ? solution : NULL;
}

START_TEST(threads_share_a_branch) {
    blues_branch_t *branch = followed(BRATU, "p", 4);
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT(threads); i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, fetch_upper_solution, branch), 0);
    }
    for (size_t i = 0; i < COUNT(threads); i++) {
        void *solution = NULL;
        ck_assert_int_eq(pthread_join(threads[i], &solution), 0);
        ASSERT_CLOSE(value_and_free(solution, "u(0.5)"), 4.09146724618926, 1e-9);
    }
    blues_branch_free(branch);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, branches_give_their_values, 0, model_file_count("branches.txt"));
    tcase_add_test(tests, bratu_runs_away_after_its_fold);
    tcase_add_test(tests, an_isola_closes);
    tcase_add_test(tests, close_branches_are_kept_apart);
    tcase_add_loop_test(tests, both_folds_of_a_narrow_bend_are_found, 0, 4);
    tcase_add_test(tests, a_sharp_switch_is_followed_through);
    tcase_add_test(tests, a_pitchfork_is_passed_straight);
    tcase_add_loop_test(tests, a_growing_solution_is_followed_to_its_end, 0, 2);
    tcase_add_loop_test(tests, the_parameter_may_stand_anywhere, 0, COUNT(places));
    tcase_add_test(tests, progress_can_cancel);
    tcase_add_test(tests, bad_requests_are_refused);
    tcase_add_test(tests, failed_allocations_leak_nothing);
    tcase_add_test(tests, threads_share_a_branch);
}
