// Ends with a rate that is zero or tends to zero, where a cut drops the integral of what it leaves.
#include "solver/cases.h"

static const double tolerances[] = {1e-4, 1e-6, 1e-10};

static const struct {
    const char *equation;
    double a;
    size_t count;
    condition conditions[2];
    // u is `value` at z.
    double z;
    double value;
} solvable[] = {
    {"u' + 1/z^2", 1, 1, {{INFINITY, 0, 1}}, 1, 1},
    {"u' + 3/z^4", 1, 1, {{INFINITY, 0, 1}}, 1, 1},
    {"u'' - 2/z^3", 1, 1, {{INFINITY, 0, 1}}, 1, 1},
    {"u'' + u' + 1/z^2 - 2/z^3", 1, 2, {{1, 1, 1}, {INFINITY, 0, 1}}, 10, 0.1},
    {"u' - 1e-9*u + 1/z^2 + 1e-9/z", 1, 1, {{INFINITY, 0, 1}}, 1, 1},
    {"u' - u/sqrt(z) + 1/z^2 + 1/z^1.5", 1, 1, {{INFINITY, 0, 1}}, 1, 1},
};

START_TEST(a_forced_power_tail_is_followed_until_its_integral_is_small) {
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        trial t = {.solver = solver_with(tolerances[i]),
                   .problem = on_domain(operator_of(solvable[_i].equation), solvable[_i].a,
                                        INFINITY, solvable[_i].count, solvable[_i].conditions)};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, solvable[_i].z), solvable[_i].value, tolerances[i]);
        finish(&t);
    }
}
END_TEST

START_TEST(an_inverse_root_is_followed_too) {
    const condition state[] = {{INFINITY, 0, 1}};
    trial t = {.solver = solver_with(1e-6),
               .problem = on_domain(operator_of("u' + 0.5/(1 + z)^1.5"), 0, INFINITY, 1, state)};
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0), 1, 1e-6);
    finish(&t);
}
END_TEST

START_TEST(a_forcing_with_no_integral_has_no_solution) {
    const char *const equations[] = {"u' + 1/z", "u' + 1e-20/z", "u' + exp(-z) + 1e-9/z",
                                     "u'' + 1/z^2"};
    const condition state[] = {{INFINITY, 0, 1}};
    trial t = {.solver = solver_with(1e-4),
               .problem = on_domain(operator_of(equations[_i]), 1, INFINITY, 1, state)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_NO_CONVERGENCE, "too slowly");
    finish(&t);
}
END_TEST

static double inverse(double z) {
    return 1 / z;
}

static double inverse_square(double z) {
    return 1 / (z * z);
}

START_TEST(a_free_power_tail_holds_out_to_infinity) {
    const char *const equations[] = {"u'' - 6*u^2", "u'' + 2*u'/z", "u' + u^2"};
    double (*const exact)(double) = _i == 0 ? inverse_square : inverse;
    const condition ends[] = {{1, 1, 1}, {INFINITY, 0, 1}};
    trial t = {.problem = on_domain(operator_of(equations[_i]), 1, INFINITY, 2, ends)};
    ASSERT_OK(solve(&t));
    for (int i = 0; i < 200; i++) {
        const double z = pow(1.3, i);
        ASSERT_CLOSE(value_at(t.u, 0, z), exact(z), 1e-10);
    }
    finish(&t);
}
END_TEST

START_TEST(advice_names_the_real_trouble) {
    const condition ends[] = {{0, 1, 1}, {INFINITY, 0, 1}};
    trial t = {.problem = on_domain(operator_of("u'' + 2*z*u' + 2*u"), 0, INFINITY, 2, ends)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "add a condition at a finite place");
    finish(&t);

    t = (trial){.solver = solver_with(1e-10),
                .problem = on_line("-u'' - 0.3*u' - u*(1-u)*(u-0.25)", 1, 0)};
    ASSERT_OK(blues_solver_set_pin(t.solver, 0, 0.5));
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "correct the speed");
    finish(&t);

    t = (trial){.problem = on_line("u'' + u + 0.1*u^3", 0, 0), .source = point_mass(0, 1)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "oscillates");
    finish(&t);
}
END_TEST

// Sampling keeps a source's mass, but this equation also weighs it by the distance.
START_TEST(a_sampled_tail_that_still_matters_is_refused) {
    const condition ends[] = {{0, 0, 0, 1}, {INFINITY, 0, 1}};
    trial t = {.problem = on_domain(operator_of("u'' + 2*u'/z"), 0, INFINITY, 2, ends),
               .source = source_of("-1/(1 + z^2)^1.25")};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_UNSUPPORTED, "write it as a term of the operator");
    blues_source_free(t.source);
    t.source = source_of("-3/(1 + z^2)^2.5");
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 0, 0), 1, 1e-10);
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_sampled_tail_that_still_matters_is_refused);
    tcase_add_loop_test(tests, a_forced_power_tail_is_followed_until_its_integral_is_small, 0,
                        COUNT(solvable));
    tcase_add_test(tests, an_inverse_root_is_followed_too);
    tcase_add_loop_test(tests, a_forcing_with_no_integral_has_no_solution, 0, 4);
    tcase_add_loop_test(tests, a_free_power_tail_holds_out_to_infinity, 0, 3);
    tcase_add_test(tests, advice_names_the_real_trouble);
}
