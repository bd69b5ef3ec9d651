#include "kernel/fixtures.h"

#include "function/function.h"

static const struct {
    const char *linear;
    double (*green)(double);
} known[] = {{"-u' - 2*u''", front},
             {"u' + 2*u", decay},
             {"-u'' + 4*u", pulse},
             {"u'' + 2*u' + 5*u", damped},
             {"u'''' + 4*u", beam}};

static blues_kernel_t *kernel_of(double (*at)(double)) {
    formula user = {at, 0};
    const blues_function_vtable_t vtable = vtable_of(&user);
    blues_kernel_t *kernel = NULL;
    ASSERT_OK(blues_kernel_from_vtable(&vtable, &kernel));
    return kernel;
}

static blues_kernel_t *without_l(const blues_kernel_t *green) {
    blues_function_t *b = NULL;
    blues_kernel_t *kernel = NULL;
    ASSERT_OK(blues_kernel_function(green, &b));
    ASSERT_OK(blues_kernel_from_function(b, &kernel));
    blues_function_free(b);
    return kernel;
}

// Frees the source.
static void check_against(const blues_kernel_t *green, const blues_kernel_t *kernel,
                          blues_source_t *source) {
    blues_function_t *exact = convolved(green, source);
    blues_function_t *numeric = convolved(kernel, source);
    double distance = NAN;
    ASSERT_OK(blues_function_distance(exact, numeric, &distance));
    ASSERT_CLOSE(distance, 0, 1e-12);
    ASSERT_CLOSE(value_at(numeric, -INFINITY), value_at(exact, -INFINITY), 1e-14);
    ASSERT_CLOSE(value_at(numeric, INFINITY), 0, 0);
    blues_function_free(exact);
    blues_function_free(numeric);
    blues_source_free(source);
}

START_TEST(quadrature_matches_the_closed_form) {
    blues_kernel_t *green = green_of(known[_i / 2].linear);
    blues_kernel_t *kernel = _i % 2 == 0 ? kernel_of(known[_i / 2].green) : without_l(green);
    const double places[][2] = {{0.25, 0}, {2, -1}, {1e-9, 0}, {1e-4, 37}, {300, 1e4}};
    for (size_t i = 0; i < COUNT(places); i++) {
        // The paper's kernel meets every shape at every place; the others take turns.
        for (shape kind = CORNER; kind < DELTA; kind++) {
            if (_i < 2 || (i + (size_t)_i) % DELTA == kind) {
                check_against(green, kernel, placed(kind, places[i][0], places[i][1]));
            }
        }
    }
    blues_source_t *point = placed(DELTA, 0, 3);
    blues_source_t *corner = placed(CORNER, 0.5, -200);
    check_against(green, kernel, mixed(corner, -2, point));
    check_against(green, kernel, point);
    check_against(green, kernel, NULL);
    blues_source_free(corner);
    blues_kernel_free(kernel);
    blues_kernel_free(green);
}
END_TEST

// Among few pieces or many, a smooth needle far from the rest, where the kernel starts from 0.
START_TEST(a_far_needle_is_not_lost) {
    enum { SAMPLES = 300 };
    double z[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        z[i] = i / 1e4;
    }
    blues_source_t *ramp = NULL;
    ASSERT_OK(blues_source_samples(_i == 0 ? 2 : SAMPLES, z, z, &ramp));
    blues_source_t *needle = placed(GAUSSIAN, 2e-4, -80.6);
    blues_kernel_t *green = green_of("u'' + 1000*u' + 250000*u");
    blues_kernel_t *kernel = without_l(green);
    check_against(green, kernel, mixed(ramp, 1000, needle));
    blues_kernel_free(kernel);
    blues_kernel_free(green);
    blues_source_free(needle);
    blues_source_free(ramp);
}
END_TEST

// Frees the kernels.
static void check_samples(blues_kernel_t *green, blues_kernel_t *kernel, size_t count) {
    enum { SAMPLES = 600 };
    static double z[SAMPLES];
    static double values[SAMPLES];
    uint64_t seed = 3;
    for (size_t i = 0; i < count; i++) {
        z[i] = ((double)i + random_between(&seed, 0, 0.9)) / 50 - 6;
        values[i] = bell(z[i], 0, 1) + random_between(&seed, -0.05, 0.05);
    }
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_samples(count, z, values, &source));
    check_against(green, kernel, source);
    blues_kernel_free(kernel);
    blues_kernel_free(green);
}

START_TEST(noisy_samples_convolve_through_clusters) {
    check_samples(green_of(known[_i].linear), kernel_of(known[_i].green), 600);
}
END_TEST

// A power times an exponential, then a kernel that is narrower than the gaps between samples.
START_TEST(closed_kernels_convolve_through_clusters) {
    const char *linear[] = {"u''''/16 + u'''/2 + 1.5*u'' + 2*u' + u", "u'/500 + u"};
    blues_kernel_t *green = green_of(linear[_i]);
    check_samples(green, without_l(green), _i == 0 ? 300 : 40);
}
END_TEST

FORMULA(unit_bell, bell(z, 0, 1))

