#include "support/judge/measure.h"

#include <stdlib.h>
#include <string.h>

void profile_values(const profile *f, int j, size_t n, const double *z, real *out) {
    double values[MAX_POINTS];
    const bool has_values =
        f->function != NULL && blues_function_eval(f->function, j, n, z, values) == BLUES_OK;
    for (size_t i = 0; i < n; i++) {
        if (f->jet[0] != NULL) {
            out[i] = formula_value(f->jet[j], z[i], NULL);
        } else {
            out[i] = has_values ? values[i] : NAN;
        }
    }
}

void grid_add(grid *g, double z) {
    if (g->count == g->capacity) {
        g->capacity = 2 * g->capacity + 256;
        g->z = realloc(g->z, g->capacity * sizeof *g->z); // NOLINT(bugprone-*): failure is the end.
        if (g->z == NULL) {
            abort();
        }
    }
    g->z[g->count++] = z;
}

static int compare(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

void grid_sort(grid *g) {
    qsort(g->z, g->count, sizeof *g->z, compare);
    size_t kept = 1;
    for (size_t i = 1; i < g->count; i++) {
        if (g->z[i] > g->z[kept - 1]) {
            g->z[kept++] = g->z[i];
        }
    }
    g->count = kept;
}

static void add_if_inside(const scalar_problem *p, double z, grid *g) {
    if (isfinite(z) && z >= p->ends[0] && z <= p->ends[1]) {
        grid_add(g, z);
    }
}

static void add_edges(const scalar_problem *p, const blues_function_t *f, grid *g) {
    size_t count = 0;
    double a = NAN;
    double b = NAN;
    if (f != NULL && blues_function_piece_count(f, &count) == BLUES_OK) {
        for (size_t i = 0; i < count && blues_function_piece(f, i, &a, &b) == BLUES_OK; i++) {
            add_if_inside(p, b, g);
        }
    }
}

// From a first step of `width`, out to `distance`, in the direction of their sign.
static void add_graded(const scalar_problem *p, double from, double width, double distance,
                       grid *g) {
    const int count = (int)ceil(log2(distance / width));
    for (int i = 0; i <= count; i++) {
        add_if_inside(p, from + ldexp(width, i), g);
    }
}

grid make_grid(const scalar_problem *p, const blues_function_t *u, double reach) {
    const double length = p->d->length;
    grid g = {0};
    grid_add(&g, fmin(p->d->offset, p->ends[1])); // A free end may fall short of the offset.
    add_if_inside(p, p->ends[0], &g);
    add_if_inside(p, p->ends[1], &g);
    add_edges(p, u, &g);
    add_edges(p, p->density, &g);
    for (int i = 0; i < p->feature_count; i++) {
        const feature *f = &p->features[i];
        add_if_inside(p, f->place, &g);
        add_graded(p, f->place, -2 * f->width, -fmin(32 * f->width, 4 * length), &g);
        add_graded(p, f->place, 2 * f->width, fmin(32 * f->width, 4 * length), &g);
    }
    grid_sort(&g);
    const double last = g.z[g.count - 1];
    add_graded(p, g.z[0], -length, -reach * length, &g);
    add_graded(p, last, length, reach * length, &g);
    grid_sort(&g);
    return g;
}

double limit_error(const scalar_problem *p, const blues_function_t *u) {
    double error = 0;
    for (int side = 0; side < 2; side++) {
        if (isinf(p->ends[side])) {
            double limit = NAN;
            const bool has_limit = blues_function_eval(u, 0, 1, &p->ends[side], &limit) == BLUES_OK;
            error = worst_of(error, has_limit ? limit - p->states[side] : NAN);
        }
    }
    return error;
}

// Each step is one to one, so a change in any one value changes the hash.
static uint64_t hash_with(uint64_t hash, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32U);
}

void measure(const scalar_problem *p, blues_function_t *u, random_outcome *outcome) {
    enum { POINTS = 13 };
    // Crowded at the ends, like a polynomial's error, but in step with no rule's nodes.
    static const double shares[POINTS - 1] = {0,    0.011, 0.053, 0.13, 0.23, 0.34,
                                              0.47, 0.6,   0.73,  0.84, 0.93, 0.985};
    const profile answer = {.function = u};
    const grid g = make_grid(p, u, 0x1p12);
    outcome->error = limit_error(p, u);
    outcome->size = 0;
    outcome->hash = hash_with(0, outcome->estimate);
    for (size_t k = 0; k + 1 < g.count; k++) {
        double z[POINTS];
        real found[POINTS];
        real known[POINTS];
        for (int i = 0; i < POINTS - 1; i++) {
            z[i] = g.z[k] + shares[i] * (g.z[k + 1] - g.z[k]);
        }
        z[POINTS - 1] = nextafter(g.z[k + 1], g.z[k]);
        profile_values(&answer, 0, POINTS, z, found);
        profile_values(&p->known, 0, POINTS, z, known);
        for (int i = 0; i < POINTS; i++) {
            outcome->error = worst_of(outcome->error, found[i] - known[i]);
            outcome->size = fmax(outcome->size, fabs((double)found[i]));
            outcome->hash = hash_with(outcome->hash, (double)found[i]);
        }
    }
    free(g.z);
}
