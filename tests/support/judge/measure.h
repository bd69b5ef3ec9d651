// Where the judge looks at an answer, and how far that is from a solution.
#ifndef TESTS_JUDGE_MEASURE_H
#define TESTS_JUDGE_MEASURE_H

#include "support/judge/scalar.h"

enum { MAX_POINTS = 32 };

// Sets out[i] to derivative j at z[i], for i < n <= MAX_POINTS; NAN where there is none.
void profile_values(const profile *f, int j, size_t n, const double *z, real *out);

// Increasing places, with room for more.
typedef struct {
    size_t count;
    size_t capacity;
    double *z;
} grid;

// The edges of the answer and of the source, and more that are graded about each feature. It ends
// with the domain, or `reach` lengths beyond all those. The caller frees `z`.
grid make_grid(const scalar_problem *p, const blues_function_t *u, double reach);
void grid_add(grid *g, double z);
// Restores the order after additions, and drops repeats.
void grid_sort(grid *g);

// The larger, where NAN counts as infinite.
static inline double worst_of(double so_far, real value) {
    return isnan(value) ? INFINITY : fmax(so_far, (double)fabsl(value));
}

// How far the answer's limits are from the end states.
double limit_error(const scalar_problem *p, const blues_function_t *u);
// Sets the outcome's size and hash, and its error from the known solution.
void measure(const scalar_problem *p, blues_function_t *u, random_outcome *outcome);

#endif
