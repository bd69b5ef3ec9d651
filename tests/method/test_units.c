// Each job is done with u in units of A and z in units of S, and must give what it does for 1
// and 1.
#include "core/guest.h"
#include "handles.h"
#include "operator/operator.h"

enum { A, S };
static const double UNITS[][2] = {{1e20, 1e-20}, {1e-20, 1e20}, {1e20, 1e20}, {1e-20, 1e-20}};

// What a callback needs: the units, and its formula in the units of 1.
typedef struct {
    const double *unit;
    double (*formula)(double v, double slope, double curvature);
} scaled;

static double fisher_formula(double v, double slope, double curvature) {
    return (v - 2) * slope - v * (1 - v) - curvature;
}

static double cubic_formula(double v, double slope, double curvature) {
    (void)slope;
    return v + v * v * v - curvature;
}

static double sinh_formula(double v, double slope, double curvature) {
    (void)slope;
    return sinh(v) - (1 + 0.2 * tanh(v) * tanh(v)) * curvature;
}

static blues_status_t call_operator(void *context, size_t n, const double *z, const double *u,
                                    double *out) {
    BL_ENTER(); // sinh overflows while a step is sought
    (void)z;
    const scaled *op = context;
    const double a = op->unit[A];
    const double s = op->unit[S];
    for (size_t i = 0; i < n; i++) {
        out[i] = a / s * op->formula(u[i] / a, u[n + i] * s / a, u[2 * n + i] * s * s / a);
    }
    return BLUES_OK;
}

static blues_status_t call_bell(void *context, size_t n, const double *z, double *out) {
    const double *unit = ((const scaled *)context)->unit;
    for (size_t i = 0; i < n; i++) {
        out[i] = unit[A] / unit[S] * exp(-pow(z[i] / unit[S] - 3, 2));
    }
    return BLUES_OK;
}

static double scaled_value(const blues_function_t *f, const double *unit) {
    return value_at(f, 0.3 * unit[S]) / unit[A];
}

static const struct {
    const char *text;
    double mass;
} SOURCES[] = {
    {NULL, 1.772453850905516},
    {"A/S*sech(z/S)^2", 2},
    {"A/S/pi/(1 + (z/S)^2)", 1},
    {"A/S*step(z/S)*exp(-4*z/S)", 0.25},
    {"A/S*step(sin(3*z/S))*exp(-abs(z/S))", 1},
};

static blues_source_t *make_source(size_t which, const double *unit) {
    blues_source_t *source = NULL;
    scaled context = {.unit = unit};
    const blues_function_vtable_t bell = {
        .size = sizeof bell, .context = &context, .eval = call_bell};
    const char *text = SOURCES[which].text;
    ASSERT_OK(text != NULL ? blues_source_parse(text, "A S", unit, &source)
                           : blues_source_from_vtable(&bell, &source));
    return source;
}

START_TEST(sources_keep_their_mass) {
    for (size_t i = 0; i < COUNT(SOURCES); i++) {
        blues_source_t *source = make_source(i, UNITS[_i]);
        double mass = 0;
        ASSERT_OK(blues_source_mass(source, &mass));
        ASSERT_CLOSE(mass / UNITS[_i][A], SOURCES[i].mass, 1e-13);
        blues_source_free(source);
    }
}
END_TEST

START_TEST(two_gaussians_convolve_to_a_third) {
    const double *unit = UNITS[_i];
    blues_source_t *source = make_source(0, unit);
    blues_function_t *b = NULL;
    blues_function_t *u = NULL;
    blues_function_t *exact = NULL;
    blues_kernel_t *kernel = NULL;
    ASSERT_OK(blues_function_parse("exp(-(z/S)^2)", "A S", unit, -INFINITY, INFINITY, &b));
    ASSERT_OK(blues_function_parse("A*sqrt(pi/2)*exp(-(z/S - 3)^2/2)", "A S", unit, -INFINITY,
                                   INFINITY, &exact));
    ASSERT_OK(blues_kernel_from_function(b, &kernel));
    ASSERT_OK(blues_kernel_convolve(kernel, source, &u));
    ASSERT_CLOSE(distance_between(u, exact) / unit[A], 0, 1e-13);
    ASSERT_CLOSE(distance_between(u, NULL) / unit[A], 1.2533141373155003, 1e-13);
    blues_function_free(exact);
    blues_function_free(u);
    blues_function_free(b);
    blues_kernel_free(kernel);
    blues_source_free(source);
}
END_TEST

#define CUBIC "A/S*(u/A + (u/A)^3 - u''*S^2/A)"
#define SINH "A/S*(sinh(u/A) - (1 + 0.2*tanh(u/A)^2)*u''*S^2/A)"

typedef struct {
    // Text, or else a callback with no Jacobian.
    const char *text;
    double (*formula)(double v, double slope, double curvature);
    double left;
    // Of a corner of this width, or of a point mass if that is 0.
    double mass;
    double width;
    int degree;
    blues_status_t verdict;
} job;

