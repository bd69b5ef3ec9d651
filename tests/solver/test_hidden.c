// Features that nodes, tails and linearisations can miss. Each answer is exact or a refusal.
#include "solver/cases.h"

static const double tolerances[] = {1e-2, 1e-6, 1e-10};

static const struct {
    const char *equation;
    double a;
    double b;
    condition conditions[2];
    // u is `value` at z.
    double z;
    double value;
} solvable[] = {
    // The Newton iterates cross the pole at u = -0.01. The first integral gives u(1/2) = 8.5e-18.
    {"u'' - 100*u/(0.01 + u)", 0, 1, {{0, 1, 1}, {1, 1, 1}}, 0.5, 0},
    // u'^2 gains 200 times the switch's width, and u is a parabola inside it.
    {"u'' - 100*step(0.01 - abs(u - 0.37))",
     0,
     1,
     {{0, 0, 1}, {0, 1, 0, 1}},
     1,
     1.7834441853748633},
    // Two sines, joined where u passes 0.999.
    {"u'' + u + 1e4*(u - 0.999)*step(u - 0.999)",
     0,
     3,
     {{0, 0, 1}, {0, 1, 0, 1}},
     3,
     0.0790780535623461},
    // A Gaussian whose coefficients have no limit, far from 0.
    {"u'' - ((z - 1000)^2 - 1)*u",
     1000,
     INFINITY,
     {{1000, 1, 1}, {INFINITY, 0, 1}},
     1005.5,
     2.6995785033630143e-7},
    // J1, with its regular singular point.
    {"z^2*u'' + z*u' + (z^2 - 1)*u",
     0,
     2,
     {{0, 0, 1}, {2, 0.5767248077568734, 1}},
     1,
     0.4400505857449335},
    // The operator forces a tail that falls as 1 / z^2; the solution is 1 / (1 + z^2).
    {"u'' - u + (3 - 4*z^2 + z^4)/(1 + z^2)^3",
     0,
     INFINITY,
     {{0, 1, 1}, {INFINITY, 0, 1}},
     1e4,
     1 / (1 + 1e8)},
    // A corner layer, on which a loose tolerance must not lose its way.
    {"1e-4*u'' + u'^2 - 1", 0, 1, {{0, 0.745, 1}, {1, 0.255, 1}}, 0.5, 0.245},
    // The automatic guess is 0, where the logarithm is undefined; the solution is 1.
    {"u'' - log(u)", 0, 1, {{0, 0, 0, 1}, {1, 0, 0, 1}}, 0.5, 1},
};

START_TEST(hidden_features_are_resolved) {
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        trial t = {.solver = solver_with(tolerances[i]),
                   .problem = on_domain(operator_of(solvable[_i].equation), solvable[_i].a,
                                        solvable[_i].b, 2, solvable[_i].conditions)};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, solvable[_i].z), solvable[_i].value, tolerances[i]);
        finish(&t);
    }
}
END_TEST

START_TEST(coefficients_with_no_limit_are_followed_to_where_the_tail_fades) {
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        // The peak of the Green's function is Gamma(1/2) / 4 Gamma(1).
        trial t = {.solver = solver_with(tolerances[i]),
                   .problem = on_line("-u'' + (1 + (z - 1000)^2)*u", 0, 0),
                   .source = point_mass(1000, 1)};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, 1000), sqrt(acos(-1)) / 4, tolerances[i]);
        finish(&t);
        t = (trial){.solver = solver_with(tolerances[i]),
                    .problem = on_line("-u'' + cosh(z)*u", 0, 0),
                    .source = source_of("(1 - z^2 + cosh(z))*exp(-z^2/2)")};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, 1), exp(-0.5), tolerances[i]);
        finish(&t);
        t = (trial){.solver = solver_with(tolerances[i]),
                    .problem = on_line("u'' + 2*z*u'", -1, 1)};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(error_against(t.u, erf, -9, 9), 0, tolerances[i]);
        finish(&t);
    }
}
END_TEST

