#include "box.h"

#include <math.h>
#include <string.h>

// Projects out the mode of rate `unwanted`, allowing for the response to what is left of the
// source.
static peer_condition project(const box *b, int side, double kept, double unwanted) {
    const bench_case *c = b->of;
    const double z = -fabs(b->ends[side]);
    const double forcing = second_derivative(c, z, 0, 0);
    const double response = forcing == 0 ? 0 : forcing / (shape_rate(&c->psi, z) - unwanted);
    return (peer_condition){b->ends[side], {-kept, side == 0 ? 1 : -1}, .value = response};
}

static double end_state(const bench_case *c, int unknown, int side) {
    if (c->kind == SYSTEM) {
        return c->u[unknown * c->count + side * (c->count - 1)];
    }
    return side == 0 ? c->offset : 0;
}

static double departure(const bench_case *c, int unknown, int side, size_t point) {
    return c->u[unknown * c->count + point] - end_state(c, unknown, side);
}

static bool has_settled(const bench_case *c, int side, size_t point, double level) {
    const peer_system *s = system_of(c);
    for (int j = 0; j < s->count; j++) {
        if (s->unknowns[j].name != NULL && fabs(departure(c, j, side, point)) >= level) {
            return false;
        }
    }
    return true;
}

// The innermost of the case's points from which the solution stays within `level` of an end state.
static size_t settled_point(const bench_case *c, int side, double level) {
    const int inwards = side == 0 ? 1 : -1;
    size_t point = side * (c->count - 1);
    while (has_settled(c, side, point + inwards, level)) {
        point += inwards;
    }
    return point;
}

static void find_ends(box *b, double level) {
    const bench_case *c = b->of;
    b->ends[0] = c->z[settled_point(c, 0, level)];
    b->ends[1] = c->z[settled_point(c, 1, level)];
    // Beyond a step, each closure leaves a plateau or a pure exponential on its own side. The tail
    // closure must be imposed where the source ends, as the mode that it excludes soon dies away.
    if (c->kind == UPSTREAM_FRONT && c->psi.kind == STEP) {
        b->ends[0] = -shape_reach(&c->psi, level);
    } else if (c->kind == TAIL_FRONT) {
        b->ends[1] = shape_reach(&c->psi, level / 100);
    }
}

static void add_break(box *b, double z) {
    if (z > b->ends[0] && z < b->ends[1]) {
        b->breaks[b->break_count++] = z;
    }
}

box longest_box(const bench_case *c) {
    const peer_system *s = c->system;
    box b = {.of = c, .break_count = s->break_count, .breaks = {s->breaks[0], s->breaks[1]}};
    for (int side = 0; side < 2; side++) {
        b.ends[side] =
            isinf(s->domain[side]) ? copysign(s->reach, s->domain[side]) : s->domain[side];
    }
    for (int i = 0; i < state_of(s, s->count); i++) {
        b.conditions[i] = s->conditions[i];
        b.conditions[i].at = fmax(b.ends[0], fmin(s->conditions[i].at, b.ends[1]));
    }
    return b;
}

// Moves a limit in to a point. An unknown of second order gets the true solution's rate of decay
// there, which no projection could better.
static void move_limit(const bench_case *c, int side, size_t point, peer_condition *g) {
    const peer_system *s = c->system;
    g->at = c->z[point];
    for (int j = 0; j < s->count; j++) {
        double *weights = &g->weights[state_of(s, j)];
        if (weights[0] != 0 && s->unknowns[j].order == 2) {
            const double rate =
                log(departure(c, j, side, point + 1) / departure(c, j, side, point - 1)) /
                (c->z[point + 1] - c->z[point - 1]);
            weights[1] = -weights[0] / rate;
        }
    }
}

static box system_box(const bench_case *c, double level) {
    const peer_system *s = c->system;
    box b = longest_box(c);
    for (int side = 0; side < 2; side++) {
        if (isinf(s->domain[side])) {
            const size_t point = settled_point(c, side, level);
            b.ends[side] = c->z[point];
            for (int i = 0; i < state_of(s, s->count); i++) {
                if (s->conditions[i].at == s->domain[side]) {
                    move_limit(c, side, point, &b.conditions[i]);
                }
            }
        }
    }
    return b;
}

