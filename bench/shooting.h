// Solutions on the line by Runge-Kutta shooting, which shares nothing with the solvers it judges.
#ifndef BENCH_SHOOTING_H
#define BENCH_SHOOTING_H

#include "cases.h"

// Fills in the case's points, over the whole range where u differs from its end states. Returns
// the largest difference from the `count` tabulated values, which lie at multiples of 1/4.
double shoot(bench_case *c, size_t count, const double *z, const double *u);

#endif
