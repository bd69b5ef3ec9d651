// The Taylor series of the solution of a polynomial equation with a constant source.
#ifndef BL_METHOD_PAPER_TAYLOR_H
#define BL_METHOD_PAPER_TAYLOR_H

#include "operator/operator.h"

// Sets series[0..order] to the coefficients, in powers of (z - z0) / unit, of the u that solves
// op u = source and has the value and derivatives jet[0..op->order - 1] at z0. `op` is a polynomial
// that is linear in its highest derivative. Fails with BLUES_ERROR_ILL_POSED if that derivative
// drops out at z0. Coefficients that overflow are passed on unchecked.
blues_status_t bl_taylor_series(const blues_operator_t *op, bl_dd source, const bl_dd *jet,
                                double unit, int order, bl_dd *series);

#endif
