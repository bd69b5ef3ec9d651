// The judge is shown the solver's answers to systems that differ slightly from the one it holds.
#include "support/harness.h"
#include "support/judge/models/system.h"

typedef enum {
    FAITHFUL,
    BAD_TERM,
    BAD_SMALL_UNKNOWN,
    BAD_JUMP,
    BAD_CONSTANT,
    BAD_POINT,
    BAD_INTEGRAL,
    BAD_END,
    TAMPERINGS
} tampering;

// Of each fault. The tolerance is 1,000 times smaller.
static const double slip = 1e-6;

static double slipped(tampering t, tampering here) {
    return t == here ? 1 + slip : 1;
}

// On [0, a]: u'' = -u, u(0) = 0, u'(0) = 1 and u(a) = 1/2, which has many a; v' = b u, in a unit
// far below u's, with v(0) = 0 and a given integral. `end` is the a that the judge knows.
static void pose_free_end(system_problem *p, tampering t, double end) {
    const double first = asin(0.5);
    const double area = first - 0.5;
    formula *z = variable(p->frame.pool);
    p->frame.ends[0] = 0;
    p->frame.ends[1] = end;
    p->has_free_end = true;
    add_constant(p, end, 0.5);
    formula *b = add_constant(p, area / (end - 0.5), 1);
    component *u = add_unknown(p, 2, 1e6);
    component *v = add_unknown(p, 1, 1e-15);
    set_shape(u, call(OP_SIN, z));
    set_shape(v, times(area / (end - 0.5), plus(1, times(-1, call(OP_COS, z)))));
    u->equation = sum(term(p, 0, 2), times(slipped(t, BAD_TERM), term(p, 0, 0)));
    formula *drive = times(slipped(t, BAD_CONSTANT) * area / (end - 0.5), b);
    v->equation = sum(term(p, 1, 1), times(-1, product(drive, term(p, 0, 0))));
    require(p, point_value(p, 0, 0, 0), 0);
    require(p, point_value(p, 0, 1, 0), slipped(t, BAD_POINT));
    require(p, point_value(p, 0, 0, end), 0.5 * slipped(t, BAD_END));
    require(p, point_value(p, 1, 0, 0), slipped(t, BAD_SMALL_UNKNOWN) - 1);
    require(p, integral_of(p, term(p, 1, 0)), area * slipped(t, BAD_INTEGRAL));
}

// On the line: -u'' + u - 2 u^3 = 0.8 delta(z) has two solutions sech(|z| + shift), and the solver
// finds the lower. A far smaller v follows it.
static void pose_line(system_problem *p, tampering t, double shift) {
    formula *z = variable(p->frame.pool);
    formula *distance = product(z, plus(-1, times(2, call(OP_STEP, z))));
    for (int i = 0; i < 2; i++) {
        component *c = add_unknown(p, 2, i == 0 ? 1e6 : 1e-15);
        const double cubic = 2 * slipped(t, i == 0 ? BAD_TERM : BAD_SMALL_UNKNOWN);
        c->known.jet[0] = times(c->unit, call(OP_SECH, plus(shift, distance)));
        c->growing_modes[0] = c->growing_modes[1] = 1;
        c->equation = sum(sum(times(-1, term(p, i, 2)), term(p, i, 0)),
                          times(-cubic, power(term(p, 0, 0), 3)));
        c->mass = 0.8 * slipped(t, BAD_JUMP);
        c->jump = -0.8 * c->unit;
    }
    p->jump_place = 0;
    add_feature(&p->frame, 0, 1);
}

static verdict verdict_of(void (*pose)(system_problem *, tampering, double), tampering t,
                          double choice) {
    draw d = {.length = 1, .size = 1};
    system_problem held = empty_system(&d);
    system_problem given = empty_system(&d);
    random_outcome outcome = {.tolerance = slip / 1000};
    pose(&held, FAITHFUL, choice);
    pose(&given, t, choice);
    judge_system(&held, &given, &outcome);
    formula_pool_free(held.frame.pool);
    formula_pool_free(given.frame.pool);
    return outcome.verdict;
}

START_TEST(only_a_true_free_end_passes) {
    const bool is_true = _i == FAITHFUL || _i == BAD_JUMP;
    ck_assert_int_eq(verdict_of(pose_free_end, (tampering)_i, asin(0.5)),
                     is_true ? VERDICT_SOLVED : VERDICT_WRONG);
    ck_assert_int_eq(verdict_of(pose_free_end, (tampering)_i, acos(-1) - asin(0.5)),
                     is_true ? VERDICT_OTHER_SOLUTION : VERDICT_WRONG);
}
END_TEST

START_TEST(only_a_true_pulse_passes) {
    const bool is_true = _i == FAITHFUL;
    ck_assert_int_eq(verdict_of(pose_line, (tampering)_i, asinh(2)),
                     is_true ? VERDICT_SOLVED : VERDICT_WRONG);
    ck_assert_int_eq(verdict_of(pose_line, (tampering)_i, asinh(0.5)),
                     is_true ? VERDICT_OTHER_SOLUTION : VERDICT_WRONG);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, only_a_true_free_end_passes, FAITHFUL, TAMPERINGS);
    tcase_add_loop_test(tests, only_a_true_pulse_passes, FAITHFUL, BAD_JUMP + 1);
}