// u dips to exp(-44) at z = 10, and is back at 1 by z = 30.
START_TEST(regrowth_beyond_a_faded_tail_is_not_ignored) {
    const condition ends[] = {{0, 1, 1}, {INFINITY, 0, 1}};
    trial t = {.problem =
                   on_domain(operator_of("u' + (z - 10)*(z - 30)/30*u"), 0, INFINITY, 2, ends)};
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 30), 1, 1e-10);
    finish(&t);
}
END_TEST

START_TEST(a_surplus_pin_cannot_make_a_solution) {
    trial t = {.solver = solver_with(1e-4), .problem = on_interval("u'' + 9.8696*u", 0, 1, 0, 0)};
    ASSERT_OK(blues_solver_set_pin(t.solver, 0.5, 1));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "u(0.5) = 0, not 1");
    ASSERT_OK(blues_solver_set_pin(t.solver, 0.5, 0));
    ASSERT_OK(solve(&t));

    // Far out on a soliton's tail, a tiny kink could stand in for all of it.
    blues_problem_free(t.problem);
    t.problem = on_line("-u'' + u - 2*u^3", 0, 0);
    ASSERT_OK(blues_solver_set_pin(t.solver, 26, 1 / cosh(26)));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "pin where u is steep");
    finish(&t);
}
END_TEST

// Bratu's problem past its fold, in units where every step is below the tolerance.
START_TEST(a_tiny_problem_with_no_solution_is_refused) {
    trial t = {.problem = on_interval("u'' + 4e-12*exp(1e12*u)", 0, 1, 0, 0)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_NO_CONVERGENCE, "there may be none");
    finish(&t);
}
END_TEST

// Besides z^4, solutions that dip below 0 miss the far condition only by the square of their first
// slope. A node on the root's cusp can make one of them look exact.
START_TEST(a_near_solution_through_a_cusp_is_not_accepted) {
    for (int i = 1; i <= 6; i++) {
        const double b = 0.35 * i;
        const condition ends[] = {{0, 0, 1}, {b, 4 * b * b * b, 0, 1}};
        trial t = {.solver = solver_with(1e-6),
                   .problem = on_domain(operator_of("u'' - 12*sqrt(abs(u))"), 0, b, 2, ends)};
        const blues_status_t status = solve(&t);
        if (status == BLUES_OK) {
            ASSERT_CLOSE(value_at(t.u, 0, 0.1 * b) / pow(b, 4), 1e-4, 1e-6);
        } else {
            ASSERT_FAILS(status, BLUES_ERROR_NO_CONVERGENCE, "no solution was found");
        }
        finish(&t);
    }
}
END_TEST

static blues_status_t small_curvature(void *context, size_t n, const double *z, const double *u,
                                      double *out) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        out[i] = 1e-8 * u[2 * n + i] + 1e8 * sin(1e4 * z[i]);
    }
    return BLUES_OK;
}

// At the first guess, a small step in u'' is lost in the rounding of the load.
START_TEST(differences_find_a_coefficient_beside_a_far_larger_term) {
    const blues_operator_vtable_t vtable = {
        .size = sizeof vtable, .eval = small_curvature, .order = 2};
    const double end = 1e-4 * acos(-1);
    const condition ends[] = {{0, 0, 1}, {end, 0, 1}};
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_from_vtable(&vtable, &n));
    trial t = {.problem = on_domain(n, 0, end, 2, ends)};
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, end / 2), 1e8, 1e-10);
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, hidden_features_are_resolved, 0, COUNT(solvable));
    tcase_add_test(tests, coefficients_with_no_limit_are_followed_to_where_the_tail_fades);
    tcase_add_test(tests, regrowth_beyond_a_faded_tail_is_not_ignored);
    tcase_add_test(tests, differences_find_a_coefficient_beside_a_far_larger_term);
    tcase_add_test(tests, a_near_solution_through_a_cusp_is_not_accepted);
    tcase_add_test(tests, a_surplus_pin_cannot_make_a_solution);
    tcase_add_test(tests, a_tiny_problem_with_no_solution_is_refused);
}
