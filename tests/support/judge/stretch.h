// The judge's own integrator: Gauss collocation in long double, across one short stretch of z. It
// works in the problem's units, on v^(j) = u^(j) length^j / size.
#ifndef TESTS_JUDGE_STRETCH_H
#define TESTS_JUDGE_STRETCH_H

#include "support/judge/rule.h"

typedef struct {
    double a;
    double b;
    real forcing[NODES];
    // What a point mass at b adds to v^(order - 1).
    real jump;
    // The iterate: jets[j][i] is v^(j) at node i, and `first` and `last` are v at a and before b.
    real jets[MAX_ORDER + 1][NODES];
    real first;
    real last;
    // The equation, linearised about the iterate, makes all else affine in the jet at a. Column
    // `order` is the constant term. `top` is v^(order) at the nodes, and `across` the jet after b.
    real top[NODES][MAX_ORDER + 1];
    real across[MAX_ORDER][MAX_ORDER + 1];
} stretch;

// Takes `start` as the iterate on [a, b].
void stretch_start(const scalar_problem *p, const profile *start, double a, double b, stretch *s);
void stretch_linearise(const scalar_problem *p, stretch *s);
// Moves to the linearised equation's solution with this jet at a. Returns the largest change in v.
double stretch_update(const scalar_problem *p, const real *jet, stretch *s);
// Whether the nodes resolve the iterate to within `accuracy`.
bool stretch_is_resolved(const scalar_problem *p, const stretch *s, double accuracy);
// max |f - the iterate|, in the units of u, at the nodes and at both ends.
double stretch_distance(const scalar_problem *p, const stretch *s, const profile *f);

#endif