box box_for(const bench_case *c, double level) {
    if (c->kind == SYSTEM) {
        return system_box(c, level);
    }
    box b = {.of = c, .ends = {c->ends[0], c->ends[1]}};
    if (c->kind == INTERVAL) {
        b.conditions[0] = (peer_condition){b.ends[0], {1}, .value = c->end_values[0]};
        b.conditions[1] = (peer_condition){b.ends[1], {1}, .value = c->end_values[1]};
        return b;
    }
    find_ends(&b, level);
    double rates[2];
    left_rates(c, rates);
    b.conditions[0] = project(&b, 0, rates[0], rates[1]);
    if (c->kind == UPSTREAM_FRONT) {
        b.conditions[1] = project(&b, 0, rates[1], rates[0]);
    } else if (c->kind == TAIL_FRONT) {
        b.conditions[1] = (peer_condition){b.ends[1], {1 / c->k, 1}, .value = -c->offset / c->k};
    } else {
        b.conditions[1] = project(&b, 1, rates[0], rates[1]);
    }
    if (c->psi.kind == CORNER) {
        add_break(&b, 0);
    } else if (c->psi.kind == STEP) {
        add_break(&b, -c->psi.width / 2);
        add_break(&b, c->psi.width / 2);
    }
    return b;
}

void box_guess(const box *b, double z, double *y, double *highest) {
    const bench_case *c = b->of;
    if (c->kind == SYSTEM) {
        memset(y, 0, state_of(c->system, c->system->count) * sizeof *y);
        memset(highest, 0, c->system->count * sizeof *highest);
        c->system->guess(z, y, highest);
    } else if (c->kind == INTERVAL) {
        y[1] = (c->end_values[1] - c->end_values[0]) / (c->ends[1] - c->ends[0]);
        y[0] = c->end_values[0] + y[1] * (z - c->ends[0]);
        *highest = 0;
    } else if (c->kind == PULSE) {
        pulse_approximation(&c->psi, z, y);
        *highest = y[0] - shape_value(&c->psi, z);
    } else {
        front_approximation(&c->psi, c->k, z, y);
        *highest = -(shape_value(&c->psi, z) + y[1]) / c->k;
    }
}

void box_points(const box *b, double *z) {
    for (size_t i = 0; i < b->of->count; i++) {
        z[i] = fmax(b->ends[0], fmin(b->of->z[i], b->ends[1]));
    }
}

// The slope of an unknown at a point, from the equations if it is not a state.
static double slope_of(const bench_case *c, const double *y, int unknown, size_t point, double z) {
    const peer_system *s = system_of(c);
    if (s->unknowns[unknown].order > 1) {
        return y[(state_of(s, unknown) + 1) * c->count + point];
    }
    double states[MOST_STATES];
    double highest[MOST_UNKNOWNS];
    for (int i = 0; i < state_of(s, s->count); i++) {
        states[i] = y[i * c->count + point];
    }
    s->equations->highest(z, states, highest);
    return highest[unknown];
}

double box_error(const box *b, const double *y) {
    const bench_case *c = b->of;
    const peer_system *s = system_of(c);
    double z[MOST_POINTS];
    double whole[MOST_UNKNOWNS * MOST_POINTS];
    box_points(b, z);
    for (int j = 0; j < s->count; j++) {
        const double *values = y + state_of(s, j) * c->count;
        double *u = whole + j * c->count;
        for (size_t i = 0; i < c->count; i++) {
            const double beyond = c->z[i] - z[i];
            u[i] = values[i] + c->offset;
            if (beyond != 0 && isfinite(u[i])) {
                const double state = end_state(c, j, beyond > 0);
                const double exponent = slope_of(c, y, j, i, z[i]) / (u[i] - state) * beyond;
                u[i] = state + (exponent < 0 ? (u[i] - state) * exp(exponent) : 0);
            }
        }
    }
    return achieved_error(c, whole);
}
