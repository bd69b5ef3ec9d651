// The nonlinear part of N at given points, for an N that is known only by its values.
#ifndef BL_METHOD_TWO_SIDED_POINTWISE_H
#define BL_METHOD_TWO_SIDED_POINTWISE_H

#include "method/two_sided/half.h"

// Sets value[i] to N (state + w) - L w at origin + offset[i], on the given piece of w. Its error is
// about size[i] times the rounding unit, and dies away as w does.
blues_status_t bl_nonlinear_values(const bl_half *half, size_t piece, double origin, size_t n,
                                   const double *offset, double *value, double *size);

// How much noisier than rounding the Jacobian of N is.
static inline double bl_jacobian_noise(const blues_operator_t *n) {
    return n->has_differences ? 1e4 : 1;
}

#endif
