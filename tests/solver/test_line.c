// Fronts and pulses on the whole line.
#include "core/cpu.h"
#include "solver/cases.h"
#include "support/reference.h"

enum { REFERENCE_CASES = 19 };

static const double tolerances[] = {1e-4, 1e-7, 1e-10};

START_TEST(reference_rows_match_on_every_instruction_set) {
    reference_case cases[REFERENCE_MAX_CASES];
    ck_assert_uint_eq(reference_read(cases), REFERENCE_CASES);
    for (size_t i = 0; i < 2 * COUNT(tolerances); i++) {
        bl_cpu_limit(i % 2 == 0 ? BL_ISA_BASELINE : BL_ISA_AVX512);
        trial t = {.solver = solver_with(tolerances[i / 2])};
        ASSERT_OK(reference_pose(&cases[_i], t.solver, &t.problem, &t.source));
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(reference_error(&cases[_i], t.u), 0, tolerances[i / 2]);
        finish(&t);
    }
}
END_TEST

START_TEST(a_delta_gives_back_the_kernel) {
    const double ks[] = {1e-3, 0.1, 0.5, 1, 1 + 1e-9, 2, 7, 1e3};
    const double places[] = {-1e6, -3, -1e-3, 0, 1e-3, 0.5, 2, 9, 40, 1e6};
    for (size_t i = 0; i < 2 * COUNT(ks); i++) {
        const double k = ks[i / 2];
        trial t = {.solver = solver_with(1e-10), .source = point_mass(0, 1)};
        ASSERT_OK(
            (i % 2 == 0 ? blues_problem_fisher : blues_problem_gradient_squared)(k, &t.problem));
        ASSERT_OK(blues_solver_set_closure(t.solver,
                                           _i == 0 ? BLUES_CLOSURE_UPSTREAM : BLUES_CLOSURE_TAIL));
        const blues_status_t status = solve(&t);
        ck_assert_msg(status == BLUES_OK, "case %zu, k = %g: %s", i, k, blues_error_message());
        for (size_t j = 0; j < COUNT(places); j++) {
            ASSERT_CLOSE(value_at(t.u, 0, k * places[j]), fmin(1, exp(-places[j])), 1e-10);
        }
        ASSERT_CLOSE(value_at(t.u, 0, -INFINITY), 1, 0);
        ASSERT_CLOSE(value_at(t.u, 0, INFINITY), 0, 0);
        ASSERT_CLOSE(k * value_at(t.u, 1, 0), -1, 1e-8);
        finish(&t);
    }
}
END_TEST

static double ablowitz_zeppetella(double z) {
    return pow(1 + exp(z / sqrt(6)), -2);
}

START_TEST(the_source_free_wave_matches_its_formula) {
    const double pins[] = {0, -12, 3, 15};
    trial t = {.solver = solver_with(1e-10),
               .problem = on_line("-u'' - 5/sqrt(6)*u' - u*(1-u)", 1, 0)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "blues_solver_set_pin");
    for (size_t i = 0; i < COUNT(pins); i++) {
        ASSERT_OK(blues_solver_set_pin(t.solver, pins[i], ablowitz_zeppetella(pins[i])));
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(error_against(t.u, ablowitz_zeppetella, -80, 60), 0, 1e-10);
    }
    finish(&t);
}
END_TEST

static double kink(double z) {
    return tanh((z - 2) / sqrt(2));
}

START_TEST(a_pin_fixes_a_kink_and_is_refused_where_it_cannot_hold) {
    trial t = {.solver = solver_with(1e-10), .problem = on_line("-u'' - u + u^3", -1, 1)};
    ASSERT_OK(blues_solver_set_pin(t.solver, 3, kink(3)));
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(error_against(t.u, kink, -30, 30), 0, 1e-10);
    blues_problem_free(t.problem);
    t.problem = on_line("-u'' - 0.1*u' - u + u^3", -1, 1);
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "drop the pin");
    finish(&t);
}
END_TEST

// The first integral of -u'' + u + u^3 gives u = sqrt(2) / sinh(|z| + c), with -2 u'(0+) the mass.
START_TEST(a_kicked_pulse_matches_its_first_integral) {
    const double cs[] = {12, 2, 0.5, 0.05, 1e-3};
    const double c = cs[_i];
    trial t = {.problem = on_line("-u'' + u + u^3", 0, 0),
               .source = point_mass(37, 2 * sqrt(2) / tanh(c) / sinh(c))};
    ASSERT_OK(solve(&t));
    const double scale = fmax(1, sqrt(2) / sinh(c));
    for (int i = -200; i <= 200; i++) {
        const double z = 37 + 1e-5 * i * i * i;
        ASSERT_CLOSE((value_at(t.u, 0, z) - sqrt(2) / sinh(fabs(z - 37) + c)) / scale, 0, 1e-10);
    }
    finish(&t);
}
END_TEST

