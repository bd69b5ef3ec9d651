#include "box.h"

#include <math.h>

// Projects out the mode of rate `unwanted`, allowing for the response to what is left of the
// source.
static box_condition project(const box *b, int side, double kept, double unwanted) {
    const bench_case *c = b->of;
    const double z = -fabs(b->ends[side]);
    const double forcing = second_derivative(c, z, 0, 0);
    const double response = forcing == 0 ? 0 : forcing / (shape_rate(&c->psi, z) - unwanted);
    return (box_condition){side, {-kept, side == 0 ? 1 : -1}, response};
}

static void find_ends(box *b, double level) {
    const bench_case *c = b->of;
    size_t first = 0;
    size_t last = c->count - 1;
    while (fabs(c->u[first + 1] - c->offset) < level) {
        first++;
    }
    while (fabs(c->u[last - 1]) < level) {
        last--;
    }
    b->ends[0] = c->z[first];
    b->ends[1] = c->z[last];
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

box box_for(const bench_case *c, double level) {
    box b = {.of = c, .ends = {c->ends[0], c->ends[1]}};
    if (c->kind == INTERVAL) {
        b.conditions[0] = (box_condition){0, {1, 0}, c->end_values[0]};
        b.conditions[1] = (box_condition){1, {1, 0}, c->end_values[1]};
        return b;
    }
    find_ends(&b, level);
    double rates[2];
    left_rates(c, rates);
    b.conditions[0] = project(&b, 0, rates[0], rates[1]);
    if (c->kind == UPSTREAM_FRONT) {
        b.conditions[1] = project(&b, 0, rates[1], rates[0]);
    } else if (c->kind == TAIL_FRONT) {
        b.conditions[1] = (box_condition){1, {1 / c->k, 1}, -c->offset / c->k};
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

void box_guess(const box *b, double z, double u[2]) {
    const bench_case *c = b->of;
    if (c->kind == INTERVAL) {
        u[1] = (c->end_values[1] - c->end_values[0]) / (c->ends[1] - c->ends[0]);
        u[0] = c->end_values[0] + u[1] * (z - c->ends[0]);
    } else if (c->kind == PULSE) {
        pulse_approximation(&c->psi, z, u);
    } else {
        front_approximation(&c->psi, c->k, z, u);
    }
}

void box_points(const box *b, double *z) {
    for (size_t i = 0; i < b->of->count; i++) {
        z[i] = fmax(b->ends[0], fmin(b->of->z[i], b->ends[1]));
    }
}

double box_error(const box *b, const double *u, const double *du) {
    const bench_case *c = b->of;
    double z[MOST_POINTS];
    double whole[MOST_POINTS];
    box_points(b, z);
    for (size_t i = 0; i < c->count; i++) {
        const double beyond = c->z[i] - z[i];
        whole[i] = u[i] + c->offset;
        if (beyond != 0) {
            const double state = beyond < 0 ? c->offset : 0;
            const double exponent = du[i] / (whole[i] - state) * beyond;
            whole[i] = state + (exponent < 0 ? (whole[i] - state) * exp(exponent) : 0);
        }
    }
    return achieved_error(c, whole);
}
