#include "support/judge/models/piece.h"

// A row multiplies the changes in the tops, and then is an affine form.
enum { ROW = TOPS + FORM };

static real place_of(const piece *s, int point) {
    return s->a + gauss()->t[point] * ((real)s->b - s->a);
}

// Adds `factor` times the gradient of derivative j of unknown i at a point.
static void add_gradient(const system_problem *p, const piece *s, int i, int j, int point,
                         real factor, real *row) {
    add_weights(p->components[i].order, ((real)s->b - s->a) / p->frame.d->length, j, point, factor,
                row + TOPS + state_index(p, i), row + (ptrdiff_t)i * NODES);
}

static real value_of(const system_problem *p, const piece *s, int i, int j, int point) {
    real row[ROW] = {0};
    real total = 0;
    add_gradient(p, s, i, j, point, 1, row);
    for (int n = i * NODES; n < (i + 1) * NODES; n++) {
        total += row[n] * s->tops[n];
    }
    for (int k = state_index(p, i); k < state_index(p, i + 1); k++) {
        total += row[TOPS + k] * s->state[k];
    }
    return total;
}

static void arguments_at(const system_problem *p, const piece *s, int node, real *arguments) {
    for (int i = 0; i < p->count; i++) {
        for (int j = 0; j <= p->components[i].order; j++) {
            arguments[i * JET + j] = value_of(p, s, i, j, node) * unit_of_term(p, i, j);
        }
    }
    for (int k = 0; k < p->constant_count; k++) {
        arguments[FIRST_CONSTANT + k] = s->constants[k] * p->constants[k].known;
    }
}

// Adds `factor` times `f`, linearised at a node.
static void add_linearised(const system_problem *p, const piece *s, formula *f, int node,
                           real *arguments, real factor, real *row) {
    const real z = place_of(s, node);
    const real value = formula_value(f, z, arguments);
    row[TOPS + FORM_ONE] += factor * value;
    for (int i = 0; i < p->count; i++) {
        for (int j = 0; j <= p->components[i].order; j++) {
            const real slope =
                formula_partial(f, z, arguments, i * JET + j, unit_of_term(p, i, j), value);
            add_gradient(p, s, i, j, node, factor * slope, row);
        }
    }
    for (int k = 0; k < p->constant_count; k++) {
        row[TOPS + MAX_STATE + k] += factor * formula_partial(f, z, arguments, FIRST_CONSTANT + k,
                                                              p->constants[k].known, value);
    }
}

void piece_start(const system_problem *p, const system_answer *answer, double a, double b,
                 piece *s) {
    *s = (piece){.a = a, .b = b};
    for (int i = 0; i < p->count; i++) {
        const profile f = {.function = answer->functions[i]};
        const int order = p->components[i].order;
        real *state = &s->state[state_index(p, i)];
        real *tops = &s->tops[(ptrdiff_t)i * NODES];
        for (int j = 0; j < order; j++) {
            profile_values(&f, j, 1, &a, &state[j]);
            state[j] /= unit_of_term(p, i, j);
        }
        values_at_nodes(a, b, &f, order, false, tops);
        for (int n = 0; n < NODES; n++) {
            tops[n] /= unit_of_term(p, i, order);
        }
    }
    for (int k = 0; k < p->constant_count; k++) {
        s->constants[k] = (real)answer->constants[k] / p->constants[k].known;
    }
}

// Adds a row to a form, with the response in place of the changes in the tops from `first` on.
static void condense(const system_problem *p, const piece *s, const real *row, int first,
                     real *form) {
    for (int k = 0; k < FORM; k++) {
        form[k] += row[TOPS + k];
        for (int n = first; n < p->count * NODES; n++) {
            form[k] += row[n] * s->response[n][k];
        }
    }
}

void piece_linearise(const system_problem *p, piece *s) {
    const int size = p->count * NODES;
    real rows[TOPS][ROW] = {{0}};
    for (int node = 0; node < NODES; node++) {
        real arguments[FIRST_PROBE] = {0};
        arguments_at(p, s, node, arguments);
        for (int i = 0; i < p->count; i++) {
            const component *c = &p->components[i];
            real *row = rows[i * NODES + node];
            add_linearised(p, s, c->equation, node, arguments, 1, row);
            if (c->forcing != NULL) {
                row[TOPS + FORM_ONE] -= formula_value(c->forcing, place_of(s, node), NULL);
            }
        }
    }
    eliminate(size, ROW, size, (real *)rows);
    for (int n = size - 1; n >= 0; n--) {
        real form[FORM] = {0};
        condense(p, s, rows[n], n + 1, form);
        for (int k = 0; k < FORM; k++) {
            s->response[n][k] = -form[k] / rows[n][n];
        }
    }
}

void piece_add_end(const system_problem *p, const piece *s, int i, int j, real *form) {
    real row[ROW] = {[TOPS + FORM_ONE] = value_of(p, s, i, j, NODES)};
    add_gradient(p, s, i, j, NODES, 1, row);
    condense(p, s, row, 0, form);
}

void piece_add_integral(const system_problem *p, const piece *s, formula *f, real *form) {
    real row[ROW] = {0};
    for (int node = 0; node < NODES; node++) {
        real arguments[FIRST_PROBE] = {0};
        const real weight = gauss()->integral[1][NODES][node] * ((real)s->b - s->a);
        arguments_at(p, s, node, arguments);
        add_linearised(p, s, f, node, arguments, weight, row);
    }
    condense(p, s, row, 0, form);
}

void piece_update(const system_problem *p, const real *step, piece *s, double *changes) {
    const piece old = *s;
    for (int k = 0; k < FORM; k++) {
        for (int n = 0; n < p->count * NODES; n++) {
            s->tops[n] += s->response[n][k] * step[k];
        }
    }
    for (int k = 0; k < MAX_STATE; k++) {
        s->state[k] += step[k];
    }
    for (int k = 0; k < MAX_CONSTANTS; k++) {
        s->constants[k] += step[MAX_STATE + k];
    }
    for (int i = 0; i < p->count; i++) {
        for (int n = 0; n < NODES; n++) {
            const real change = value_of(p, s, i, 0, n) - value_of(p, &old, i, 0, n);
            changes[i] = worst_of(changes[i], change * p->components[i].unit);
        }
    }
}

double piece_neglected(const system_problem *p, const piece *s, int i) {
    const real width = ((real)s->b - s->a) / p->frame.d->length;
    return (double)neglected_integral(&s->tops[(ptrdiff_t)i * NODES], width) *
           p->components[i].unit;
}

double piece_distance(const system_problem *p, const piece *s, int i, const profile *f) {
    const double unit = p->components[i].unit;
    real values[NODES + 1];
    for (int n = 0; n <= NODES; n++) {
        values[n] = value_of(p, s, i, 0, n) * unit;
    }
    return distance_on_stretch(s->a, s->b, f, s->state[state_index(p, i)] * unit, values);
}
