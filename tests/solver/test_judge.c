// The judge is shown the solver's answers to problems that differ slightly from the one it holds.
#include "support/harness.h"
#include "support/judge/scalar.h"

typedef enum { FAITHFUL, BAD_TERM, BAD_JUMP, BAD_WEIGHT, BAD_VALUE, BAD_LIMIT } tampering;

// Of each fault. The tolerance is 1,000 times smaller.
static const double slip = 1e-6;

static struct {
    tampering tampering;
    bool is_half_line;
    // Which of the two solutions the judge knows. The solver finds the lower.
    bool knows_upper;
} scene;

static double slip_in(tampering t) {
    return scene.tampering == t ? slip : 0;
}

// -v'' + v - 2 v^3, in the problem's units
static formula *equation(scalar_problem *p, double state, double cubic) {
    formula *v = scaled_unknown(p, 0, state);
    return sum(sum(times(-1, scaled_unknown(p, 2, state)), v), times(-cubic, power(v, 3)));
}

// With a point mass 2 sech(s) tanh(s) at 0, v = sech(|x| + s) solves it. The mass 0.8 has two such
// s. On the half-line, the Robin condition is the one that both solutions meet.
static blues_status_t pose(scalar_problem *p) {
    const draw *d = p->d;
    const double shifts[2] = {asinh(2), asinh(0.5)};
    formula *x = coordinate(p, 0, d->length);
    formula *beyond = call(OP_STEP, variable(p->pool));
    formula *left = call(OP_SECH, plus(-shifts[scene.knows_upper], x));
    formula *right = call(OP_SECH, plus(shifts[scene.knows_upper], x));
    p->order = 2;
    p->growing_modes[0] = p->growing_modes[1] = 1;
    set_known(p, 0, left);
    for (int j = 0; j <= 2; j++) {
        formula *change = derivative(sum(right, times(-1, left)), j);
        p->known.jet[j] = sum(p->known.jet[j], times(d->size, product(beyond, change)));
    }
    add_feature(p, 0, d->length);
    if (scene.is_half_line) {
        const double v[2] = {1 / cosh(1 + shifts[0]), 1 / cosh(1 + shifts[1])};
        p->ends[0] = -d->length;
        add_condition(p, 0, 0, 1,
                      (v[0] - v[1]) / (v[1] * tanh(1 + shifts[1]) - v[0] * tanh(1 + shifts[0])));
    }
    blues_source_t *delta = NULL;
    ASSERT_OK(blues_source_delta(&delta));
    ASSERT_OK(add_to_source(&p->source, delta, 0, 0.8 * d->length));
    blues_source_free(delta);

    scalar_problem given = *p;
    given.states[0] = given.states[1] = d->size * slip_in(BAD_LIMIT);
    // The source is only a point mass, so a factor on N changes nothing but the jump.
    given.equation =
        times(1 + slip_in(BAD_JUMP), equation(p, given.states[0], 2 * (1 + slip_in(BAD_TERM))));
    given.conditions[0].weights[1] *= 1 + slip_in(BAD_WEIGHT);
    given.conditions[0].value += d->size * slip_in(BAD_VALUE);
    ASSERT_OK(make_problem(&given));
    p->problem = given.problem;
    p->equation = equation(p, 0, 2);
    return BLUES_OK;
}

static verdict verdict_in_units(double length, double size) {
    draw d = {.length = length, .size = size};
    random_outcome outcome = {.tolerance = slip / 1000};
    attempt_scalar(pose, &d, &outcome);
    return outcome.verdict;
}

START_TEST(only_a_true_solution_passes) {
    scene.is_half_line = _i % 2 == 1;
    scene.knows_upper = _i / 2 == 1;
    for (scene.tampering = FAITHFUL; scene.tampering <= BAD_LIMIT; scene.tampering++) {
        const bool needs_condition = scene.tampering == BAD_WEIGHT || scene.tampering == BAD_VALUE;
        const bool is_true =
            scene.tampering == FAITHFUL || (needs_condition && !scene.is_half_line);
        const verdict if_true = scene.knows_upper ? VERDICT_OTHER_SOLUTION : VERDICT_SOLVED;
        ck_assert_int_eq(verdict_in_units(1, 1), is_true ? if_true : VERDICT_WRONG);
        ck_assert_int_eq(verdict_in_units(1e6, 1e-15), is_true ? if_true : VERDICT_WRONG);
    }
}
END_TEST

START_TEST(an_error_is_held_against_the_size_and_the_estimate) {
    static const struct {
        double size;
        double error;
        double estimate;
        verdict expected;
    } cases[] = {
        {1e-9, 9e-16, 9e-16, VERDICT_SOLVED},   {1e-9, 2e-15, 9e-16, VERDICT_WRONG},
        {1e-9, 2e-15, 2e-15, VERDICT_FALLBACK}, {1e-3, 2e-6, 2e-6, VERDICT_WRONG},
        {1e3, 2e-3, 2e-3, VERDICT_WRONG},       {1, 1e-7, 1e-9, VERDICT_UNDERESTIMATED},
        {1, NAN, 1e-9, VERDICT_WRONG},          {1, 1e-9, NAN, VERDICT_UNDERESTIMATED},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const random_outcome outcome = {.tolerance = 1e-6,
                                        .size = cases[i].size,
                                        .error = cases[i].error,
                                        .estimate = cases[i].estimate};
        ck_assert_int_eq(verdict_on(&outcome), cases[i].expected);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, only_a_true_solution_passes, 0, 4);
    tcase_add_test(tests, an_error_is_held_against_the_size_and_the_estimate);
}
