// How the true solution for a step source goes on outside the step: as B does.
#ifndef BL_METHOD_PAPER_OUTSIDE_STEP_H
#define BL_METHOD_PAPER_OUTSIDE_STEP_H

#include "problem/problem.h"

// u = state + (value - state) exp(rate (z - edge)), which is flat if the rate is 0.
typedef struct {
    double state;
    bl_dd rate;
} bl_outside;

// Fails with BLUES_ERROR_UNSUPPORTED unless N is a polynomial of order 2 that is linear in u'', B
// is flat or one exponential on that side, and such an exponential solves N at every height.
blues_status_t bl_outside_find(const blues_problem_t *problem, bl_side side, bl_outside *out);

// Fails with BLUES_ERROR_ARGUMENT if u is flat there and N does not vanish at `value`.
blues_status_t bl_outside_check_value(const blues_problem_t *problem, const bl_outside *outside,
                                      double value);

// Sets jet[0..1] to u and u' at the edge.
void bl_outside_jet(const bl_outside *outside, bl_dd value, bl_dd *jet);

#endif
