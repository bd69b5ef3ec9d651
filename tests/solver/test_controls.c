// Guesses, warm starts, the report, limits and progress.
#include "solver/cases.h"

#include <stdio.h>

// Bratu's two solutions at e = 1 have t = sqrt(2) cosh(t / 4).
static double bratu_peak(double t) {
    return 2 * log(cosh(t / 4));
}

START_TEST(a_guess_chooses_among_solutions) {
    trial t = {.solver = solver_with(1e-10), .problem = on_interval("u'' + exp(u)", 0, 1, 0, 0)};
    blues_function_t *guess = NULL;
    ASSERT_OK(blues_function_parse("4*sin(pi*z)", NULL, NULL, 0, 1, &guess));
    ASSERT_OK(blues_solver_set_guess(t.solver, guess));
    blues_function_free(guess);
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0.5), bratu_peak(10.938702772122106), 1e-10);
    ASSERT_OK(blues_solver_set_guess(t.solver, NULL));
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0.5), bratu_peak(1.517164599050754), 1e-10);
    finish(&t);
}
END_TEST

static trial pose_hard(int which) {
    trial t = {.solver = solver_with(1e-10)};
    if (which == 0) {
        t.problem = on_interval("u'' - 10*sinh(10*u)", 0, 1, 0, 1);
    } else if (which == 1) {
        t.problem = fisher(1);
        t.source = shape_of(blues_source_corner, 1, 1);
    } else {
        t.problem = on_line("-u'' + u + u^3", 0, 0);
        t.source = shape_of(blues_source_gaussian, 0.1, 300);
    }
    return t;
}

START_TEST(starting_from_the_solution_converges_at_once) {
    trial t = pose_hard(_i);
    ASSERT_OK(solve(&t));
    ck_assert_uint_gt(steps_of(t.solver), 3);
    const double value = value_at(t.u, 0, 0.9);
    ASSERT_OK(blues_solver_set_guess(t.solver, t.u));
    ASSERT_OK(solve(&t));
    // One step on each of the two rules.
    ck_assert_uint_eq(steps_of(t.solver), 2);
    ASSERT_CLOSE(value_at(t.u, 0, 0.9), value, 1e-10);
    finish(&t);
}
END_TEST

START_TEST(a_warm_sweep_matches_cold_solves_in_fewer_steps) {
    trial warm = {.solver = solver_with(1e-10), .problem = on_line("-u'' + u + u^3", 0, 0)};
    trial cold = {.solver = solver_with(1e-10), .problem = on_line("-u'' + u + u^3", 0, 0)};
    size_t saved = 0;
    ASSERT_OK(blues_solver_set_warm_start(warm.solver, 1));
    for (int i = 0; i < 60; i++) {
        blues_source_free(warm.source);
        warm.source = cold.source = shape_of(blues_source_step, 0.2 + 0.01 * i, 100);
        ASSERT_OK(solve(&warm));
        ASSERT_OK(solve(&cold));
        double distance = 0;
        size_t pieces[2];
        ASSERT_OK(blues_function_distance(warm.u, cold.u, &distance));
        ASSERT_CLOSE(distance, 0, 1e-9);
        ASSERT_OK(blues_solver_get_pieces(warm.solver, &pieces[0]));
        ASSERT_OK(blues_solver_get_pieces(cold.solver, &pieces[1]));
        ck_assert_uint_le(pieces[0], 2 * pieces[1]);
        saved += steps_of(warm.solver) < steps_of(cold.solver);
    }
    ck_assert_uint_eq(saved, 59);
    cold.source = NULL;
    finish(&warm);
    finish(&cold);
}
END_TEST

static trial start_sweep(void) {
    trial t = {.solver = solver_with(1e-10)};
    ASSERT_OK(blues_solver_set_warm_start(t.solver, 1));
    return t;
}

static void solve_on_interval(trial *t, const char *text, double k, double right) {
    char equation[80];
    (void)snprintf(equation, sizeof equation, "u'' + %.17g*%s", k, text);
    blues_problem_free(t->problem);
    t->problem = on_interval(equation, 0, 1, 0, right);
    ASSERT_OK(solve(t));
}

