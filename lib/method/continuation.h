// How the true solution for a step source goes on outside the step: as B does.
#ifndef BL_METHOD_CONTINUATION_H
#define BL_METHOD_CONTINUATION_H

#include "problem/problem.h"

// u = state + (value - state) exp(rate (z - edge)), which is flat if the rate is 0.
typedef struct {
    double state;
    bl_dd rate;
} bl_continuation;

// Fails with BLUES_ERROR_UNSUPPORTED unless N is a polynomial of order 2 that is linear in u'', B
// is flat or one exponential on that side, and such an exponential solves N at every height.
blues_status_t bl_continue(const blues_problem_t *problem, bl_side side, bl_continuation *out);

// Fails with BLUES_ERROR_ARGUMENT if the continuation is flat and N does not vanish at `value`.
blues_status_t bl_continuation_check_value(const blues_problem_t *problem,
                                           const bl_continuation *outside, double value);

// Sets jet[0..1] to u and u' at the edge.
void bl_continuation_jet(const bl_continuation *outside, bl_dd value, bl_dd *jet);

#endif
