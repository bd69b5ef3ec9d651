// Order 0 beyond the paper's formulas: masses, kernels, and the exact source.
#include "handles.h"

// Frees the source.
static blues_status_t try_approximate(const blues_problem_t *problem, blues_source_t *source) {
    blues_function_t *u = NULL;
    const blues_status_t status = blues_approximate(problem, source, &u);
    ck_assert((status == BLUES_OK) == (u != NULL));
    blues_function_free(u);
    blues_source_free(source);
    return status;
}

START_TEST(a_front_refuses_the_wrong_mass) {
    blues_problem_t *problem = fisher(2);
    ASSERT_FAILS(try_approximate(problem, placed(corner(1), 2, 0)), BLUES_ERROR_ARGUMENT,
                 "has mass 2, but B * source has the end states 1 and 0 only for mass 1; normalise "
                 "it with blues_source_normalise");
    ASSERT_FAILS(try_approximate(problem, placed(step(1), 1 + 1e-10, 0)), BLUES_ERROR_ARGUMENT,
                 "mass 1.0000000001");
    ASSERT_FAILS(try_approximate(problem, placed(gaussian(1e5), 1 + 1e-10, 0)),
                 BLUES_ERROR_ARGUMENT, "mass 1.0000000001");
    ASSERT_FAILS(try_approximate(problem, NULL), BLUES_ERROR_ARGUMENT, "mass 0");
    blues_problem_free(problem);

    problem = typed("3*(" FISHER_TEXT ")", 2, 1, 0);
    ASSERT_FAILS(try_approximate(problem, corner(1)), BLUES_ERROR_ARGUMENT,
                 "only for mass 3; give it that mass with");
    ASSERT_OK(try_approximate(problem, placed(corner(1), 3, 0)));
    blues_problem_free(problem);
}
END_TEST

START_TEST(normalising_mends_a_sampled_source) {
    blues_problem_t *problem = fisher(1);
    blues_source_t *samples = NULL;
    blues_source_t *normalised = NULL;
    ASSERT_OK(blues_source_samples(3, (double[]){-1, 0, 1}, (double[]){0, 0.999, 0}, &samples));
    ASSERT_OK(blues_source_normalise(samples, &normalised));
    ASSERT_FAILS(try_approximate(problem, samples), BLUES_ERROR_ARGUMENT, "mass 0.999");
    ASSERT_OK(try_approximate(problem, normalised));
    blues_problem_free(problem);
}
END_TEST

// Otherwise R U would tend to a small constant on the plateau, and have no integral.
START_TEST(rounding_in_the_mass_leaves_the_end_states_exact) {
    blues_problem_t *problem = _i < WAY_COUNT ? fisher_given((way)_i, 0.7) : gradient_squared(0.7);
    blues_source_t *sources[] = {summed(placed(corner(0.3), 0.1, -1), placed(step(1), 0.9, 2)),
                                 placed(gaussian(0.4), 1 + 1e-13, 37)};
    for (size_t i = 0; i < COUNT(sources); i++) {
        blues_function_t *u = NULL;
        double integral = NAN;
        ASSERT_OK(blues_approximate(problem, sources[i], &u));
        ASSERT_CLOSE(value_at(u, -INFINITY), 1, 0);
        ASSERT_CLOSE(value_at(u, INFINITY), 0, 0);
        ASSERT_OK(blues_residual_integral(problem, u, &integral));
        blues_function_free(u);
        blues_source_free(sources[i]);
    }
    blues_problem_free(problem);
}
END_TEST

