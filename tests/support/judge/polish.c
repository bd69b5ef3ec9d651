// Multiple shooting: the jets at the stretches' edges are the unknowns.
#include "support/judge/polish.h"

#include "support/judge/stretch.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_STEPS = 8, MAX_REFINEMENTS = 12 };

// Newton's steps may stay this large from rounding alone, where the problem magnifies it.
static const double largest_noise = 1e-10;

// A row's columns multiply the jet at an edge, the jet at the next edge, and 1. Their sum is 0.
enum { NEXT = MAX_ORDER, ONE = 2 * MAX_ORDER, COLUMNS };

typedef struct {
    stretch s;
    // Triangular: they give the jet at this edge from the next one.
    real rows[MAX_ORDER][COLUMNS];
} segment;

// Sets the conditions at one end, and returns their number. Towards infinity the solution has
// faded, so any conditions that stop the growing modes will do.
static int end_rows(const scalar_problem *p, int side, real (*rows)[COLUMNS]) {
    int count = 0;
    for (; isinf(p->ends[side]) && count < p->growing_modes[side]; count++) {
        rows[count][count] = 1;
        rows[count][ONE] = count == 0 ? -(real)p->states[side] / p->d->size : 0;
    }
    for (int i = 0; i < p->condition_count; i++) {
        const end_condition *c = &p->conditions[i];
        if (c->side == side) {
            for (int j = 0; j < p->order; j++) {
                rows[count][j] = c->weights[j] / powl(p->d->length, j);
            }
            rows[count++][ONE] = -(real)c->value / p->d->size;
        }
    }
    return count;
}

// Replaces the jet at the next edge by the jet at this one.
static void substitute_back(int order, real (*rows)[COLUMNS], real *jet) {
    real next[MAX_ORDER];
    memcpy(next, jet, sizeof next);
    for (int i = order - 1; i >= 0; i--) {
        real total = rows[i][ONE];
        for (int j = 0; j < order; j++) {
            total += rows[i][NEXT + j] * next[j] + (j > i ? rows[i][j] * jet[j] : 0);
        }
        jet[i] = -total / rows[i][i];
    }
}

// Carries the left end's conditions to the right end, and the solution back. Returns its change.
static double newton_step(const scalar_problem *p, size_t count, segment *segments) {
    const int order = p->order;
    real rows[2 * MAX_ORDER][COLUMNS] = {{0}};
    const int carried = end_rows(p, 0, rows);
    for (size_t k = 0; k < count; k++) {
        stretch *s = &segments[k].s;
        stretch_linearise(p, s);
        for (int j = 0; j < order; j++) {
            memcpy(rows[carried + j], s->across[j], (size_t)order * sizeof(real));
            rows[carried + j][NEXT + j] = -1;
            rows[carried + j][ONE] = s->across[j][order];
        }
        eliminate(carried + order, COLUMNS, order, (real *)rows);
        memcpy(segments[k].rows, rows, sizeof segments[k].rows);
        real left_over[2 * MAX_ORDER][COLUMNS] = {{0}};
        for (int i = 0; i < carried; i++) {
            memcpy(left_over[i], &rows[order + i][NEXT], MAX_ORDER * sizeof(real));
            left_over[i][ONE] = rows[order + i][ONE];
        }
        memcpy(rows, left_over, sizeof rows);
    }
    end_rows(p, 1, &rows[carried]);
    eliminate(order, COLUMNS, order, (real *)rows);
    real jet[MAX_ORDER] = {0};
    substitute_back(order, rows, jet);
    double change = 0;
    for (size_t k = count; k-- > 0;) {
        substitute_back(order, segments[k].rows, jet);
        change = fmax(change, stretch_update(p, jet, &segments[k].s));
    }
    return change;
}

// Halves the stretches that are not resolved, and returns whether there were any.
static bool refine(const scalar_problem *p, const segment *segments, double accuracy, grid *g) {
    const size_t count = g->count - 1;
    for (size_t k = 0; k < count; k++) {
        if (!stretch_is_resolved(p, &segments[k].s, accuracy)) {
            grid_add(g, segments[k].s.a + (segments[k].s.b - segments[k].s.a) / 2);
        }
    }
    grid_sort(g);
    return g->count - 1 > count;
}

// Returns the distance, or NAN if the grid had to be refined.
static double solve_on(const scalar_problem *p, const profile *start, const profile *answer,
                       double accuracy, segment *segments, grid *g) {
    const size_t count = g->count - 1;
    for (size_t k = 0; k < count; k++) {
        stretch_start(p, start, g->z[k], g->z[k + 1], &segments[k].s);
    }
    double change = INFINITY;
    for (int step = 0; step < MAX_STEPS && change > accuracy; step++) {
        change = newton_step(p, count, segments);
        if (isinf(change)) {
            return INFINITY;
        }
    }
    if (refine(p, segments, accuracy, g)) {
        return NAN;
    }
    if (change > fmax(accuracy, largest_noise)) {
        return INFINITY;
    }
    double distance = limit_error(p, answer->function);
    for (size_t k = 0; k < count; k++) {
        distance = fmax(distance, stretch_distance(p, &segments[k].s, answer));
    }
    // What is left in doubt counts against the answer.
    return distance + (change > accuracy ? change * p->d->size : 0);
}

double distance_from_solution(const scalar_problem *p, const profile *start, blues_function_t *u,
                              double accuracy) {
    const profile answer = {.function = u};
    grid g = make_grid(p, u, 128);
    const size_t most_edges = 4 * g.count + 500;
    double distance = NAN;
    for (int i = 0; i <= MAX_REFINEMENTS && g.count <= most_edges && isnan(distance); i++) {
        segment *segments = malloc(g.count * sizeof *segments);
        distance = segments == NULL
                       ? INFINITY
                       : solve_on(p, start, &answer, accuracy / p->d->size, segments, &g);
        free(segments);
    }
    free(g.z);
    return isnan(distance) ? INFINITY : distance;
}