// A source of width w moves the solution by O(w^2) away from it.
START_TEST(narrow_and_distant_sources_are_not_missed) {
    blues_status_t (*const shapes[])(double, blues_source_t **) = {
        blues_source_corner, blues_source_step, blues_source_gaussian};
    const double widths[] = {1e-6, 1e-9};
    for (size_t i = 0; i < 2 * COUNT(widths); i++) {
        const double centre = i % 2 == 0 ? 0 : 37;
        blues_source_t *centred = shape_of(shapes[_i], widths[i / 2], 1);
        trial t = {.problem = fisher(2)};
        ASSERT_OK(blues_source_shift(centred, centre, &t.source));
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, centre - 1), 1, 1e-10);
        ASSERT_CLOSE(value_at(t.u, 0, centre + 1), exp(-0.5), 1e-10);
        blues_source_free(centred);
        finish(&t);
    }
}
END_TEST

static double lorentzian(double z) {
    return 1 / (1 + z * z);
}

static double sech(double z) {
    return 1 / cosh(z);
}

static double bell(double z) {
    return exp(-z * z / 2);
}

static double shock(double z) {
    return (1 - tanh(z)) / 2;
}

static double raised_sech(double z) {
    return 3.14159265358979323846 + sech(z);
}

static const struct {
    const char *equation;
    const char *source;
    double left;
    double right;
    double (*exact)(double);
} manufactured[] = {
    {"-u'' + u + u^2", "(2 - 6*z^2)/(1+z^2)^3 + 1/(1+z^2) + 1/(1+z^2)^2", 0, 0, lorentzian},
    {"u'''' + 4*u + u^3", "5/cosh(z) - 19/cosh(z)^3 + 24/cosh(z)^5", 0, 0, sech},
    {"u' + 2*u + u^2", "(2 - tanh(z))/cosh(z) + 1/cosh(z)^2", 0, 0, sech},
    {"u''' + 8*u + u*u'", "(8 - tanh(z)*(1 + 1/cosh(z) - 6/cosh(z)^2))/cosh(z)", 0, 0, sech},
    {"-u'' + z^2*u + u^3", "exp(-z^2/2) + exp(-3*z^2/2)", 0, 0, bell},
    {"-u'' + (1 + 1/cosh(z)^2)*u - 3/cosh(z)^3", NULL, 0, 0, sech},
    {"-u'' - sin(u)", "sin(1/cosh(z)) - 1/cosh(z) + 2/cosh(z)^3", 3.14159265358979323846,
     3.14159265358979323846, raised_sech},
    {"u'' + 3*u' + 5*u + u^3", "(6 - 3*tanh(z))/cosh(z) - 1/cosh(z)^3", 0, 0, sech},
    {"(u - 2)*u' - u''", "(3 - 3*tanh(z))/(4*cosh(z)^2)", 1, 0, shock},
};

START_TEST(manufactured_solutions_match) {
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        trial t = {
            .solver = solver_with(tolerances[i]),
            .problem =
                on_line(manufactured[_i].equation, manufactured[_i].left, manufactured[_i].right),
            .source = manufactured[_i].source != NULL ? source_of(manufactured[_i].source) : NULL};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(error_against(t.u, manufactured[_i].exact, -20, 20), 0, tolerances[i]);
        ASSERT_CLOSE(error_against(t.u, manufactured[_i].exact, -3e4, 3e4), 0, tolerances[i]);
        finish(&t);
    }
}
END_TEST

START_TEST(a_conservation_law_checks_the_state_reached) {
    // The flux (u - 2)^2 / 2 changes by the mass: 1.5 takes u from 1 to 0, and 0.625 to 0.5.
    trial t = {.problem = on_line("(u - 2)*u' - u''", 1, 0),
               .source = shape_of(blues_source_step, 1, 0.625)};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "reaches 0.5");
    blues_source_free(t.source);
    t.source = shape_of(blues_source_step, 1, 1.5 + 1e-8);
    ASSERT_FAILS(solve(&t), BLUES_ERROR_ILL_POSED, "conservation law");
    finish(&t);
}
END_TEST

// For u'' + 0.05 u' + u + u^3, the energy that the kick gives is all lost to damping.
START_TEST(a_hard_kick_rings_down_with_its_energy_accounted_for) {
    const double kick = 5;
    trial t = {.problem = on_line("u'' + 0.05*u' + u + u^3", 0, 0), .source = point_mass(0, kick)};
    ASSERT_OK(solve(&t));
    blues_operator_t *loss = operator_of("0.05*u'^2");
    blues_source_t *lost = NULL;
    double energy = 0;
    ASSERT_OK(blues_operator_apply(loss, t.u, &lost));
    ASSERT_OK(blues_source_mass(lost, &energy));
    ASSERT_CLOSE(energy, kick * kick / 2, 1e-9);
    ASSERT_CLOSE(value_at(t.u, 0, -1), 0, 1e-14);
    blues_operator_free(loss);
    blues_source_free(lost);
    finish(&t);
}
END_TEST

