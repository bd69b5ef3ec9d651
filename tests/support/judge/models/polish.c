// The judge's own solver for systems, by multiple shooting. Its solution obeys the equations, the
// jumps and every condition, so a fault of the answer in any of them shows as the error it causes.
#include "support/judge/models/piece.h"

#include <stdlib.h>

enum { MAX_STEPS = 8, MAX_REFINEMENTS = 12, MAX_ROWS = 6000 };

// Newton's steps may stay this large from rounding alone, where the problem magnifies it.
static const double largest_noise = 1e-10;

// A row's columns multiply the changes in each piece's state, those in the constants, and 1. The
// matrix has a row for each unknown, and then one for each probe.
typedef struct {
    const system_problem *p;
    const system_answer *answer;
    const double *sizes;
    int count;
    piece *pieces;
    int state_size;
    int size;
    real *matrix;
} shooting;

static real *row_of(const shooting *s, int row) {
    return s->matrix + (ptrdiff_t)row * (s->size + 1);
}

// Of entry `index` of a form on piece k, or -1 for one that the system does not use.
static int column_of(const shooting *s, int k, int index) {
    if (index < MAX_STATE) {
        return index < s->state_size ? k * s->state_size + index : -1;
    }
    const int column = s->count * s->state_size + index - MAX_STATE;
    return index == FORM_ONE ? s->size : column < s->size ? column : -1;
}

static void add_form(const shooting *s, int k, const real *form, real factor, real *row) {
    for (int index = 0; index < FORM; index++) {
        if (column_of(s, k, index) >= 0) {
            row[column_of(s, k, index)] += factor * form[index];
        }
    }
}

// Adds `factor` times derivative j of unknown i, at the start of piece k or just before it.
static void add_edge(const shooting *s, int k, bool is_before, int i, int j, real factor,
                     real *row) {
    real form[FORM] = {0};
    if (is_before) {
        piece_add_end(s->p, &s->pieces[--k], i, j, form);
    } else {
        form[state_index(s->p, i) + j] = 1;
        form[FORM_ONE] = s->pieces[k].state[state_index(s->p, i) + j];
    }
    add_form(s, k, form, factor, row);
}

// The joins; and far out, where the solution has faded, any rows that stop the growing modes.
static int add_joins(const shooting *s) {
    const system_problem *p = s->p;
    int rows = 0;
    for (int i = 0; i < p->count; i++) {
        const component *c = &p->components[i];
        for (int k = 1; k < s->count; k++) {
            for (int j = 0; j < c->order; j++) {
                real *row = row_of(s, rows++);
                add_edge(s, k, true, i, j, 1, row);
                add_edge(s, k, false, i, j, -1, row);
                if (j + 1 == c->order && s->pieces[k].a == p->jump_place) {
                    row[s->size] += (real)c->jump / unit_of_term(p, i, j);
                }
            }
        }
        for (int side = 0; side < 2; side++) {
            for (int j = 0; isinf(p->frame.ends[side]) && j < c->growing_modes[side]; j++) {
                real *row = row_of(s, rows++);
                add_edge(s, side * s->count, side, i, j, 1, row);
                row[s->size] -= j == 0 ? (real)c->states[side] / c->unit : 0;
            }
        }
    }
    return rows;
}

static void add_probe(const shooting *s, const probe *q, real *row) {
    const system_problem *p = s->p;
    if (q->integrand != NULL) {
        for (int k = 0; k < s->count; k++) {
            real form[FORM] = {0};
            piece_add_integral(p, &s->pieces[k], q->integrand, form);
            add_form(s, k, form, 1, row);
        }
        return;
    }
    const bool is_last = q->place == p->frame.ends[1];
    int k = 0;
    while (k < s->count && (is_last || s->pieces[k].a < q->place)) {
        k++;
    }
    add_edge(s, k, is_last, q->unknown, q->order, unit_of_term(p, q->unknown, q->order), row);
    if (is_last && p->has_free_end) {
        // The pieces stop at the answer's end, and the slope covers the short way to the true one.
        const double end = s->answer->ends[1];
        const double unit = p->constants[0].known;
        const profile f = {.function = s->answer->functions[q->unknown]};
        real slope = NAN;
        profile_values(&f, q->order + 1, 1, &end, &slope);
        const real form[FORM] = {
            [MAX_STATE] = unit, [FORM_ONE] = s->pieces[0].constants[0] * unit - end};
        add_form(s, 0, form, slope, row);
    }
}

// Conditions read only probes.
static void add_conditions(const shooting *s, int first_row) {
    const system_problem *p = s->p;
    real arguments[ARGUMENTS] = {0};
    for (int n = 0; n < p->probe_count; n++) {
        add_probe(s, &p->probes[n], row_of(s, s->size + n));
        arguments[FIRST_PROBE + n] = row_of(s, s->size + n)[s->size];
    }
    for (int i = 0; i < p->condition_count; i++) {
        formula *f = p->conditions[i].left;
        real *row = row_of(s, first_row + i);
        const real value = formula_value(f, 0, arguments);
        row[s->size] = value - p->conditions[i].value;
        for (int n = 0; n < p->probe_count; n++) {
            const probe *q = &p->probes[n];
            const double unit =
                q->integrand != NULL ? p->frame.d->length : unit_of_term(p, q->unknown, q->order);
            const real slope =
                formula_partial(f, 0, arguments, FIRST_PROBE + n, unit, value) / unit;
            for (int column = 0; column < s->size; column++) {
                row[column] += slope * row_of(s, s->size + n)[column];
            }
        }
    }
}

