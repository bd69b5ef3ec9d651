// Intervals and half-lines.
#include "solver/cases.h"
#include "support/intervals.h"

static const double tolerances[] = {1e-4, 1e-7, 1e-10};

START_TEST(the_test_set_is_solved_or_refused_for_its_true_reason) {
    const interval_case *c = &interval_cases[_i];
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        trial t = {.solver = solver_with(tolerances[i])};
        ASSERT_OK(interval_pose(c, &t.problem));
        ASSERT_FAILS(solve(&t), c->expected,
                     c->expected == BLUES_ERROR_ILL_POSED ? "singular" : "");
        if (c->expected == BLUES_OK) {
            ASSERT_CLOSE(interval_error(c, t.u), 0, tolerances[i]);
        }
        finish(&t);
    }
}
END_TEST

static double logistic(double z) {
    return 1 / (1 + exp(-z));
}

static double cosine(double z) {
    return cos(z);
}

static double cantilever(double z) {
    return z * z * (6 - 4 * z + z * z) / 24;
}

static double half_soliton(double z) {
    return sqrt(2) / sinh(fabs(z) + asinh(sqrt(2)));
}

static double decaying(double z) {
    return exp(-z);
}

static double emden(double z) {
    return 1 / sqrt(1 + z * z / 3);
}

// -u'' = 1 on the left half and -4 u'' = 1 on the right, with u and u' continuous.
static double two_materials(double z) {
    return 0.40625 * z - z * z / 2 + (z > 0.5 ? 0.375 * (z - 0.5) * (z - 0.5) : 0);
}

static double hidden_load(double z) {
    const double x = (z - 0.37) / 1e-5;
    return 0.63 * z - 0.5e-5 * (x * (1 + erf(x)) + exp(-x * x) / sqrt(acos(-1)));
}

static double root_load(double z) {
    return 4 * (z - z * sqrt(z)) / 3;
}

static double thin_corner(double z) {
    const double x = fabs(z - 0.745) / 1e-4;
    return 1e-4 * (x + log1p(exp(-2 * x)));
}

static double thin_shock(double z) {
    return erf((z - 0.3) / sqrt(2e-12));
}

static double cosine_after_layer(double z) {
    return cos(z) - exp(-1e12 * z);
}

static double line_through_zero(double z) {
    return z - 0.3;
}

static const struct {
    const char *equation;
    double a;
    double b;
    size_t count;
    condition conditions[4];
    double (*exact)(double);
} posed[] = {
    {"u' - u*(1-u)", 0, 10, 1, {{0, 0.5, 1}}, logistic},
    {"u' - u*(1-u)", -10, 0, 1, {{0, 0.5, 1}}, logistic},
    {"u' - u*(1-u)", 0, INFINITY, 2, {{0, 0.5, 1}, {INFINITY, 1, 1}}, logistic},
    {"-u'' + u^3 - cos(z) - cos(z)^3",
     0,
     3.141592653589793,
     2,
     {{0, 0, 0, 1}, {3.141592653589793, 0, 0, 1}},
     cosine},
    {"u'' + u", 0, 40, 2, {{0, 1, 1}, {0, 0, 0, 1}}, cosine},
    {"u'' - u*exp(z)*u", 0, 2, 2, {{0, 5, 2, -3}, {2, 0, 1, 1}}, decaying},
    {"u''' + u*u'' + u' + cos(z)^2",
     0,
     1.5707963267948966,
     3,
     {{0, 1, 1}, {0, 0, 0, 1}, {1.5707963267948966, 0, 1}},
     cosine},
    {"u'''' - 1",
     0,
     1,
     4,
     {{0, 0, 1}, {0, 0, 0, 1}, {1, 0, 0, 0, 1}, {1, 0, 0, 0, 0, 1}},
     cantilever},
    {"-u'' + u + u^3", 0, INFINITY, 2, {{0, 1, 1}, {INFINITY, 0, 1}}, half_soliton},
    {"-u'' + u + u^3",
     -INFINITY,
     0,
     2,
     {{0, 1.224744871391589, 0, 1}, {-INFINITY, 0, 1}},
     half_soliton},
    {"u'''' + 4*u - 5*exp(-z)",
     0,
     INFINITY,
     3,
     {{0, 1, 1}, {0, 1, 0, 0, 1}, {INFINITY, 0, 1}},
     decaying},
    {"u'' + 2*u'/z + u^5", 0, 1, 2, {{0, 0, 0, 1}, {1, 0.8660254037844386, 1}}, emden},
    {"(1 + 3*step(z - 0.5))*u'' + 1", 0, 1, 2, {{0, 0, 1}, {1, 0, 1}}, two_materials},
    {"u'' + exp(-((z-0.37)/1e-5)^2)/(1e-5*sqrt(pi))", 0, 1, 2, {{0, 0, 1}, {1, 0, 1}}, hidden_load},
    {"u'' + 1/sqrt(z)", 0, 1, 2, {{0, 0, 1}, {1, 0, 1}}, root_load},
    {"1e-4*u'' + u'^2 - 1", 0, 1, 2, {{0, 0.745, 1}, {1, 0.255, 1}}, thin_corner},
    {"1e-12*u'' + (z - 0.3)*u'", -1, 1, 2, {{-1, -1, 1}, {1, 1, 1}}, thin_shock},
    {"1e-12*u'' + u' + sin(z) + 1e-12*cos(z)",
     0,
     1,
     2,
     {{0, 0, 1}, {1, 0.5403023058681398, 1}},
     cosine_after_layer},
    {"u'' - 5*abs(u) + 5*abs(z - 0.3)", 0, 1, 2, {{0, -0.3, 1}, {1, 0.7, 1}}, line_through_zero},
};