// Past a step source the tail closure leaves a multiple of exp(-z / k), whatever the mass.
START_TEST(fronts_solve_for_any_mass) {
    const double masses[] = {1e-3, 0.1, 0.5, 1.3};
    for (size_t i = 0; i < COUNT(masses); i++) {
        trial t = {.solver = solver_with(1e-9),
                   .problem = fisher(0.7),
                   .source = shape_of(blues_source_step, 0.5, masses[i])};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, -0.25), 1, 1e-9);
        ASSERT_CLOSE(value_at(t.u, 1, -0.25), 0, 1e-9);
        // The equation holds far downstream, where a weak source's front forms.
        for (int z = 1; z < 30; z++) {
            const double u = value_at(t.u, 0, z);
            ASSERT_CLOSE((0.7 * u - 0.7 - 1 / 0.7) * value_at(t.u, 1, z) - u * (1 - u) -
                             value_at(t.u, 2, z),
                         0, 1e-7);
        }
        ASSERT_OK(blues_solver_set_closure(t.solver, BLUES_CLOSURE_TAIL));
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, 1), value_at(t.u, 0, 0.3) / exp(1), 1e-9);
        finish(&t);
    }
}
END_TEST

// With w = u' + u / k, Fisher's equation reads w' = -k w (1 - u) - source / k. The values come from
// shooting on that form, inwards from w = 0 far downstream, with SciPy's DOP853.
START_TEST(the_tail_closure_holds_where_it_excludes_the_faster_mode) {
    const double cases[][3] = {{2, 0.25, 0.9644508782674},
                               {2, 0.4, 0.9675161393184},
                               {1.5, 0.5, 0.9632899917760},
                               {3, 0.25, 0.9768605055456}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        trial t = {.solver = solver_with(1e-10),
                   .problem = fisher(cases[i][0]),
                   .source = shape_of(blues_source_corner, cases[i][1], 1)};
        ASSERT_OK(blues_solver_set_closure(t.solver, BLUES_CLOSURE_TAIL));
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, 0), cases[i][2], 1e-10);
        finish(&t);
    }
}
END_TEST

// B * corner meets the tail closure. Near the closure's limit, rounding could pick another member
// of the family instead.
START_TEST(a_tail_closure_near_its_limit_is_met_or_refused) {
    const double cases[][3] = {
        {2.3096, 0.306503, 3.16e-10}, {3, 0.3, 1e-6}, {5.06369, 0.183108, 1e-5}};
    int met = 0;
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        const double *c = cases[i / 2];
        blues_source_t *resource = shape_of(blues_source_corner, c[1], 1);
        blues_function_t *exact = NULL;
        trial t = {.solver = solver_with(c[2])};
        ASSERT_OK(
            (i % 2 == 0 ? blues_problem_fisher : blues_problem_gradient_squared)(c[0], &t.problem));
        ASSERT_OK(blues_approximate(t.problem, resource, &exact));
        ASSERT_OK(blues_exact_source(t.problem, resource, &t.source));
        ASSERT_OK(blues_solver_set_closure(t.solver, BLUES_CLOSURE_TAIL));
        const blues_status_t status = solve(&t);
        if (status == BLUES_OK) {
            double distance = NAN;
            ASSERT_OK(blues_function_distance(t.u, exact, &distance));
            ASSERT_CLOSE(distance, 0, c[2]);
            met++;
        } else {
            ASSERT_FAILS(status, BLUES_ERROR_PRECISION, "rounding");
        }
        blues_source_free(resource);
        blues_function_free(exact);
        finish(&t);
    }
    ck_assert_int_ge(met, 3);
}
END_TEST

// The free mode exp(0.618 z) turns a mass of 1e-40 into the whole front within 160 lengths.
START_TEST(a_faint_source_far_upstream_is_not_ignored) {
    trial t = {.problem = fisher(1),
               .source = source_of("step(1 - abs(z))/2 + 1e-40*step(1 - abs(z + 300))")};
    ASSERT_FAILS(solve(&t), BLUES_ERROR_NO_CONVERGENCE, "no solution was found");
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, reference_rows_match_on_every_instruction_set, 0, REFERENCE_CASES);
    tcase_add_loop_test(tests, a_delta_gives_back_the_kernel, 0, 2);
    tcase_add_test(tests, the_source_free_wave_matches_its_formula);
    tcase_add_test(tests, a_pin_fixes_a_kink_and_is_refused_where_it_cannot_hold);
    tcase_add_loop_test(tests, a_kicked_pulse_matches_its_first_integral, 0, 5);
    tcase_add_loop_test(tests, narrow_and_distant_sources_are_not_missed, 0, 3);
    tcase_add_loop_test(tests, manufactured_solutions_match, 0, COUNT(manufactured));
    tcase_add_test(tests, a_conservation_law_checks_the_state_reached);
    tcase_add_test(tests, a_hard_kick_rings_down_with_its_energy_accounted_for);
    tcase_add_test(tests, fronts_solve_for_any_mass);
    tcase_add_test(tests, a_tail_closure_near_its_limit_is_met_or_refused);
    tcase_add_test(tests, a_faint_source_far_upstream_is_not_ignored);
    tcase_add_test(tests, the_tail_closure_holds_where_it_excludes_the_faster_mode);
}
