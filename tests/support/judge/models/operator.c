#include "support/judge/models/operator.h"

static bool is_bounded(const system_problem *p) {
    return isfinite(p->frame.ends[1] - p->frame.ends[0]);
}

void draw_unknowns(system_problem *p, double sign, double spread) {
    static const int orders[] = {1, 1, 1, 2, 2, 2, 2, 3, 4, 4, 5, 6};
    draw *d = p->frame.d;
    const int count = 2 + below(d, MAX_UNKNOWNS - 1);
    for (int total = 0; p->count < count && total < MAX_STATE;) {
        const int order = (int)fmin(orders[below(d, 12)], MAX_STATE - total);
        component *c = add_unknown(p, order, d->size * decades(d, -spread, spread));
        total += order;
        draw_modes(d, order, sign, c->growing_modes, c->linear);
        c->equation = term(p, p->count - 1, 0);
        for (int j = 1; j <= order; j++) {
            c->equation = sum(c->equation, times(c->linear[j], term(p, p->count - 1, j)));
        }
    }
}

void draw_shapes(system_problem *p) {
    draw *d = p->frame.d;
    const double place = d->offset + between(d, -0.3, 0.3) * d->length;
    const double width = d->length * decades(d, -0.5, 0.2);
    formula *x = coordinate(&p->frame, place, width);
    add_feature(&p->frame, place, width);
    for (component *c = p->components; c < p->components + p->count; c++) {
        formula *y = plus(between(d, -1, 1), x);
        formula *wave = call(OP_SIN, times(between(d, 0.3, 1.5), y));
        formula *bump = below(d, 2) == 0 ? call(OP_SECH, y) : call(OP_EXP, times(-1, power(y, 2)));
        const double level = below(d, 2) == 0 ? 0 : between(d, -1, 1);
        const double rise = below(d, 2) == 0 ? 0 : between(d, -1, 1);
        formula *shape = times(signed_decades(d, -0.5, 0.2), bump);
        if (is_bounded(p)) {
            shape = sum(shape, times(between(d, -1, 1), wave));
        }
        set_shape(c, plus(level, sum(shape, times(rise, call(OP_TANH, y)))));
        c->states[0] = c->unit * (level - rise);
        c->states[1] = c->unit * (level + rise);
    }
}

// The least magnitude of the linear part on any wave. Weaker couplings move no rate across the
// imaginary axis.
static double least_gain(const component *c) {
    double least = 1;
    for (int step = 1; step < 100; step++) {
        double parts[2] = {0};
        for (int j = 0; j <= c->order; j++) {
            parts[j % 2] += (j % 4 < 2 ? 1 : -1) * c->linear[j] * pow(0.05 * step, j);
        }
        least = fmin(least, hypot(parts[0], parts[1]));
    }
    return least;
}

static formula *draw_nonlinear(system_problem *p) {
    draw *d = p->frame.d;
    const int k = below(d, p->count);
    formula *first = term(p, k, below(d, 3) == 0 && p->components[k].order > 1);
    formula *second = term(p, below(d, p->count), 0);
    formula *choices[] = {product(first, second), product(first, power(second, 2)),
                          call(OP_SIN, sum(first, second)), call(OP_EXP, times(0.5, second))};
    formula *f = choices[below(d, 4)];
    formula *window = call(OP_SECH, coordinate(&p->frame, d->offset, d->length));
    return times(signed_decades(d, -1.5, -0.2), is_bounded(p) ? f : product(window, f));
}

void draw_couplings(system_problem *p) {
    draw *d = p->frame.d;
    const bool is_triangular = below(d, 2) == 0;
    for (int i = 0; i < p->count; i++) {
        component *c = &p->components[i];
        const double weak = 0.8 * least_gain(c) / (p->count - 1);
        for (int k = 0; k < (is_triangular ? i : p->count); k++) {
            const int j = is_triangular ? below(d, p->components[k].order) : 0;
            const double strength = between(d, -1, 1) * (is_triangular ? 1 : weak);
            c->equation = sum(c->equation, times(k == i ? 0 : strength, term(p, k, j)));
        }
        c->equation = sum(c->equation, draw_nonlinear(p));
    }
}

// Adds x^(order - 1) exp(-x^2/2) beyond a place. Only its own equation feels the jump.
static void draw_jump(system_problem *p) {
    draw *d = p->frame.d;
    const int i = below(d, p->count);
    component *c = &p->components[i];
    const double size = signed_decades(d, -1, 0);
    p->jump_place = d->offset + between(d, -0.25, 0.25) * d->length;
    add_feature(&p->frame, p->jump_place, d->length);
    formula *x = coordinate(&p->frame, p->jump_place, d->length);
    formula *shape = product(power(x, c->order - 1), call(OP_EXP, times(-0.5, power(x, 2))));
    for (int j = 0; j <= c->order; j++) {
        formula *part = times(c->unit * size / tgamma(c->order), derivative(shape, j));
        c->known.jet[j] = sum(c->known.jet[j], product(call(OP_STEP, x), part));
    }
    c->jump = size * unit_of_term(p, i, c->order - 1);
    c->mass = size * c->linear[c->order] * d->length;
}

void force(system_problem *p, bool may_jump) {
    draw *d = p->frame.d;
    if (may_jump && below(d, 3) == 0) {
        draw_jump(p);
    }
    for (int n = below(d, 2) * p->count; n > 0; n--) {
        component *to = &p->components[n - 1];
        const component *from = &p->components[n % p->count];
        const double share = between(d, -0.7, 0.7);
        to->equation = sum(to->equation, times(share, from->equation));
        to->mass += share * from->mass;
    }
    for (component *c = p->components; c < p->components + p->count; c++) {
        c->forcing = with_known(p, c->equation);
    }
}