// Even steps along the branch, then a halt, a turn and a leap. One more step would have passed the
// fold at 4.7987.
START_TEST(a_fine_sweep_is_predicted_and_keeps_to_its_branch) {
    static const double surprises[] = {4.79, 4.79, 4.78, 0.5, 0.51};
    trial t = start_sweep();
    for (int i = 0; i < 25; i++) {
        const double s = i < 20 ? 4.6 + 0.01 * i : surprises[i - 20];
        solve_on_interval(&t, "exp(u)", pow(s / cosh(s / 4), 2) / 2, 0);
        ASSERT_CLOSE(value_at(t.u, 0, 0.5), bratu_peak(s), 1e-10);
        ck_assert(i < 16 || i >= 20 || steps_of(t.solver) == 2);
    }
    finish(&t);
}
END_TEST

START_TEST(a_sweep_drops_a_mesh_that_it_no_longer_needs) {
    trial t = start_sweep();
    size_t pieces = 0;
    for (int i = 0; i < 5; i++) {
        const double k = i < 2 ? 200 : 1;
        solve_on_interval(&t, "u", k * k, 1);
        ASSERT_CLOSE(value_at(t.u, 0, 0.3), sin(0.3 * k) / sin(k), 1e-9);
    }
    ASSERT_OK(blues_solver_get_pieces(t.solver, &pieces));
    ck_assert_uint_le(pieces, 8);
    finish(&t);
}
END_TEST

// The last source has the same edge as the others, and lies between the nodes of their mesh.
START_TEST(a_kept_mesh_does_not_hide_a_narrow_source) {
    static const double widths[] = {0.5, 0.501, 1e-9};
    trial t = start_sweep();
    t.problem = on_line("-u'' + u", 0, 0);
    for (int i = 0; i < 3; i++) {
        blues_source_free(t.source);
        t.source = shape_of(blues_source_corner, widths[i], 1);
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, 0), 0.5 / (1 + widths[i]), 1e-10);
    }
    finish(&t);
}
END_TEST

START_TEST(a_warm_start_from_another_problem_does_no_harm) {
    trial t = pose_hard(2);
    ASSERT_OK(blues_solver_set_warm_start(t.solver, 1));
    ASSERT_OK(solve(&t));
    blues_problem_free(t.problem);
    blues_source_free(t.source);
    t.problem = fisher(1);
    t.source = shape_of(blues_source_corner, 0.25, 1);
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0), 0.895509799740, 1e-10);
    finish(&t);
}
END_TEST

START_TEST(a_gaussian_as_text_costs_no_more_than_the_built_in_one) {
    trial t = {.solver = solver_with(1e-6), .problem = fisher(1)};
    size_t pieces[2];
    size_t steps[2];
    for (int i = 0; i < 2; i++) {
        blues_source_free(t.source);
        t.source = i == 0 ? shape_of(blues_source_gaussian, 0.3, 1)
                          : source_of("exp(-z^2/0.18)/sqrt(0.18*pi)");
        ASSERT_OK(solve(&t));
        ASSERT_OK(blues_solver_get_pieces(t.solver, &pieces[i]));
        steps[i] = steps_of(t.solver);
    }
    ck_assert_uint_le(pieces[1], pieces[0] + 1);
    ck_assert_uint_le(steps[1], steps[0] + 1);
    finish(&t);
}
END_TEST

