// Equations with variable coefficients and functions that are not polynomials. Each takes a random
// formula as its solution, and N of that formula as its forcing.
#include "support/judge/families.h"
#include "support/judge/scalar.h"

static formula *draw_coordinate(scalar_problem *p, bool is_feature) {
    const double place = p->d->offset + p->d->length * between(p->d, -1, 1);
    const double width = p->d->length * decades(p->d, -0.4, 0.4);
    if (is_feature) {
        add_feature(p, place, width);
    }
    return coordinate(p, place, width);
}

static formula *gaussian(formula *x) {
    return call(OP_EXP, times(-1, power(x, 2)));
}

// A function of size 1 or so. Unless it need not decay, it does so at least exponentially.
static formula *draw_shape(scalar_problem *p, bool decays, bool is_feature) {
    formula *x = draw_coordinate(p, is_feature);
    switch (below(p->d, decays ? 4 : 7)) {
    case 0:
        return call(OP_SECH, x);
    case 1:
        return gaussian(x);
    case 2:
        return product(call(OP_SECH, x), call(OP_COS, times(between(p->d, 0.5, 3), x)));
    case 3:
        return product(gaussian(x), call(OP_ATAN, times(2, x)));
    case 4:
        return call(OP_SIN, x);
    case 5:
        return call(OP_TANH, x);
    default:
        return power(plus(1, power(x, 2)), -between(p->d, 0.3, 1.5));
    }
}

// A function that vanishes with v.
static formula *draw_function(draw *d, formula *v) {
    static const operation odd[] = {OP_SIN, OP_TANH, OP_ATAN};
    const int kind = below(d, 6);
    if (kind < 3) {
        return call(odd[kind], v);
    }
    formula *bowl = plus(1, power(v, 2));
    return kind == 3 ? call(OP_LOG, bowl)
                     : plus(-1, kind == 4 ? power(bowl, 0.5) : call(OP_EXP, v));
}

// The state is often 0, and otherwise about as large as the solution.
static double draw_state(draw *d) {
    return below(d, 3) > 0 ? 0 : d->size * signed_decades(d, -1, 0.5);
}

static void draw_equation(scalar_problem *p, double state, bool decays) {
    draw *d = p->d;
    double coefficients[MAX_ORDER + 1];
    draw_linear(p, coefficients);
    formula *n = number(p->pool, 0);
    for (int j = 0; j <= p->order; j++) {
        formula *term = times(coefficients[j], scaled_unknown(p, j, state));
        if (below(d, 2) == 0) {
            const double depth = between(d, -0.7, 0.7);
            term = product(plus(1, times(depth, draw_shape(p, decays, false))), term);
        }
        n = sum(n, term);
    }
    for (int left = below(d, 3); left > 0; left--) {
        const double strength = signed_decades(d, -1.5, 0.3);
        formula *factor = scaled_unknown(p, below(d, p->order), state);
        formula *argument = scaled_unknown(p, below(d, p->order > 1 ? 2 : 1), state);
        n = sum(n, times(strength, product(factor, draw_function(d, argument))));
    }
    p->equation = times(below(d, 2) == 0 ? 1 : d->size, n);
}

// Adds x^(order - 1) exp(-x^2), for x > 0, to the known solution, and its point mass to the source.
static blues_status_t add_kink(scalar_problem *p) {
    draw *d = p->d;
    const double place = d->offset + d->length * between(d, -0.3, 0.3);
    const double height = d->size * signed_decades(d, -1, 0);
    formula *x = coordinate(p, place, d->length);
    formula *kink = times(height, product(power(x, p->order - 1), gaussian(x)));
    formula *beyond = call(OP_STEP, plus(-place, variable(p->pool)));
    real jet[MAX_ORDER + 1] = {p->states[0]};
    for (int j = 0; j <= p->order; j++) {
        p->known.jet[j] = sum(p->known.jet[j], product(beyond, derivative(kink, j)));
    }
    add_feature(p, place, d->length);
    // At the state, only the highest derivative's term is left, and it is linear.
    jet[p->order] = formula_value(derivative(kink, p->order - 1), place, NULL);
    const double mass = (double)formula_value(p->equation, place, jet);
    blues_source_t *delta = NULL;
    TRY(blues_source_delta(&delta));
    const blues_status_t status = add_to_source(&p->source, delta, place, mass);
    blues_source_free(delta);
    return status;
}

static blues_status_t manufacture(scalar_problem *p, bool decays) {
    draw *d = p->d;
    const double state = draw_state(d);
    // Several times what these need. The few hopeless ones would otherwise take most of the time.
    TRY(blues_solver_set_max_pieces(p->solver, 1000));
    draw_equation(p, state, decays);
    formula *shape = number(p->pool, 0);
    for (int left = 1 + below(d, 2); left > 0; left--) {
        const double height = signed_decades(d, -0.7, 0);
        shape = sum(shape, times(height, draw_shape(p, decays, true)));
    }
    set_known(p, state, shape);
    if (below(d, 3) == 0) {
        TRY(add_kink(p));
    }
    // Fitting a source is slow, so the forcing is mostly part of N. With a state it always is,
    // since U - state cancels in the tails, and leaves noise that no source can fit.
    formula *forcing = substitute(p->equation, p->known.jet);
    if (state == 0 && below(d, decays ? 16 : 2) == 0) {
        p->forcing = forcing;
    } else {
        p->equation = sum(p->equation, times(-1, forcing));
    }
    return BLUES_OK;
}

static blues_status_t pose_pulse(scalar_problem *p) {
    return manufacture(p, true);
}

static blues_status_t pose_interval(scalar_problem *p) {
    TRY(manufacture(p, false));
    draw_interval(p);
    return BLUES_OK;
}

static blues_status_t pose_half_line(scalar_problem *p) {
    TRY(manufacture(p, true));
    draw_half_line(p);
    return BLUES_OK;
}

// -v'' + c v' + g(v) = f. As g increases, the maximum principle allows only one solution.
static blues_status_t pose_front(scalar_problem *p) {
    draw *d = p->d;
    const double middle = draw_state(d);
    const double half_height = signed_decades(d, -0.5, 0.3);
    formula *v = scaled_unknown(p, 0, middle);
    formula *n = times(-1, scaled_unknown(p, 2, middle));
    n = sum(n, times(between(d, -2, 2), scaled_unknown(p, 1, middle)));
    n = sum(n, times(decades(d, -0.3, 1), v));
    formula *increasing = below(d, 2) == 0 ? power(v, 3) : call(OP_ATAN, v);
    n = sum(n, times(decades(d, -1, 0.5), increasing));
    p->order = 2;
    p->is_unique = true;
    set_known(p, middle, times(half_height, call(OP_TANH, draw_coordinate(p, true))));
    p->states[0] -= d->size * half_height;
    p->states[1] += d->size * half_height;
    p->equation = sum(n, times(-1, substitute(n, p->known.jet)));
    return BLUES_OK;
}

void attempt_formula_pulse(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_pulse, d, outcome);
}

void attempt_formula_front(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_front, d, outcome);
}

void attempt_formula_interval(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_interval, d, outcome);
}

void attempt_formula_half_line(draw *d, random_outcome *outcome) {
    attempt_scalar(pose_half_line, d, outcome);
}
