// Families with no forcing, where a guess chooses the solution and constants are the point.
#include "support/judge/families.h"
#include "support/judge/models/system.h"

static double near(draw *d, double value, double share) {
    return value * (1 + between(d, -share, share));
}

// u'' + a u = 0 or u'''' = a u between hinges, and its like for up to three unknowns, each with its
// own mode and eigenvalue. Where a product couples them, it vanishes on the known solution.
static void pose_eigenvalue(system_problem *p) {
    draw *d = p->frame.d;
    double *ends = p->frame.ends;
    ends[0] = d->offset - d->length;
    ends[1] = d->offset + d->length;
    formula *angle = coordinate(&p->frame, ends[0], (ends[1] - ends[0]) / acos(-1));
    const int count = 1 + below(d, MAX_CONSTANTS);
    for (int i = 0; i < count; i++) {
        const int order = 2 + 2 * below(d, 2);
        const int mode = 1 + below(d, 5);
        const double rate = mode * acos(-1) / (ends[1] - ends[0]);
        const double value = pow(rate, order);
        component *c = add_unknown(p, order, d->size * decades(d, -3, 3));
        formula *shape = call(OP_SIN, times(mode, angle));
        formula *eigenvalue = add_constant(p, value, near(d, value, 0.3 / mode));
        const double factor = (order == 2 ? 1 : -1) * pow(rate * d->length, order);
        set_shape(c, shape);
        c->guess = sum(times(near(d, 1, 0.4), shape), times(0.2, call(OP_SIN, angle)));
        c->equation = sum(term(p, i, order), times(factor, product(eigenvalue, term(p, i, 0))));
        if (i > 0) {
            formula *miss = sum(term(p, 0, 0), times(-1, with_known(p, term(p, 0, 0))));
            c->equation = sum(c->equation, product(miss, term(p, i, 0)));
        }
        for (int j = 0; j < order; j++) {
            require(p, point_value(p, i, j / 2 * 2, ends[j % 2]), 0);
        }
        require_known(p, below(d, 2) == 0 ? point_value(p, i, 1, ends[0])
                                          : integral_of(p, power(term(p, i, 0), 2)));
    }
}

// Nagumo's front u = 1/(1 + exp(x)), of speed 1 - 2 threshold, as one equation or two. Another
// unknown may follow it, with a rate that depends on the speed and a second constant.
static void pose_speed(system_problem *p) {
    draw *d = p->frame.d;
    const double threshold = 0.5 + either_sign(d) * between(d, 0.02, 0.45);
    const double speed = 1 - 2 * threshold;
    const bool is_split = below(d, 2) == 0;
    formula *x = coordinate(&p->frame, d->offset, 2 * d->length);
    formula *front = plus(0.5, times(-0.5, call(OP_TANH, x)));
    const double known = speed * d->length;
    formula *c = times(speed, add_constant(p, known, below(d, 2) == 0 ? NAN : near(d, known, 0.5)));
    component *first = add_unknown(p, 2 - is_split, d->size);
    formula *u = term(p, 0, 0);
    formula *reaction = times(2, product(product(u, plus(1, times(-1, u))), plus(-threshold, u)));
    add_feature(&p->frame, d->offset, d->length);
    set_shape(first, front);
    first->states[0] = first->unit;
    first->growing_modes[0] = 1;
    if (is_split) {
        component *slope = add_unknown(p, 1, d->size * decades(d, -3, 3));
        set_shape(slope, times(-0.25, power(call(OP_SECH, x), 2)));
        slope->growing_modes[1] = 1;
        first->equation = sum(term(p, 0, 1), times(-1, term(p, 1, 0)));
        slope->equation = sum(sum(term(p, 1, 1), product(c, term(p, 1, 0))), reaction);
    } else {
        first->growing_modes[1] = 1;
        first->equation = sum(sum(term(p, 0, 2), product(c, term(p, 0, 1))), reaction);
    }
    require_known(p, point_value(p, 0, 0, d->offset + between(d, -2, 2) * d->length));
    if (below(d, 2) == 0) {
        // w = u^2 has w'' + c w' - w = u^2 (3 - 2 c + (2 c - 10) u + 6 u^2).
        const int i = p->count;
        component *w = add_unknown(p, 2, d->size * decades(d, -3, 3));
        const double strength = decades(d, -2, 2);
        formula *gain = add_constant(p, strength, near(d, strength, 0.5));
        formula *linear = sum(times(-2, c), product(plus(-10, times(2, c)), u));
        formula *drive = product(power(u, 2), plus(3, sum(linear, times(6, power(u, 2)))));
        set_shape(w, power(front, 2));
        w->states[0] = w->unit;
        w->growing_modes[0] = w->growing_modes[1] = 1;
        drive = sum(drive, product(plus(-1, gain), product(u, plus(-1, u))));
        w->equation = sum(sum(term(p, i, 2), product(c, term(p, i, 1))),
                          times(-1, sum(term(p, i, 0), drive)));
        require_known(p, point_value(p, i, 0, d->offset));
    }
}

// The Stuart-Landau oscillator, whose cycle is the unit circle. Its speed depends on the radius.
static void pose_cycle(system_problem *p) {
    draw *d = p->frame.d;
    const double attraction = signed_decades(d, -1, 0.3);
    const double shear = between(d, -0.5, 0.5);
    const double period = 2 * acos(-1) * d->length;
    const double guess = near(d, period, 0.1);
    const double radius = near(d, 1, 0.2);
    d->offset = p->frame.ends[0] = 0;
    p->frame.ends[1] = period;
    p->has_free_end = true;
    add_constant(p, period, guess);
    add_unknown(p, 1, d->size);
    add_unknown(p, 1, d->size * decades(d, -3, 3));
    formula *excess = plus(-1, sum(power(term(p, 0, 0), 2), power(term(p, 1, 0), 2)));
    for (int i = 0; i < 2; i++) {
        component *c = &p->components[i];
        const operation wave = i == 0 ? OP_COS : OP_SIN;
        formula *turning = product(plus(1, times(shear, excess)), term(p, 1 - i, 0));
        formula *growth = times(attraction, product(excess, term(p, i, 0)));
        formula *first = point_value(p, i, 0, 0);
        set_shape(c, call(wave, coordinate(&p->frame, 0, d->length)));
        c->guess = times(radius, call(wave, coordinate(&p->frame, 0, d->length * guess / period)));
        c->equation = sum(term(p, i, 1), sum(growth, times(1 - 2 * i, turning)));
        require(p, sum(first, times(-1, point_value(p, i, 0, period))), 0);
    }
    require(p, point_value(p, 1, 0, 0), 0);
}

void attempt_system_eigenvalue(draw *d, random_outcome *outcome) {
    attempt_system(pose_eigenvalue, d, outcome);
}

void attempt_system_speed(draw *d, random_outcome *outcome) {
    attempt_system(pose_speed, d, outcome);
}

void attempt_system_cycle(draw *d, random_outcome *outcome) {
    attempt_system(pose_cycle, d, outcome);
}
