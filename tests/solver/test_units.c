// The same problems with u in units of A and z in units of L.
#include "solver/cases.h"

static const double units[][2] = {{1, 1},    {1e-20, 1},    {1e20, 1},    {1, 1e-20},
                                  {1, 1e20}, {1e-20, 1e20}, {1e20, 1e-20}};

static const struct {
    const char *equation;
    double a;
    double b;
    size_t count;
    condition conditions[2];
    // Of a point mass at 0.
    double mass;
    blues_status_t status;
    // u is `value` at z, and its largest magnitude is `size`.
    double z;
    double value;
    double size;
} problems[] = {
    // Jacobi's cn.
    {"L^2*u'' + u + u^3/A^2",
     0,
     50,
     2,
     {{0, 1, 1}, {0, 0, 0, 1}},
     0,
     BLUES_OK,
     50,
     -0.99588000295082,
     1},
    // 1 + erf(z / sqrt(2e-6)).
    {"1e-6*L^2*u'' + z*u'",
     -1,
     1,
     2,
     {{-1, 0, 1}, {1, 2, 1}},
     0,
     BLUES_OK,
     0.001,
     1.682689492137086,
     2},
    // Bratu's problem before and past its fold.
    {"L^2*u'' + A*exp(u/A)",
     0,
     1,
     2,
     {{0, 0, 1}, {1, 0, 1}},
     0,
     BLUES_OK,
     0.5,
     0.140539214400472,
     0.15},
    {"L^2*u'' + 4*A*exp(u/A)",
     0,
     1,
     2,
     {{0, 0, 1}, {1, 0, 1}},
     0,
     BLUES_ERROR_NO_CONVERGENCE,
     0,
     0,
     0},
    {"L^2*u'' + pi^2*u", 0, 1, 2, {{0, 0, 1}, {1, 1, 1}}, 0, BLUES_ERROR_ILL_POSED, 0, 0, 0},
    {"L^2*u'' + u",
     0,
     3.14159265,
     2,
     {{0, 0, 1}, {3.14159265, 1, 1}},
     0,
     BLUES_ERROR_PRECISION,
     0,
     0,
     0},
    {"L^2*u'' - A*log(u/A)", 0, 1, 2, {{0, 0, 0, 1}, {1, 0, 0, 1}}, 0, BLUES_OK, 0.5, 1, 1},
    // u + u^3 / 3 jumps to 14/3.
    {"(1 + (u/A)^2)*L*u'", -1, 1, 1, {{-1, 0, 1}}, 14.0 / 3, BLUES_OK, 1, 2, 2},
    // The first integral gives u^2 + u^4 / 2 = mass^2 / 4 at the peak.
    {"-L^2*u'' + u + u^3/A^2",
     -INFINITY,
     INFINITY,
     2,
     {{-INFINITY, 0, 1}, {INFINITY, 0, 1}},
     2.449489742783178,
     BLUES_OK,
     0,
     1,
     1},
    // Gamma(1/2) / 4.
    {"-L^2*u'' + (1 + (z/L)^2)*u",
     -INFINITY,
     INFINITY,
     2,
     {{-INFINITY, 0, 1}, {INFINITY, 0, 1}},
     1,
     BLUES_OK,
     0,
     0.443113462726379,
     0.45},
    // erf(z).
    {"L^2*u'' + 2*z*u'",
     -INFINITY,
     INFINITY,
     2,
     {{-INFINITY, -1, 1}, {INFINITY, 1, 1}},
     0,
     BLUES_OK,
     1,
     0.8427007929497149,
     1},
    // A vortex, by shooting.
    {"L^2*(u'' + u'/z - u/z^2) + u - u^3/A^2",
     0,
     INFINITY,
     2,
     {{0, 0, 1}, {INFINITY, 1, 1}},
     0,
     BLUES_OK,
     1,
     0.520051741388955,
     1},
    // 1 / z.
    {"L*u' + A*(L/z)^2", 1, INFINITY, 1, {{INFINITY, 0, 1}}, 0, BLUES_OK, 1, 1, 1},
};

START_TEST(units_change_neither_verdict_nor_relative_error) {
    for (size_t i = 0; i < COUNT(units); i++) {
        const double size = units[i][0];
        const double length = units[i][1];
        condition conditions[2];
        memcpy(conditions, problems[_i].conditions, sizeof conditions);
        for (size_t c = 0; c < 2; c++) {
            conditions[c][0] *= length;
            conditions[c][1] *= size;
            conditions[c][3] *= length;
        }
        blues_operator_t *n = NULL;
        ASSERT_OK(blues_operator_parse(problems[_i].equation, "A L", units[i], &n));
        trial t = {.problem = on_domain(n, problems[_i].a * length, problems[_i].b * length,
                                        problems[_i].count, (const condition *)conditions),
                   .source = point_mass(0, problems[_i].mass * size * length)};
        ASSERT_FAILS(solve(&t), problems[_i].status, "");
        if (problems[_i].status == BLUES_OK) {
            ASSERT_CLOSE(value_at(t.u, 0, problems[_i].z * length) / size, problems[_i].value,
                         1e-10 * fmin(1, problems[_i].size));
        }
        finish(&t);
    }
}
END_TEST

// Here the terms are rounded relative to 1, so only the bound on max(1, max |u|) can be met.
START_TEST(a_small_solution_lost_in_rounding_still_meets_the_absolute_bound) {
    trial t = {.problem = on_interval("u'' - (exp(u) - 1)", 0, 1, 1e-13, 0)};
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0.5), 1e-13 * sinh(0.5) / sinh(1), 1e-15);
    finish(&t);

    t = (trial){.problem = on_interval("u'' + sin(z)^2 + cos(z)^2 - 1", 0, 1, 0, 0)};
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0.5), 0, 1e-15);
    finish(&t);
}
END_TEST

START_TEST(a_solution_of_zero_is_reached_from_any_guess) {
    trial t = {.solver = solver_with(1e-10), .problem = on_interval("u'' - sinh(u)", 0, 1, 0, 0)};
    blues_function_t *guess = NULL;
    ASSERT_OK(blues_function_parse("sin(pi*z)", NULL, NULL, 0, 1, &guess));
    ASSERT_OK(blues_solver_set_guess(t.solver, guess));
    ASSERT_OK(solve(&t));
    ck_assert_double_eq(value_at(t.u, 0, 0.5), 0);
    blues_function_free(guess);
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, units_change_neither_verdict_nor_relative_error, 0, COUNT(problems));
    tcase_add_test(tests, a_small_solution_lost_in_rounding_still_meets_the_absolute_bound);
    tcase_add_test(tests, a_solution_of_zero_is_reached_from_any_guess);
}
