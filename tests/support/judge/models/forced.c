// Families of systems with a manufactured solution.
#include "support/judge/families.h"
#include "support/judge/models/operator.h"

#include <float.h>

static void draw_end(system_problem *p, int side) {
    draw *d = p->frame.d;
    p->frame.ends[side] = d->offset + (2 * side - 1) * d->length * decades(d, -0.3, 0.6);
}

// Of both ends, one or none.
static void draw_domain(system_problem *p, int finite_ends) {
    const int first = below(p->frame.d, 2);
    for (int n = 0; n < finite_ends; n++) {
        draw_end(p, (first + n) % 2);
    }
    p->omits_limits = finite_ends == 1 && below(p->frame.d, 3) == 0;
}

static void draw_system(system_problem *p, int finite_ends) {
    draw_domain(p, finite_ends);
    draw_unknowns(p, 0, 1);
    draw_shapes(p);
    draw_couplings(p);
}

static void finish(system_problem *p, bool has_general_conditions) {
    force(p, true);
    draw_end_conditions(p, has_general_conditions);
}

static void pose_interval(system_problem *p) {
    draw_system(p, 2);
    finish(p, false);
}

static void pose_half_line(system_problem *p) {
    draw_system(p, 1);
    finish(p, false);
}

static void pose_line(system_problem *p) {
    draw_system(p, 0);
    finish(p, false);
}

static void pose_conditions(system_problem *p) {
    draw_system(p, below(p->frame.d, 4) == 0 ? 1 : 2);
    finish(p, true);
}

static void pose_periodic(system_problem *p) {
    draw *d = p->frame.d;
    const double *ends = p->frame.ends;
    draw_domain(p, 2);
    draw_unknowns(p, 0, 1);
    formula *angle = coordinate(&p->frame, ends[0], (ends[1] - ends[0]) / (2 * acos(-1)));
    for (int i = 0; i < p->count; i++) {
        formula *wave = call(OP_SIN, plus(between(d, 0, 6), angle));
        formula *shape = call(OP_EXP, times(between(d, 0.2, 1), wave));
        set_shape(&p->components[i], plus(between(d, -2, 0), shape));
        for (int j = 0; j < p->components[i].order; j++) {
            formula *first = point_value(p, i, j, ends[0]);
            require(p, sum(first, times(-1, point_value(p, i, j, ends[1]))), 0);
        }
    }
    draw_couplings(p);
    force(p, false);
}

static void pose_initial_values(system_problem *p) {
    draw *d = p->frame.d;
    draw_end(p, 0);
    if (below(d, 3) > 0) {
        p->frame.ends[1] = d->offset + d->length * decades(d, 0, 1.7);
    }
    p->omits_limits = true;
    draw_unknowns(p, -1, 1);
    draw_shapes(p);
    draw_couplings(p);
    finish(p, false);
}

// Each acts on one equation, as a coefficient or as the strength of a source.
static void draw_constants(system_problem *p, int count, double spread) {
    draw *d = p->frame.d;
    for (int k = p->constant_count; k < count; k++) {
        const int i = k % p->count;
        const double known = signed_decades(d, -spread, spread);
        const int kind = below(d, 3);
        const double guess = known * between(d, 0.7, 1.4);
        formula *c = add_constant(p, known, kind == 0 && below(d, 2) == 0 ? NAN : guess);
        formula *x = coordinate(&p->frame, d->offset + (k - 1) * d->length / 2, d->length);
        formula *effects[] = {c, product(c, plus(2, term(p, i, 0))), call(OP_EXP, c)};
        formula *effect = product(call(OP_SECH, x), effects[kind]);
        p->components[i].equation = sum(p->components[i].equation, times(0.5, effect));
    }
}

static void finish_with_constants(system_problem *p, bool has_general_conditions) {
    force(p, !p->has_free_end);
    draw_end_conditions(p, has_general_conditions);
    for (int k = 0; k < p->constant_count; k++) {
        draw_extra_condition(p, k % p->count);
    }
}

static void pose_constants(system_problem *p) {
    draw *d = p->frame.d;
    draw_system(p, (int)fmin(below(d, 4), 2));
    draw_constants(p, 1 + below(d, MAX_CONSTANTS), 2);
    finish_with_constants(p, below(d, 3) == 0);
}

static void pose_free_boundary(system_problem *p) {
    draw *d = p->frame.d;
    draw_system(p, 2);
    p->has_free_end = true;
    add_constant(p, p->frame.ends[1], p->frame.ends[1] + between(d, -0.1, 0.1) * d->length);
    draw_constants(p, 1 + below(d, (int)fmin(p->count, MAX_CONSTANTS)), 2);
    finish_with_constants(p, false);
}