static const job JOBS[] = {
    {"A/S*((u/A - 2)*u'*S/A - u/A*(1 - u/A) - u''*S^2/A)", .left = 1, .mass = 1, .width = 0.25},
    {CUBIC, .mass = 1, .width = 0.25},
    {CUBIC, .mass = 6, .width = 0.25, .verdict = BLUES_ERROR_DIVERGED},
    {SINH, .mass = 1},
    {.formula = fisher_formula, .left = 1, .mass = 1, .width = 0.25},
    {.formula = fisher_formula, .degree = 2, .left = 1, .mass = 1, .width = 0.25},
    {.formula = cubic_formula, .mass = 1},
    {.formula = cubic_formula, .degree = 3, .mass = 1},
    {.formula = sinh_formula, .mass = 1},
};

typedef struct {
    double approximation;
    double limit;
    // The estimate, as a share of A.
    double error;
} outcome;

static outcome work(const job *what, const double *unit) {
    scaled context = {unit, what->formula};
    const blues_operator_vtable_t vtable = {.size = sizeof vtable,
                                            .context = &context,
                                            .order = 2,
                                            .degree = what->degree,
                                            .eval = call_operator};
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    ASSERT_OK(what->text != NULL ? blues_operator_parse(what->text, "A S", unit, &n)
                                 : blues_operator_from_vtable(&vtable, &n));
    ASSERT_OK(blues_problem_on_line(n, what->left * unit[A], 0, &problem));
    blues_source_t *shape = what->width > 0 ? corner(what->width * unit[S]) : delta();
    blues_source_t *source = placed(shape, what->mass * unit[A], 0);
    blues_solver_t *solver = new_solver();
    blues_function_t *u = NULL;
    ASSERT_OK(blues_approximate(problem, source, &u));
    outcome found = {.approximation = scaled_value(u, unit)};
    blues_function_free(u);
    ck_assert_int_eq(blues_iterate_to_tolerance(solver, problem, source, 60, &u), what->verdict);
    if (u != NULL) {
        found.limit = scaled_value(u, unit);
        ASSERT_OK(blues_solver_get_error_estimate(solver, &found.error));
        found.error *= fmax(1, distance_between(u, NULL)) / unit[A];
    }
    blues_function_free(u);
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(problem);
    blues_operator_free(n);
    return found;
}

START_TEST(the_method_gives_the_same_digits_and_verdict) {
    const outcome usual = work(&JOBS[_i], (const double[]){1, 1});
    for (size_t i = 0; i < COUNT(UNITS); i++) {
        const outcome found = work(&JOBS[_i], UNITS[i]);
        ASSERT_CLOSE(found.approximation, usual.approximation, 1e-12);
        ASSERT_CLOSE(found.limit, usual.limit, 1e-11);
        ASSERT_CLOSE(found.error, usual.error, usual.error / 2);
    }
}
END_TEST

START_TEST(a_small_iterate_is_not_refused_while_it_keeps_the_promise) {
    const double unit[] = {1e-20, 1};
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_operator_parse(CUBIC, "A S", unit, &n));
    ASSERT_OK(blues_problem_on_line(n, 0, 0, &problem));
    blues_source_t *source = placed(corner(0.25), unit[A], 0);
    blues_function_t *early = NULL;
    blues_function_t *fifth = NULL;
    ASSERT_OK(blues_iterate_to_tolerance(NULL, problem, source, 5, &early));
    ASSERT_OK(blues_iterate(NULL, problem, source, 5, &fifth));
    ASSERT_CLOSE(distance_between(early, fifth), 0, 0);
    blues_function_free(fifth);
    blues_function_free(early);
    blues_source_free(source);
    blues_problem_free(problem);
    blues_operator_free(n);
}
END_TEST

static double cancelling_formula(double v, double slope, double curvature) {
    return -curvature + pow(0.7 * v + 1.3 * slope, 2) - pow(1.3 * slope, 2) + v;
}

START_TEST(a_callback_that_cancels_gains_no_terms_at_far_scales) {
    scaled context = {(const double[]){1, 1}, cancelling_formula};
    const blues_operator_vtable_t vtable = {
        .size = sizeof vtable, .context = &context, .order = 2, .degree = 3, .eval = call_operator};
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_from_vtable(&vtable, &n));
    ck_assert_uint_eq(n->monomial_count, 4);
    blues_operator_free(n);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_callback_that_cancels_gains_no_terms_at_far_scales);
    tcase_add_loop_test(tests, sources_keep_their_mass, 0, COUNT(UNITS));
    tcase_add_loop_test(tests, two_gaussians_convolve_to_a_third, 0, COUNT(UNITS));
    tcase_add_loop_test(tests, the_method_gives_the_same_digits_and_verdict, 0, COUNT(JOBS));
    tcase_add_test(tests, a_small_iterate_is_not_refused_while_it_keeps_the_promise);
}