START_TEST(the_report_describes_the_run) {
    trial t = pose_hard(1);
    double error = 0;
    double own_error = 0;
    double conditioning = 0;
    size_t pieces = 0;
    size_t function_pieces = 0;
    blues_closure_t closure = BLUES_CLOSURE_NONE;
    blues_function_t *best = NULL;
    ASSERT_FAILS(blues_solver_get_best_iterate(t.solver, &best), BLUES_ERROR_UNSUPPORTED,
                 "no iterate");
    ASSERT_OK(solve(&t));
    ASSERT_OK(blues_solver_get_error_estimate(t.solver, &error));
    ASSERT_OK(blues_function_error_estimate(t.u, &own_error));
    ck_assert(error > 0 && error <= 1e-10 && own_error >= error && own_error <= 1e-10);
    ASSERT_OK(blues_solver_get_pieces(t.solver, &pieces));
    ASSERT_OK(blues_function_piece_count(t.u, &function_pieces));
    ck_assert_uint_eq(function_pieces, pieces + 2);
    ASSERT_OK(blues_solver_get_closure(t.solver, &closure));
    ck_assert_int_eq(closure, BLUES_CLOSURE_UPSTREAM);

    // A change in the end values is magnified by 1 / sin(pi - 1e-6).
    blues_problem_free(t.problem);
    blues_source_free(t.source);
    t.source = NULL;
    t.problem = on_interval("u'' + u", 0, acos(-1) - 1e-6, 0, 1e-6);
    ASSERT_OK(blues_solver_set_tolerance(t.solver, 1e-7));
    ASSERT_OK(solve(&t));
    ASSERT_OK(blues_solver_get_conditioning(t.solver, &conditioning));
    ASSERT_CLOSE(log10(conditioning) - 6, 0, 0.7);
    ASSERT_OK(blues_solver_get_closure(t.solver, &closure));
    ck_assert_int_eq(closure, BLUES_CLOSURE_NONE);
    finish(&t);
}
END_TEST

static int cancel_at_third_step(void *context, size_t steps, size_t pieces, double change) {
    int *calls = context;
    ck_assert(steps == (size_t)++ * calls && pieces > 0 && change > 0);
    return steps == 3;
}

START_TEST(progress_is_reported_and_can_cancel) {
    trial t = pose_hard(0);
    int calls = 0;
    ASSERT_OK(blues_solver_set_progress(t.solver, cancel_at_third_step, &calls));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_CANCELLED, "after 3 steps");
    ck_assert_int_eq(calls, 3);
    ASSERT_OK(blues_solver_get_best_iterate(t.solver, &t.u));
    ASSERT_CLOSE(value_at(t.u, 0, 1), 1, 1e-12);
    double error = 0;
    ASSERT_OK(blues_function_error_estimate(t.u, &error));
    ck_assert(isinf(error));
    finish(&t);
}
END_TEST

START_TEST(limits_stop_the_run_and_can_be_lifted) {
    trial t = pose_hard(0);
    ASSERT_OK(blues_solver_set_max_steps(t.solver, 2));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_LIMIT, "blues_solver_set_max_steps");
    ck_assert_uint_eq(steps_of(t.solver), 2);
    ASSERT_OK(blues_solver_set_max_steps(t.solver, 0));
    ASSERT_OK(blues_solver_set_max_pieces(t.solver, 3));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_LIMIT, "limit of 3 pieces");
    ASSERT_OK(blues_solver_set_max_pieces(t.solver, 0));
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 1, 0), 3.583377846308137e-4, 1e-12);
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_guess_chooses_among_solutions);
    tcase_add_loop_test(tests, starting_from_the_solution_converges_at_once, 0, 3);
    tcase_add_test(tests, a_warm_sweep_matches_cold_solves_in_fewer_steps);
    tcase_add_test(tests, a_fine_sweep_is_predicted_and_keeps_to_its_branch);
    tcase_add_test(tests, a_sweep_drops_a_mesh_that_it_no_longer_needs);
    tcase_add_test(tests, a_kept_mesh_does_not_hide_a_narrow_source);
    tcase_add_test(tests, a_gaussian_as_text_costs_no_more_than_the_built_in_one);
    tcase_add_test(tests, a_warm_start_from_another_problem_does_no_harm);
    tcase_add_test(tests, the_report_describes_the_run);
    tcase_add_test(tests, progress_is_reported_and_can_cancel);
    tcase_add_test(tests, limits_stop_the_run_and_can_be_lifted);
}
