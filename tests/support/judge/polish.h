// The judge's own solver, for answers that are not the known solution.
#ifndef TESTS_JUDGE_POLISH_H
#define TESTS_JUDGE_POLISH_H

#include "support/judge/scalar.h"

// Finds a true solution by Newton's method from `start`, to about `accuracy` in the units of u, and
// returns max |u - that solution|, or INFINITY if there is none nearby.
//
// A small residual would prove little, since the problem may magnify it. This solution obeys the
// equation, the jumps, continuity and every condition, so a fault of u in any of them shows as the
// error that it causes.
double distance_from_solution(const scalar_problem *p, const profile *start, blues_function_t *u,
                              double accuracy);

#endif
