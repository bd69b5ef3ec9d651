// The solver's form of a model: exact solutions must satisfy it, and its Jacobians are exact.
#include "helpers.h"

#include "model/model.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST = 4 };

// The solution is in the solver's variable, with the auxiliaries last.
static const struct {
    const char *text;
    const char *functions[MOST];
    double constants[MOST];
    int constant_count;
    bool promotes;
} CASES[] = {
    {"u'' = -v*u/exp(x); v' + u'' = v - u; u(0) = 0; u'(1)^3 = cos(1)^3; v(0) = 1",
     {"sin(x)", "exp(x)"},
     {0},
     0,
     false},
    {"u'''''''''' = 1024*max(u, -1); u(0) = 1; x in [0, inf]", {"exp(-2*x)"}, {0}, 0, false},
    {"find lam; u'' + lam*u = 0; u(0) = 0; u(pi) = 0; integral(u^2) = pi/2",
     {"sin(2*x)", "x/2 - sin(4*x)/8"},
     {4},
     1,
     false},
    {"u'' + 4*u = 3*cos(x); u(0) = u(2*pi); u'(0)*u(0) = u'(2*pi)", {"cos(x)"}, {1, 0}, 2, false},
    {"u' = 2 - u; u(0) = u(inf)/2", {"2 - exp(-x)"}, {1}, 1, false},
    {"m = integral(u); u' = 3*x^2*m/0.25; u(0) = 0; x in [0, 1]",
     {"x^3", "x^4/4"},
     {0.25},
     1,
     false},
    {"u' + v' = 2*x + u; u' - x*v' = u - 2*x^2; u'(1) = exp(1); v''(2) + u'''(2) = 2 + exp(2)",
     {"exp(x)", "x^2"},
     {0},
     0,
     false},
    {"find L; guess L = 1; u'' = 6*x; u(0) = 0; u(L/2) = 1; u'(L) = 12; integral(u) = 4",
     {"8*x^3", "4*x^4"},
     {2},
     1,
     false},
    {"find a; guess a = 0; u' = -2*x*u; u(a) = exp(-9); u'(a) = -6*exp(-9); x in [a, inf]",
     {"exp(-(x + 3)^2)"},
     {3},
     1,
     false},
    {"L = 1; u'' = -u; u(0) = 0; u(L) = sin(L)", {"sin(2*x)"}, {2}, 1, true},
};

static void fill_jet(const bl_bvp *bvp, int index, double z, double *jet) {
    for (int c = 0; c < bvp->layout.components; c++) {
        blues_function_t *f = function_of(CASES[index].functions[c], bvp->ends[0], bvp->ends[1]);
        for (int j = 0; j <= bvp->layout.orders[c]; j++) {
            ASSERT_OK(blues_function_eval(f, j, 1, &z, jet++));
        }
        blues_function_free(f);
    }
    memcpy(jet, CASES[index].constants, sizeof CASES[index].constants);
}

static int count_variables(const bl_layout *layout) {
    int count = layout->constants;
    for (int c = 0; c < layout->components; c++) {
        count += layout->orders[c] + 1;
    }
    return count;
}

// An equation at z, or if z is NAN a condition.
static double residual(const bl_bvp *bvp, size_t row, double z, const double *jet) {
    double values[BL_MAX_COMPONENTS];
    ASSERT_OK(isnan(z) ? bvp->conditions.eval(bvp->conditions.context, row, jet, values, NULL)
                       : bvp->equations.eval(bvp->equations.context, 1, &z, jet, values, NULL));
    return values[isnan(z) ? 0 : row];
}

static void check_slopes(const bl_bvp *bvp, size_t row, double z, double *jet,
                         const double *slopes) {
    const double step = 1e-5;
    for (int v = 0; v < count_variables(&bvp->layout); v++) {
        const double middle = jet[v];
        jet[v] = middle + step;
        const double above = residual(bvp, row, z, jet);
        jet[v] = middle - step;
        const double below = residual(bvp, row, z, jet);
        jet[v] = middle;
        ASSERT_CLOSE(slopes[v], (above - below) / (2 * step), 1e-6);
    }
}