// B = exp(-|z|) / 2 and R U = -(U - s)^3, so the residual's integral is -mass^3 / 12.
START_TEST(a_pulse_takes_any_mass_and_any_state) {
    const double states[] = {0, 3, 0.1, -sqrt(2)};
    const double s = states[_i];
    blues_problem_t *problem = typed("-u'' + (u - k) + (u - k)^3", s, s, s);
    blues_source_t *source = placed(delta(), -5, 0);
    blues_function_t *u = NULL;
    ASSERT_OK(blues_approximate(problem, source, &u));
    ASSERT_CLOSE(value_at(u, -0.7), s - 2.5 * exp(-0.7), 1e-14);
    double integral = NAN;
    ASSERT_OK(blues_residual_integral(problem, u, &integral));
    ASSERT_CLOSE(integral, 125.0 / 12, 1e-13);
    blues_function_free(u);
    ASSERT_OK(blues_approximate(problem, NULL, &u));
    ASSERT_CLOSE(value_at(u, 0.2), s, 0);
    blues_function_free(u);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

START_TEST(every_way_of_giving_fisher_matches_the_built_in_one) {
    static const double k_values[] = {0.1, 0.5, 1, 1 + 1e-9, 1 - 1e-6, 1.7, 12};
    for (size_t i = 0; i < COUNT(k_values); i++) {
        blues_problem_t *problems[] = {fisher(k_values[i]), fisher_given((way)_i, k_values[i])};
        blues_source_t *source = corner(0.3);
        blues_function_t *u[2] = {NULL};
        blues_source_t *exact[2] = {NULL};
        double integral[2];
        for (size_t j = 0; j < 2; j++) {
            ASSERT_OK(blues_approximate(problems[j], source, &u[j]));
            ASSERT_OK(blues_residual_integral(problems[j], u[j], &integral[j]));
            ASSERT_OK(blues_exact_source(problems[j], source, &exact[j]));
        }
        ASSERT_CLOSE(distance_between(u[0], u[1]), 0, 1e-12);
        ASSERT_CLOSE(integral[1], integral[0], 1e-12);
        for (int n = -8; n <= 8; n++) {
            ASSERT_CLOSE(density_at(exact[1], n * 0.3), density_at(exact[0], n * 0.3), 1e-12);
        }
        for (size_t j = 0; j < 2; j++) {
            blues_source_free(exact[j]);
            blues_function_free(u[j]);
            blues_problem_free(problems[j]);
        }
        blues_source_free(source);
    }
}
END_TEST

// Frees `problem`.
static blues_problem_t *with_function_kernel(blues_problem_t *problem, const char *text) {
    blues_function_t *b = NULL;
    blues_kernel_t *kernel = NULL;
    blues_problem_t *with = NULL;
    ASSERT_OK(blues_function_parse(text, NULL, NULL, -INFINITY, INFINITY, &b));
    ASSERT_OK(blues_kernel_from_function(b, &kernel));
    ASSERT_OK(blues_problem_with_kernel(problem, kernel, &with));
    blues_function_free(b);
    blues_kernel_free(kernel);
    blues_problem_free(problem);
    return with;
}

START_TEST(a_kernel_with_no_linear_operator_gives_order_0_alone) {
    const double sign = _i == 0 ? 1 : -1;
    blues_problem_t *problem =
        _i == 0 ? with_function_kernel(fisher(1), "exp(-(z + abs(z))/2)")
                : with_function_kernel(typed(MIRRORED_FISHER_TEXT, 1, 0, 1), "exp((z - abs(z))/2)");
    blues_source_t *source = corner(1);
    blues_function_t *u = NULL;
    ASSERT_OK(blues_iterate(NULL, problem, source, 0, &u));
    ASSERT_CLOSE(value_at(u, sign * -1), 1 - exp(-1) / 4, 1e-11);
    ASSERT_CLOSE(value_at(u, sign * 2), 1.75 * exp(-2), 1e-11);
    double integral = 0;
    blues_source_t *exact = NULL;
    blues_function_t *first = NULL;
    ASSERT_FAILS(blues_residual_integral(problem, u, &integral), BLUES_ERROR_UNSUPPORTED,
                 "needs the linear operator L");
    ASSERT_FAILS(blues_exact_source(problem, source, &exact), BLUES_ERROR_UNSUPPORTED, " L");
    ASSERT_FAILS(blues_iterate(NULL, problem, source, 1, &first), BLUES_ERROR_UNSUPPORTED, " L");
    blues_function_free(u);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

START_TEST(a_kernel_that_cannot_have_the_end_states_is_refused) {
    blues_problem_t *problem = with_function_kernel(fisher(1), "exp(-abs(z))");
    ASSERT_FAILS(try_approximate(problem, corner(1)), BLUES_ERROR_ARGUMENT, "no plateau");
    blues_problem_free(problem);
}
END_TEST

static blues_source_t *random_resource(uint64_t *seed) {
    blues_source_t *(*const shapes[])(double) = {corner, step, gaussian};
    blues_source_t *sum = NULL;
    for (int i = 0; i < 2; i++) {
        blues_source_t *part =
            shapes[(int)random_between(seed, 0, 3)](random_between(seed, 0.1, 2));
        const double factor = random_between(seed, -1, 2);
        part = placed(part, factor, random_between(seed, -3, 3));
        sum = sum == NULL ? part : summed(sum, part);
    }
    return sum;
}

// N is written out here by hand, and applied to the derivatives of B * phi.
START_TEST(the_exact_source_is_n_of_the_superposition) {
    uint64_t seed = 2018U + (unsigned)_i;
    const double k = exp(random_between(&seed, -1.5, 1.5));
    blues_problem_t *problems[] = {fisher(k), gradient_squared(k),
                                   typed("-u'' + k*u' + sin(u) + u*u'^2", k, 0, 0)};
    blues_source_t *resource = random_resource(&seed);
    for (size_t p = 0; p < COUNT(problems); p++) {
        blues_kernel_t *kernel = NULL;
        blues_function_t *f = NULL;
        blues_source_t *exact = NULL;
        ASSERT_OK(blues_problem_kernel(problems[p], &kernel));
        ASSERT_OK(blues_kernel_convolve(kernel, resource, &f));
        ASSERT_OK(blues_exact_source(problems[p], resource, &exact));
        for (int i = 0; i < 12; i++) {
            const double z = random_between(&seed, -6, 6);
            const double u = value_at(f, z);
            const double du = derivative_at(f, 1, z);
            const double ddu = derivative_at(f, 2, z);
            const double n[] = {k * (k * u - k - 1 / k) * du - k * u * (1 - u) - k * ddu,
                                -2 * k / (k * k + 2) *
                                    ((k + 1 / k) * du + u * (1 - u) + k * k * du * du / 2 +
                                     (1 + k * k * u / 2) * ddu),
                                -ddu + k * du + sin(u) + u * du * du};
            ASSERT_CLOSE(density_at(exact, z), n[p], 1e-10);
        }
        blues_source_free(exact);
        blues_function_free(f);
        blues_kernel_free(kernel);
        blues_problem_free(problems[p]);
    }
    blues_source_free(resource);
}
END_TEST

START_TEST(bad_arguments_are_refused) {
    blues_problem_t *problem = fisher(1);
    blues_source_t *source = NULL;
    blues_function_t *u = NULL;
    double integral = 0;
    ASSERT_FAILS(blues_approximate(NULL, NULL, &u), BLUES_ERROR_ARGUMENT, "'problem' is NULL");
    ASSERT_FAILS(blues_approximate(problem, NULL, NULL), BLUES_ERROR_ARGUMENT, "'out' is NULL");
    ASSERT_FAILS(blues_exact_source(NULL, NULL, &source), BLUES_ERROR_ARGUMENT, "'problem'");
    ASSERT_FAILS(blues_residual(problem, NULL, &source), BLUES_ERROR_ARGUMENT, "'u' is NULL");
    ASSERT_FAILS(blues_residual_integral(problem, NULL, &integral), BLUES_ERROR_ARGUMENT, "'u'");
    ASSERT_OK(blues_function_parse("0.5", NULL, NULL, -INFINITY, INFINITY, &u));
    ASSERT_FAILS(blues_residual_integral(problem, u, &integral), BLUES_ERROR_NOT_FINITE,
                 "end states 1 and 0");
    ASSERT_OK(blues_residual(problem, u, &source));
    ASSERT_FAILS(try_approximate(problem, source), BLUES_ERROR_ARGUMENT, "decay");
    blues_function_free(u);
    blues_problem_free(problem);
}
END_TEST

static blues_status_t run_order_0(void *source) {
    blues_problem_t *problem = NULL;
    blues_function_t *u = NULL;
    blues_source_t *exact = NULL;
    double integral = 0;
    blues_status_t status = blues_problem_gradient_squared(2, &problem);
    status = status == BLUES_OK ? blues_approximate(problem, source, &u) : status;
    status = status == BLUES_OK ? blues_residual_integral(problem, u, &integral) : status;
    status = status == BLUES_OK ? blues_exact_source(problem, source, &exact) : status;
    blues_source_free(exact);
    blues_function_free(u);
    blues_problem_free(problem);
    return status;
}

START_TEST(every_allocation_may_fail) {
    blues_source_t *source = summed(placed(corner(0.3), 0.1, -1), placed(delta(), 0.9, 2));
    fail_each_allocation(run_order_0, source);
    blues_source_free(source);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_front_refuses_the_wrong_mass);
    tcase_add_test(tests, normalising_mends_a_sampled_source);
    tcase_add_loop_test(tests, rounding_in_the_mass_leaves_the_end_states_exact, 0, WAY_COUNT + 1);
    tcase_add_loop_test(tests, a_pulse_takes_any_mass_and_any_state, 0, 4);
    tcase_add_loop_test(tests, every_way_of_giving_fisher_matches_the_built_in_one, 0, WAY_COUNT);
    tcase_add_loop_test(tests, a_kernel_with_no_linear_operator_gives_order_0_alone, 0, 2);
    tcase_add_test(tests, a_kernel_that_cannot_have_the_end_states_is_refused);
    tcase_add_loop_test(tests, the_exact_source_is_n_of_the_superposition, 0, 20);
    tcase_add_test(tests, bad_arguments_are_refused);
    tcase_add_test(tests, every_allocation_may_fail);
}
