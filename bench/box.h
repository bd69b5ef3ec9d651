// A case cut down to the finite boundary value problem that a peer can solve.
#ifndef BENCH_BOX_H
#define BENCH_BOX_H

#include "cases.h"

typedef struct {
    const bench_case *of;
    double ends[2];
    // One for each state, from left to right.
    peer_condition conditions[MOST_STATES];
    // The points inside that must be in the mesh.
    int break_count;
    double breaks[2];
} box;

// At an infinite end, the box stops where the true solution comes within `level` of its end state.
box box_for(const bench_case *c, double level);

// A system's box that needs no true solution: its limits are imposed where they hold to rounding.
box longest_box(const bench_case *c);

// The states and highest derivatives of the first guess. For one equation, it is B * psi on the
// line and a straight line on an interval.
void box_guess(const box *b, double z, double *y, double *highest);

// The case's points, with those outside the box moved to its ends.
void box_points(const box *b, double *z);

// The achieved error of a peer whose state s at point i of those is y[s * count + i]. Outside the
// box, the peer is credited with an exponential tail that continues its solution.
double box_error(const box *b, const double *y);

#endif