static void check_equations(const bl_bvp *bvp, double z, double *jet) {
    double *entries = malloc(bvp->equations.entry_count * sizeof *entries);
    ASSERT_OK(bvp->equations.eval(bvp->equations.context, 1, &z, jet, NULL, entries));
    size_t k = 0;
    for (int e = 0; e < bvp->layout.components; e++) {
        double slopes[BL_MAX_VARIABLES] = {0};
        for (; k < bvp->equations.entry_count && bvp->equations.entries[k].equation == e; k++) {
            const bl_entry *entry = &bvp->equations.entries[k];
            ck_assert(k == 0 || entry[-1].equation < e || entry[-1].variable < entry->variable);
            slopes[entry->variable] = entries[k];
        }
        check_slopes(bvp, (size_t)e, z, jet, slopes);
    }
    free(entries);
}

static bl_binding *bound(const blues_model_t *model, int promoted) {
    bl_binding *binding = NULL;
    ASSERT_OK(bl_bind(&model->instance, promoted, &binding));
    return binding;
}

START_TEST(exact_solutions_satisfy_the_bound_form) {
    blues_model_t *model = model_of(CASES[_i].text);
    bl_binding *binding = bound(model, CASES[_i].promotes ? 0 : BL_NO_PARAMETER);
    const bl_bvp *bvp = &binding->bvp;
    double jet[BL_MAX_VARIABLES];
    double slopes[BL_MAX_VARIABLES];
    const double z = bvp->ends[0] + 0.3;
    ck_assert_int_eq(bvp->layout.constants, CASES[_i].constant_count);
    fill_jet(bvp, _i, z, jet);
    for (int e = 0; e < bvp->layout.components; e++) {
        ASSERT_CLOSE(residual(bvp, (size_t)e, z, jet), 0, 1e-11);
    }
    check_equations(bvp, z, jet);
    for (size_t i = 0; i < bvp->conditions.count; i++) {
        double value = NAN;
        fill_jet(bvp, _i, bvp->conditions.places[i], jet);
        ASSERT_OK(bvp->conditions.eval(bvp->conditions.context, i, jet, &value, slopes));
        ASSERT_CLOSE(value, 0, 1e-11);
        check_slopes(bvp, i, NAN, jet, slopes);
        for (int c = 0, highest = -1; c < bvp->layout.components; c++) {
            highest += bvp->layout.orders[c] + 1;
            ck_assert(slopes[highest] == 0);
        }
    }
    bl_binding_free(binding);
    blues_model_free(model);
}
END_TEST

START_TEST(deltas_become_impulses) {
    blues_model_t *model = model_of("find c; x in [0, 2]; u'' + c*u*delta(x - 1) = delta(x - 5)\n"
                                    "v' = 6*x*delta(1 - 2*x) + delta(x - 1)\n"
                                    "u(0) = 0; u(2) = 1; v(0) = 0; v(2) = c");
    bl_binding *binding = bound(model, BL_NO_PARAMETER);
    const bl_impulses *impulses = &binding->bvp.impulses;
    const double jet[] = {3, 0, 0, 0, 0, 7};
    const double expected[][3] = {{0.5, 0, 1.5}, {1, -21, 1}};
    ck_assert_uint_eq(impulses->count, 2);
    for (size_t i = 0; i < 2; i++) {
        double found[3] = {impulses->places[i]};
        ASSERT_OK(impulses->eval(impulses->context, i, jet, found + 1));
        for (size_t k = 0; k < 3; k++) {
            ASSERT_CLOSE(found[k], expected[i][k], 0);
        }
    }
    ck_assert(!binding->bvp.equations.is_linear && binding->bvp.equations.autonomous);
    bl_binding_free(binding);
    blues_model_free(model);
}
END_TEST

START_TEST(jumps_and_switches_are_reported) {
    blues_model_t *model = model_of("u'''' = step(x - 0.25); v' = max(v, 0.5) - u\n"
                                    "x in [0, inf]; u(0) = 0");
    bl_binding *binding = bound(model, BL_NO_PARAMETER);
    const bl_equations *equations = &binding->bvp.equations;
    bl_doubles points = {0};
    ASSERT_OK(equations->landmarks(equations->context, 0, 1, &points));
    ASSERT_OK(equations->levels(equations->context, 5, 0, 1, &points));
    ASSERT_OK(equations->levels(equations->context, 0, 0, 1, &points));
    ck_assert(points.count == 2 && points.items[0] == 0.25 && points.items[1] == 0.5);
    ck_assert(!equations->autonomous && !equations->is_polynomial && !equations->is_linear);
    free(points.items);
    bl_binding_free(binding);
    blues_model_free(model);
}
END_TEST