// To a bell, the teeth of a comb of samples are point masses.
START_TEST(a_smooth_kernel_is_summed_across_its_seams) {
    enum { TEETH = 100 };
    double z[3 * TEETH];
    double values[3 * TEETH] = {0};
    for (int i = 0; i < 3 * TEETH; i++) {
        const int tooth = i / 3;
        z[i] = tooth * tooth / 1024.0 + (i % 3 - 1) * 0x1p-27;
        values[i] = i % 3 == 1 ? 0x1p27 : 0;
    }
    blues_source_t *comb = NULL;
    ASSERT_OK(blues_source_samples(COUNT(z), z, values, &comb));
    blues_kernel_t *kernel = kernel_of(unit_bell);
    blues_function_t *u = convolved(kernel, comb);
    for (int i = -20; i < 60; i++) {
        double expected = 0;
        for (int tooth = 0; tooth < TEETH; tooth++) {
            expected += unit_bell(i / 4.0 - z[3 * tooth + 1]);
        }
        ASSERT_CLOSE(value_at(u, i / 4.0), expected, 1e-13 + 1e-14 * expected);
    }
    blues_function_free(u);
    blues_kernel_free(kernel);
    blues_source_free(comb);
}
END_TEST

FORMULA(needle, bell(z, 5, 3e-3))
FORMULA(box, fabs(z) < 0.5)
FORMULA(lorentzian, 1 / (PI * (1 + z * z)))

FORMULA(two_needles, bell(z, 42, 5e-3) + bell(z, -95, 5e-3))
FORMULA(hat, fmax(0, 1 - fabs(z)))
FORMULA(arctangents, (atan(z + 0.5) - atan(z - 0.5)) / PI)

// Frees the source.
static void check_formula(double (*b)(double), blues_source_t *source, double (*expected)(double),
                          double centre, double width) {
    blues_kernel_t *kernel = kernel_of(b);
    blues_function_t *u = convolved(kernel, source);
    for (int i = -100; i <= 100; i++) {
        const double z = centre + width * i / 10;
        ASSERT_CLOSE(value_at(u, z), expected(z), 1e-11);
    }
    double masses[2] = {NAN, NAN};
    ASSERT_OK(blues_source_mass(source, &masses[0]));
    ASSERT_OK(blues_function_integral(u, -INFINITY, INFINITY, &masses[1]));
    ASSERT_CLOSE(masses[1], masses[0], 1e-12);
    blues_function_free(u);
    blues_kernel_free(kernel);
    blues_source_free(source);
}

START_TEST(kernels_that_have_no_l_match_their_formulas) {
    blues_source_t *near = placed(GAUSSIAN, 4e-3, 37);
    blues_source_t *far = placed(GAUSSIAN, 4e-3, -100);
    check_formula(needle, mixed(near, 1, far), two_needles, 42, 5e-3);
    check_formula(box, placed(STEP, 1, 0), hat, 0, 0.2);
    check_formula(lorentzian, placed(STEP, 1, 0), arctangents, 0, 3);
    blues_source_free(near);
    blues_source_free(far);
}
END_TEST

START_TEST(the_tail_keeps_the_kernels_rate) {
    blues_kernel_t *kernel = kernel_of(front);
    blues_source_t *source = placed(CORNER, 0.25, 0);
    blues_function_t *u = convolved(kernel, source);
    ASSERT_CLOSE(value_at(u, -INFINITY), 1, 0);
    ASSERT_CLOSE(bl_function_decay(u, BL_RIGHT), 0.5, 1e-12);
    ASSERT_CLOSE(value_at(u, 200) / front(200), 1 / (1 - 1.0 / 64), 1e-6);
    blues_function_free(u);
    blues_source_free(source);
    blues_kernel_free(kernel);
}
END_TEST

START_TEST(an_unbounded_kernel_needs_its_l) {
    blues_kernel_t *green = green_of("-u''");
    blues_kernel_t *kernel = without_l(green);
    blues_source_t *source = placed(CORNER, 1, 0);
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_kernel_convolve(kernel, source, &u), BLUES_ERROR_UNSUPPORTED,
                 "blues_kernel_green");
    blues_source_free(source);
    blues_kernel_free(kernel);
    blues_kernel_free(green);
}
END_TEST

typedef struct {
    blues_kernel_t *kernel;
    blues_source_t *source;
} operands;

static blues_status_t convolve_and_free(void *context) {
    const operands *job = context;
    blues_function_t *u = NULL;
    const blues_status_t status = blues_kernel_convolve(job->kernel, job->source, &u);
    blues_function_free(u);
    return status;
}

START_TEST(quadrature_survives_failed_allocations) {
    blues_source_t *point = placed(DELTA, 0, 3);
    double z[33];
    for (size_t i = 0; i < COUNT(z); i++) {
        z[i] = (double)i;
    }
    blues_source_t *ramp = NULL;
    ASSERT_OK(blues_source_samples(COUNT(z), z, z, &ramp));
    operands job = {kernel_of(front), mixed(ramp, 1, point)};
    fail_each_allocation(convolve_and_free, &job);
    blues_kernel_free(job.kernel);
    blues_source_free(job.source);
    blues_source_free(ramp);
    blues_source_free(point);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, quadrature_matches_the_closed_form, 0, 2 * COUNT(known));
    tcase_add_loop_test(tests, noisy_samples_convolve_through_clusters, 0, 4);
    tcase_add_loop_test(tests, closed_kernels_convolve_through_clusters, 0, 2);
    tcase_add_test(tests, a_smooth_kernel_is_summed_across_its_seams);
    tcase_add_loop_test(tests, a_far_needle_is_not_lost, 0, 2);
    tcase_add_test(tests, kernels_that_have_no_l_match_their_formulas);
    tcase_add_test(tests, the_tail_keeps_the_kernels_rate);
    tcase_add_test(tests, an_unbounded_kernel_needs_its_l);
    tcase_add_test(tests, quadrature_survives_failed_allocations);
}
