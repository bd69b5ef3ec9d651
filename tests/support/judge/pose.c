#include "support/judge/measure.h"

void draw_modes(draw *d, int order, double sign, int *growing_modes, double *coefficients) {
    double c[MAX_ORDER + 3] = {1};
    for (int degree = 0; degree < order;) {
        const double rate = sign == 0 ? signed_decades(d, -0.5, 0.7) : sign * decades(d, -0.5, 0.7);
        const double frequency = decades(d, -0.5, 0.5);
        const bool pair = degree + 2 <= order && below(d, 3) == 0;
        const double factor[3] = {pair ? rate * rate + frequency * frequency : -rate,
                                  pair ? -2 * rate : 1, pair};
        degree += 1 + pair;
        growing_modes[rate > 0] += 1 + pair;
        for (int j = degree; j >= 0; j--) {
            c[j] = factor[0] * c[j] + (j > 0 ? factor[1] * c[j - 1] : 0) +
                   (j > 1 ? factor[2] * c[j - 2] : 0);
        }
    }
    for (int j = 0; j <= order; j++) {
        coefficients[j] = c[j] / c[0];
    }
}

void draw_linear(scalar_problem *p, double *coefficients) {
    static const int orders[] = {1, 2, 2, 2, 2, 3, 4, 4};
    p->order = orders[below(p->d, 8)];
    draw_modes(p->d, p->order, 0, p->growing_modes, coefficients);
}

void add_condition(scalar_problem *p, int side, int j, double lower, double higher) {
    end_condition *c = &p->conditions[p->condition_count++];
    c->side = side;
    c->weights[j] = pow(p->d->length, j) * lower;
    if (higher != 0) {
        c->weights[j + 1] = pow(p->d->length, j + 1) * higher;
    }
    for (int k = 0; k < p->order; k++) {
        real value = NAN;
        profile_values(&p->known, k, 1, &p->ends[side], &value);
        c->value += c->weights[k] * (double)value;
    }
}

// Dirichlet, Neumann or Robin, on derivative j.
static void draw_condition(scalar_problem *p, int side, int j, bool may_mix) {
    const int kind = may_mix && j + 1 < p->order ? below(p->d, 3) : 0;
    add_condition(p, side, j, kind != 1, kind == 0 ? 0 : between(p->d, -2, 2));
}

static void draw_end(scalar_problem *p, int side) {
    p->ends[side] = p->d->offset + (2 * side - 1) * p->d->length * decades(p->d, -0.5, 0.7);
}

void draw_interval(scalar_problem *p) {
    draw_end(p, 0);
    draw_end(p, 1);
    for (int i = 0; i < p->order; i++) {
        draw_condition(p, i % 2, i / 2, p->order == 2 || i >= 2);
    }
}

// The finite end takes a condition for each mode that decays away from it.
void draw_half_line(scalar_problem *p) {
    const int side = below(p->d, 2);
    draw_end(p, side);
    for (int j = 0; j < p->growing_modes[side]; j++) {
        draw_condition(p, side, j, j + 1 == p->growing_modes[side]);
    }
}

void add_feature(scalar_problem *p, double place, double width) {
    p->features[p->feature_count++] = (feature){place, width};
}

formula *coordinate(scalar_problem *p, double place, double width) {
    return times(1 / width, plus(-place, variable(p->pool)));
}

formula *scaled_unknown(scalar_problem *p, int j, double state) {
    return times(pow(p->d->length, j) / p->d->size, plus(j == 0 ? -state : 0, unknown(p->pool, j)));
}

void set_known(scalar_problem *p, double state, formula *shape) {
    p->states[0] = p->states[1] = state;
    for (int j = 0; j <= p->order; j++) {
        p->known.jet[j] = plus(j == 0 ? state : 0, times(p->d->size, derivative(shape, j)));
    }
}