// Returns the largest relative change.
static double take_step(const shooting *s) {
    // The probes' rows are done with, and the first now holds the step.
    real *solution = row_of(s, s->size);
    solution[s->size] = 1;
    for (int n = s->size - 1; n >= 0; n--) {
        const real *row = row_of(s, n);
        real total = 0;
        for (int column = n + 1; column <= s->size; column++) {
            total += row[column] * solution[column];
        }
        solution[n] = -total / row[n];
    }
    double changes[MAX_UNKNOWNS] = {0};
    double change = 0;
    for (int k = 0; k < s->count; k++) {
        real step[FORM];
        for (int index = 0; index < FORM; index++) {
            step[index] = column_of(s, k, index) < 0 ? 0 : solution[column_of(s, k, index)];
        }
        piece_update(s->p, step, &s->pieces[k], changes);
    }
    for (int k = 0; k < s->p->constant_count; k++) {
        change =
            worst_of(change, solution[column_of(s, 0, MAX_STATE + k)] / s->pieces->constants[k]);
    }
    for (int i = 0; i < s->p->count; i++) {
        change = worst_of(change, relative_error(&s->p->components[i], changes[i], s->sizes[i]));
    }
    return change;
}

static double newton_step(shooting *s) {
    const size_t rows = (size_t)s->size + MAX_PROBES;
    s->matrix = calloc(rows * ((size_t)s->size + 1), sizeof *s->matrix);
    if (s->matrix == NULL) {
        return INFINITY;
    }
    for (int k = 0; k < s->count; k++) {
        piece_linearise(s->p, &s->pieces[k]);
    }
    add_conditions(s, add_joins(s));
    eliminate(s->size, s->size + 1, s->size, s->matrix);
    const double change = take_step(s);
    free(s->matrix);
    return change;
}

// Halves the pieces that are not resolved, and returns whether there were any.
static bool refine(const shooting *s, double accuracy, grid *g) {
    for (const piece *q = s->pieces; q < s->pieces + s->count; q++) {
        for (int i = 0; i < s->p->count; i++) {
            const double neglected = piece_neglected(s->p, q, i);
            if (relative_error(&s->p->components[i], neglected, s->sizes[i]) > accuracy) {
                grid_add(g, q->a + (q->b - q->a) / 2);
            }
        }
    }
    grid_sort(g);
    return g->count - 1 > (size_t)s->count;
}

static double distance_of(const shooting *s) {
    const system_problem *p = s->p;
    double distance = 0;
    for (int i = 0; i < p->count; i++) {
        const profile f = {.function = s->answer->functions[i]};
        const scalar_problem alone = component_alone(p, i, s->answer);
        double error = limit_error(&alone, f.function);
        for (int k = 0; k < s->count; k++) {
            error = fmax(error, piece_distance(p, &s->pieces[k], i, &f));
        }
        distance = worst_of(distance, relative_error(&p->components[i], error, s->sizes[i]));
    }
    for (int k = 0; k < p->constant_count; k++) {
        const real found = s->pieces->constants[k] * p->constants[k].known;
        distance = worst_of(distance, found / s->answer->constants[k] - 1);
    }
    return distance;
}

// Returns the distance, or NAN if the grid had to be refined.
static double solve_on(shooting *s, double accuracy, grid *g) {
    for (int k = 0; k < s->count; k++) {
        piece_start(s->p, s->answer, g->z[k], g->z[k + 1], &s->pieces[k]);
    }
    double change = INFINITY;
    for (int step = 0; step < MAX_STEPS && change > accuracy; step++) {
        change = newton_step(s);
        if (isinf(change)) {
            return INFINITY;
        }
    }
    if (refine(s, accuracy, g)) {
        return NAN;
    }
    // What is left in doubt counts against the answer.
    return change > fmax(accuracy, largest_noise)
               ? INFINITY
               : distance_of(s) + (change > accuracy ? change : 0);
}

double distance_from_system_solution(const system_problem *p, const system_answer *answer,
                                     const double *sizes, double accuracy) {
    const scalar_problem first = component_alone(p, 0, answer);
    grid g = make_grid(&first, answer->functions[0], 128);
    for (const probe *q = p->probes; q < p->probes + p->probe_count; q++) {
        if (q->integrand == NULL && q->place != p->frame.ends[1]) {
            grid_add(&g, q->place);
        }
    }
    grid_sort(&g);
    shooting s = {.p = p, .answer = answer, .sizes = sizes, .state_size = state_index(p, p->count)};
    double distance = NAN;
    for (int i = 0; i <= MAX_REFINEMENTS && isnan(distance); i++) {
        s.count = (int)g.count - 1;
        s.size = s.count * s.state_size + p->constant_count;
        s.pieces = s.size > MAX_ROWS ? NULL : calloc(g.count, sizeof *s.pieces);
        distance = s.pieces == NULL ? INFINITY : solve_on(&s, accuracy, &g);
        free(s.pieces);
    }
    free(g.z);
    return isnan(distance) ? INFINITY : distance;
}