// Its equations share more values than a program has registers.
START_TEST(a_large_dense_system_compiles) {
    enum { UNKNOWNS = 40, TERMS = 12, SIZE = 60000 };
    char *text = malloc(SIZE);
    int length = snprintf(text, SIZE, "s = 0");
    for (int i = 0; i < UNKNOWNS * TERMS; i++) {
        length += snprintf(text + length, (size_t)(SIZE - length), " + sin(%d*u%d/9)",
                           1 + i / UNKNOWNS, i % UNKNOWNS);
    }
    for (int i = 0; i < UNKNOWNS; i++) {
        length += snprintf(text + length, (size_t)(SIZE - length),
                           "\nu%d' = tanh(s/%d); u%d(0) = 0", i, 500 + i, i);
    }
    blues_model_t *model = model_of(text);
    bl_binding *binding = bound(model, BL_NO_PARAMETER);
    double jet[2 * UNKNOWNS];
    for (int v = 0; v < 2 * UNKNOWNS; v++) {
        jet[v] = cos(v);
    }
    ck_assert_uint_gt(binding->tape.slopes.count, 1);
    check_equations(&binding->bvp, 0.5, jet);
    bl_binding_free(binding);
    blues_model_free(model);
    free(text);
}
END_TEST

static const struct {
    const char *text;
    blues_status_t status;
    const char *words;
} REFUSALS[] = {
    {"u' = u*delta(x - 1); u(0) = 1", BLUES_ERROR_UNSUPPORTED, "derivative 0 of u, which jumps"},
    {"u' = delta(x - 1)^2; u(0) = 1", BLUES_ERROR_UNSUPPORTED, "a power or function of a delta"},
    {"u' = delta(x^2 - 1); u(0) = 1", BLUES_ERROR_UNSUPPORTED, "must be a straight line in x"},
    {"u' = delta(t); u(0) = 1", BLUES_ERROR_ARGUMENT, "at t = 0 lies on an end"},
    {"u'^3 + u' = u; u'(0) = 1", BLUES_ERROR_UNSUPPORTED, "do not give explicitly"},
    {"x in [0, 1]; u' = u; integral(u'') = 1", BLUES_ERROR_UNSUPPORTED, "a higher derivative of u"},
    {"given g; u' = g; u(0) = 1", BLUES_ERROR_ARGUMENT, "the given function 'g' is missing"},
    {"u' = u; u(1) = 1; x in [0, 1]; guess u = 1/x", BLUES_ERROR_NOT_FINITE,
     "column 32: the guess for u cannot be used: it has a pole"},
    {"find c; u' = c; u(0) = 1; u(1) = 2; guess u = c*x", BLUES_ERROR_NOT_FINITE,
     "guess each constant in it too"},
};

START_TEST(what_has_no_meaning_is_refused) {
    blues_model_t *model = model_of(REFUSALS[_i].text);
    blues_solution_t *solution = NULL;
    ASSERT_FAILS(blues_model_solve(NULL, model, &solution), REFUSALS[_i].status,
                 REFUSALS[_i].words);
    blues_model_free(model);
}
END_TEST

START_TEST(guesses_may_kink_grow_or_be_missing) {
    blues_model_t *model =
        model_of("find c; f' = g; g' = h; h' = c*w; w' = 0; f(0) = w(inf)\n"
                 "guess f = 2 + log(cosh(c*x)); guess h = abs(x - 1); guess c = 3");
    bl_binding *binding = bound(model, BL_NO_PARAMETER);
    const bl_values *guess = binding->guess;
    double z[] = {20, 0.25};
    ASSERT_OK(blues_function_eval(guess->functions[0], 0, 1, &z[0], &z[0]));
    ASSERT_OK(blues_function_eval(guess->functions[2], 0, 1, &z[1], &z[1]));
    ASSERT_CLOSE(z[0], 62 - log(2), 1e-12);
    ASSERT_CLOSE(z[1], 0.75, 1e-15);
    ASSERT_CLOSE(guess->constants[1], 2, 1e-12);
    ck_assert(guess->functions[1] == NULL && guess->constants[0] == 3);
    bl_binding_free(binding);
    blues_model_free(model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, exact_solutions_satisfy_the_bound_form, 0, COUNT(CASES));
    tcase_add_test(tests, deltas_become_impulses);
    tcase_add_test(tests, jumps_and_switches_are_reported);
    tcase_add_test(tests, a_large_dense_system_compiles);
    tcase_add_loop_test(tests, what_has_no_meaning_is_refused, 0, COUNT(REFUSALS));
    tcase_add_test(tests, guesses_may_kink_grow_or_be_missing);
}
