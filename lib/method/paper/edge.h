// What the series at the edges of a step are made from.
#ifndef BL_METHOD_PAPER_EDGE_H
#define BL_METHOD_PAPER_EDGE_H

#include "operator/operator.h"
#include "problem/problem.h"

// Outside the step the true solution goes on as B does:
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

// Sets series[0..order] to the coefficients, in powers of (z - z0) / unit, of the u that solves
// op u = source and has the value and derivatives jet[0..op->order - 1] at z0. `op` is a polynomial
// that is linear in its highest derivative. Fails with BLUES_ERROR_ILL_POSED if that derivative
// drops out at z0. Coefficients that overflow are passed on unchecked.
blues_status_t bl_taylor_series(const blues_operator_t *op, bl_dd source, const bl_dd *jet,
                                double unit, int order, bl_dd *series);

#endif
