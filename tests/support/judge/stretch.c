#include "support/judge/stretch.h"

static real node_place(const stretch *s, int i) {
    return s->a + gauss()->t[i] * ((real)s->b - s->a);
}

static real width_of(const scalar_problem *p, const stretch *s) {
    return ((real)s->b - s->a) / p->d->length;
}

static real unit_of(const scalar_problem *p, int j) {
    real unit = p->d->size;
    for (int i = 0; i < j; i++) {
        unit /= p->d->length;
    }
    return unit;
}

// The derivative of the equation with respect to v^(j), by a difference from its `value`.
static real partial(const scalar_problem *p, real z, real *jet, int j, real value) {
    const real held = jet[j];
    // The equation is linear in the highest derivative, so there a long step is exact.
    const real step = (j == p->order ? 1 : 0x1p-30L) * (unit_of(p, j) + fabsl(held));
    jet[j] += step;
    const real change = formula_value(p->equation, z, jet) - value;
    jet[j] = held;
    return change / step * unit_of(p, j);
}

static real jump_at(const scalar_problem *p, double z) {
    size_t count = 0;
    real total = 0;
    if (p->source != NULL && blues_source_point_count(p->source, &count) == BLUES_OK) {
        for (size_t i = 0; i < count; i++) {
            double place = NAN;
            double mass = NAN;
            const blues_status_t status = blues_source_point(p->source, i, &place, &mass);
            total += status != BLUES_OK || place == z ? mass : 0;
        }
    }
    if (total == 0) {
        return 0;
    }
    real jet[MAX_ORDER + 1] = {p->states[0]};
    return total / p->d->length / partial(p, z, jet, p->order, formula_value(p->equation, z, jet));
}

void stretch_start(const scalar_problem *p, const profile *start, double a, double b, stretch *s) {
    *s = (stretch){.a = a, .b = b, .jump = jump_at(p, b)};
    if (p->density != NULL) {
        values_at_nodes(a, b, &(profile){.function = p->density}, 0, true, s->forcing);
    }
    for (int i = 0; i < NODES && p->forcing != NULL; i++) {
        s->forcing[i] += formula_value(p->forcing, node_place(s, i), NULL);
    }
    for (int j = 0; j <= p->order; j++) {
        values_at_nodes(a, b, start, j, false, s->jets[j]);
        for (int i = 0; i < NODES; i++) {
            s->jets[j][i] /= unit_of(p, j);
        }
    }
}

// The row's columns multiply v^(order) at the nodes, the jet at a, and 1, and their sum is 0.
static void collocate(const scalar_problem *p, const stretch *s, int i, real *row) {
    const real z = node_place(s, i);
    real jet[MAX_ORDER + 1];
    for (int j = 0; j <= p->order; j++) {
        jet[j] = s->jets[j][i] * unit_of(p, j);
    }
    const real value = formula_value(p->equation, z, jet);
    row[NODES + p->order] = value - s->forcing[i];
    for (int j = 0; j <= p->order; j++) {
        const real slope = partial(p, z, jet, j, value);
        add_weights(p->order, width_of(p, s), j, i, slope, row + NODES, row);
        row[NODES + p->order] -= slope * s->jets[j][i];
    }
}

void stretch_linearise(const scalar_problem *p, stretch *s) {
    const int order = p->order;
    const size_t columns = NODES + (size_t)order + 1;
    real matrix[NODES * (NODES + MAX_ORDER + 1)] = {0};
    for (int i = 0; i < NODES; i++) {
        collocate(p, s, i, &matrix[(size_t)i * columns]);
    }
    eliminate(NODES, (int)columns, NODES, matrix);
    for (int i = NODES - 1; i >= 0; i--) {
        const real *row = &matrix[(size_t)i * columns];
        for (int k = 0; k <= order; k++) {
            real total = row[NODES + k];
            for (int n = i + 1; n < NODES; n++) {
                total += row[n] * s->top[n][k];
            }
            s->top[i][k] = -total / row[i];
        }
    }
    for (int j = 0; j < order; j++) {
        real of_jet[MAX_ORDER + 1] = {0};
        real of_top[NODES] = {0};
        add_weights(order, width_of(p, s), j, NODES, 1, of_jet, of_top);
        for (int k = 0; k <= order; k++) {
            s->across[j][k] = of_jet[k];
            for (int n = 0; n < NODES; n++) {
                s->across[j][k] += of_top[n] * s->top[n][k];
            }
        }
    }
    s->across[order - 1][order] += s->jump;
}

static real value_at(const scalar_problem *p, const stretch *s, const real *jet, int j, int i) {
    const rule *r = gauss();
    const real width = width_of(p, s);
    real integral = 0;
    real taylor = 0;
    for (int n = 0; n < NODES; n++) {
        integral += r->integral[p->order - j][i][n] * s->jets[p->order][n];
    }
    for (int k = p->order - 1; k >= j; k--) {
        integral *= width;
        taylor = jet[k] + taylor * width * r->t[i] / (k - j + 1);
    }
    return taylor + integral;
}

double stretch_update(const scalar_problem *p, const real *jet, stretch *s) {
    for (int i = 0; i < NODES; i++) {
        s->jets[p->order][i] = s->top[i][p->order];
        for (int k = 0; k < p->order; k++) {
            s->jets[p->order][i] += s->top[i][k] * jet[k];
        }
    }
    double change = 0;
    for (int j = 0; j < p->order; j++) {
        for (int i = 0; i < NODES; i++) {
            const real value = value_at(p, s, jet, j, i);
            change = j == 0 ? worst_of(change, value - s->jets[0][i]) : change;
            s->jets[j][i] = value;
        }
    }
    s->first = jet[0];
    s->last = value_at(p, s, jet, 0, NODES);
    return change;
}

bool stretch_is_resolved(const scalar_problem *p, const stretch *s, double accuracy) {
    return neglected_integral(s->jets[p->order], width_of(p, s)) <= accuracy;
}

double stretch_distance(const scalar_problem *p, const stretch *s, const profile *f) {
    real values[NODES + 1];
    for (int i = 0; i <= NODES; i++) {
        values[i] = (i < NODES ? s->jets[0][i] : s->last) * p->d->size;
    }
    return distance_on_stretch(s->a, s->b, f, s->first * p->d->size, values);
}
