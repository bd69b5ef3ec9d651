// The sources and their approximations B * psi, written by hand for the peers.
#ifndef BENCH_SHAPES_H
#define BENCH_SHAPES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { NO_SOURCE, CORNER, STEP, GAUSSIAN } shape_kind;

typedef struct {
    shape_kind kind;
    double width;
    double mass;
} shape;

double shape_value(const shape *psi, double z);

// The same for NumPy, in terms of z, width, mass and the middle of a segment with no jump.
const char *shape_text(const shape *psi);

// psi' / psi at a point on the left.
double shape_rate(const shape *psi, double z);

// The distance from 0 beyond which psi is at most `level`.
double shape_reach(const shape *psi, double level);

// The value and slope of B * psi: for the fronts' kernel, less 1; for the pulse's, of a corner.
void front_approximation(const shape *psi, double k, double z, double u[2]);
void pulse_approximation(const shape *psi, double z, double u[2]);

// n samples of a bump with noise on [-4, 4], at even or at uneven places.
void rough_bump(size_t n, bool even, double *z, double *values);

#endif