START_TEST(conditions_of_every_kind_are_met) {
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        const double a = posed[_i].a;
        const double b = posed[_i].b;
        trial t = {.solver = solver_with(tolerances[i]),
                   .problem = on_domain(operator_of(posed[_i].equation), a, b, posed[_i].count,
                                        posed[_i].conditions)};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(error_against(t.u, posed[_i].exact, fmax(a, -40), fmin(b, 40)), 0,
                     tolerances[i]);
        finish(&t);
    }
}
END_TEST

static double loaded_beam(double z) {
    const double x = fmin(z, 1 - z);
    return x * (3 - 4 * x * x) / 48;
}

// (1 + u^2) u' = 14/3 delta makes u + u^3 / 3 jump to 14/3.
static double jump_to_two(double z) {
    return z < 0.5 ? 0 : 2;
}

START_TEST(point_masses_are_jumps) {
    const condition supports[] = {{0, 0, 1}, {0, 0, 0, 0, 1}, {1, 0, 1}, {1, 0, 0, 0, 1}};
    trial t = {.problem = on_domain(operator_of("u''''"), 0, 1, 4, supports),
               .source = point_mass(0.5, 1)};
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(error_against(t.u, loaded_beam, 0, 1), 0, 1e-13);
    ASSERT_CLOSE(value_at(t.u, 3, 0.5), 0.5, 1e-12);
    finish(&t);

    t = (trial){.problem = on_domain(operator_of("(1 + u^2)*u'"), 0, 1, 1, supports),
                .source = point_mass(0.5, 14.0 / 3)};
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(error_against(t.u, jump_to_two, 0, 1), 0, 1e-10);
    finish(&t);
}
END_TEST

static blues_status_t switched_load(void *context, size_t n, const double *z, const double *u,
                                    double *out) {
    const double *place = context;
    for (size_t i = 0; i < n; i++) {
        out[i] = u[2 * n + i] - (z[i] > *place ? 1 : 0);
    }
    return BLUES_OK;
}

START_TEST(a_jump_that_a_callback_does_not_declare_is_found) {
    uint64_t seed = 5;
    for (int i = 0; i < 60; i++) {
        const double tolerance = tolerances[i % 3];
        // Some lie so near an edge of the mesh that no node is beyond them.
        double place =
            i < 30 ? random_between(&seed, 0, 1) : 0.5 + pow(10, random_between(&seed, -8, -2));
        const blues_operator_vtable_t vtable = {
            .size = sizeof vtable, .context = &place, .eval = switched_load, .order = 2};
        const condition ends[] = {{0, 0, 1}, {1, 0, 1}};
        blues_operator_t *n = NULL;
        ASSERT_OK(blues_operator_from_vtable(&vtable, &n));
        trial t = {.solver = solver_with(tolerance), .problem = on_domain(n, 0, 1, 2, ends)};
        ASSERT_OK(solve(&t));
        ASSERT_CLOSE(value_at(t.u, 0, place), -place * (1 - place) * (1 - place) / 2, tolerance);
        finish(&t);
    }
}
END_TEST

START_TEST(a_sampled_source_of_many_pieces_solves) {
    enum { SAMPLES = 30001 };
    static double z[SAMPLES];
    static double values[SAMPLES];
    uint64_t seed = 11;
    // For -u'' = source with zero ends, u'(0) is the integral of (1 - z) source.
    double slope = 0;
    for (int i = 0; i < SAMPLES; i++) {
        z[i] = i / (SAMPLES - 1.0);
        values[i] = random_between(&seed, -50, 50);
        if (i > 0) {
            slope +=
                (z[i] - z[i - 1]) / 6 *
                (values[i - 1] * (3 - 2 * z[i - 1] - z[i]) + values[i] * (3 - z[i - 1] - 2 * z[i]));
        }
    }
    trial t = {.problem = on_interval("-u''", 0, 1, 0, 0)};
    ASSERT_OK(blues_source_samples(SAMPLES, z, values, &t.source));
    ASSERT_OK(solve(&t));
    ASSERT_CLOSE(value_at(t.u, 1, 0), slope, 1e-10);
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_test_set_is_solved_or_refused_for_its_true_reason, 0,
                        (int)interval_case_count);
    tcase_add_loop_test(tests, conditions_of_every_kind_are_met, 0, COUNT(posed));
    tcase_add_test(tests, point_masses_are_jumps);
    tcase_add_test(tests, a_jump_that_a_callback_does_not_declare_is_found);
    tcase_add_test(tests, a_sampled_source_of_many_pieces_solves);
}
