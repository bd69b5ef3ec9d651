// What the judge's solvers share: Gauss collocation and elimination, in long double.
#ifndef TESTS_JUDGE_RULE_H
#define TESTS_JUDGE_RULE_H

#include "support/judge/measure.h"

enum { NODES = 16 };

// The Gauss rule on [0, 1]. Point NODES is the end, t = 1.
typedef struct {
    real t[NODES + 1];
    // From values at the nodes to Legendre coefficients.
    real to_series[NODES][NODES];
    // From values at the nodes to their k-fold integral from 0, at each point.
    real integral[MAX_ORDER + 1][NODES + 1][NODES];
} rule;

const rule *gauss(void);

// On a stretch of this width from a, v^(j) at point i is the sum of of_jet[k] v^(k)(a) and of
// of_top[n] v^(order)(node n). Adds `factor` times those weights.
void add_weights(int order, real width, int j, int i, real factor, real *of_jet, real *of_top);

// Derivative j of f at the nodes of [a, b]. They lie between doubles. On a narrow feature far from
// 0 that matters, so with `is_exact` the slope makes up the difference.
void values_at_nodes(double a, double b, const profile *f, int j, bool is_exact, real *out);
// What the nodes miss of the integral of a function with these values.
real neglected_integral(const real *values, real width);
// The largest distance of f from `first` at a, and from `values` at the nodes and just before b.
double distance_on_stretch(double a, double b, const profile *f, real first, const real *values);

// Gaussian elimination, with row pivoting, of the first `unknowns` columns of a row-major matrix.
void eliminate(int rows, int columns, int unknowns, real *matrix);

#endif