// The last unknown follows a nonlinear function of the first, after a thin layer, and acts back.
static void pose_stiff(system_problem *p) {
    draw *d = p->frame.d;
    const int order = 1 + below(d, 2);
    const double thinness = decades(d, -6.0 / order, -1);
    draw_domain(p, 2);
    do {
        p->count = 0;
        draw_unknowns(p, order == 1 ? -1 : 0, 1);
    } while (p->count == MAX_UNKNOWNS || state_index(p, p->count) + order > MAX_STATE);
    draw_couplings(p);
    const int i = p->count;
    component *fast = add_unknown(p, order, d->size);
    draw_shapes(p);
    fast->growing_modes[0] = 1;
    fast->growing_modes[1] = order - 1;
    fast->linear[order] = order == 1 ? thinness : -thinness * thinness;
    formula *pull = sum(term(p, i, 0), times(between(d, 0, 2), power(term(p, i, 0), 3)));
    formula *target = times(between(d, -2, 2), call(OP_SIN, term(p, 0, 0)));
    fast->equation = sum(times(fast->linear[order], term(p, i, order)), sum(pull, target));
    fast->weight = 1 / fabs(fast->linear[order]);
    p->components->equation =
        sum(p->components->equation, times(between(d, -0.5, 0.5), term(p, i, 0)));
    for (int side = 0; side < order; side++) {
        const double width = thinness * d->length;
        formula *layer =
            call(OP_EXP, coordinate(&p->frame, p->frame.ends[side], (2 * side - 1) * width));
        const double height = fast->unit * between(d, -1, 1);
        add_feature(&p->frame, p->frame.ends[side], width);
        for (int j = 0; j <= order; j++) {
            fast->known.jet[j] = sum(fast->known.jet[j], times(height, derivative(layer, j)));
        }
    }
    force(p, false);
    draw_end_conditions(p, false);
}

static void pose_units(system_problem *p) {
    draw *d = p->frame.d;
    const double stretch = decades(d, -9, 6);
    d->length *= stretch;
    d->offset *= stretch;
    d->size = 1e-4;
    draw_domain(p, (int)fmin(below(d, 4), 2));
    draw_unknowns(p, 0, 16);
    draw_shapes(p);
    draw_couplings(p);
    draw_constants(p, below(d, 2), 12);
    for (int i = 0; i < p->count; i++) {
        p->components[i].weight = decades(d, -20, 12);
    }
    finish_with_constants(p, below(d, 3) == 0);
}

// One unknown is zero: because nothing drives it, or because what drives it cancels.
static void pose_zero(system_problem *p) {
    draw *d = p->frame.d;
    draw_domain(p, (int)fmin(below(d, 4), 2));
    draw_unknowns(p, 0, 3);
    draw_shapes(p);
    const int i = below(d, p->count);
    component *c = &p->components[i];
    formula *undriven = c->equation;
    set_shape(c, number(p->frame.pool, 0));
    c->states[0] = c->states[1] = 0;
    c->rounding = 1000 * DBL_EPSILON * c->unit;
    draw_couplings(p);
    if (below(d, 2) == 0) {
        c->equation = undriven;
    }
    force(p, false);
    draw_end_conditions(p, false);
}

void attempt_system_interval(draw *d, random_outcome *outcome) {
    attempt_system(pose_interval, d, outcome);
}

void attempt_system_half_line(draw *d, random_outcome *outcome) {
    attempt_system(pose_half_line, d, outcome);
}

void attempt_system_line(draw *d, random_outcome *outcome) {
    attempt_system(pose_line, d, outcome);
}

void attempt_system_conditions(draw *d, random_outcome *outcome) {
    attempt_system(pose_conditions, d, outcome);
}

void attempt_system_periodic(draw *d, random_outcome *outcome) {
    attempt_system(pose_periodic, d, outcome);
}

void attempt_system_initial_values(draw *d, random_outcome *outcome) {
    attempt_system(pose_initial_values, d, outcome);
}

void attempt_system_constants(draw *d, random_outcome *outcome) {
    attempt_system(pose_constants, d, outcome);
}

void attempt_system_free_boundary(draw *d, random_outcome *outcome) {
    attempt_system(pose_free_boundary, d, outcome);
}

void attempt_system_stiff(draw *d, random_outcome *outcome) {
    attempt_system(pose_stiff, d, outcome);
}

void attempt_system_units(draw *d, random_outcome *outcome) {
    attempt_system(pose_units, d, outcome);
}

void attempt_system_zero(draw *d, random_outcome *outcome) {
    attempt_system(pose_zero, d, outcome);
}
