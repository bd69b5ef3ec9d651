// A case cut down to the finite boundary value problem that a peer can solve.
#ifndef BENCH_BOX_H
#define BENCH_BOX_H

#include "cases.h"

// weights[0] u + weights[1] u' = value, at ends[side].
typedef struct {
    int side;
    double weights[2];
    double value;
} box_condition;

typedef struct {
    const bench_case *of;
    double ends[2];
    // Left before right.
    box_condition conditions[2];
    // The kinks and jumps of the source inside the box.
    int break_count;
    double breaks[2];
} box;

// On the line, the box ends where the true solution comes within `level` of its end states.
box box_for(const bench_case *c, double level);

// The value and slope of the first guess: B * psi on the line, and a straight line on an interval.
void box_guess(const box *b, double z, double u[2]);

// The case's points, with those outside the box moved to its ends.
void box_points(const box *b, double *z);

// The achieved error of a peer's values and slopes at those points. Outside the box, the peer is
// credited with an exponential tail that continues its solution.
double box_error(const box *b, const double *u, const double *du);

#endif
