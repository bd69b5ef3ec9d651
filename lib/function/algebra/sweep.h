// One factor of an operator, inverted along the line. For this folder only.
#ifndef BL_FUNCTION_ALGEBRA_SWEEP_H
#define BL_FUNCTION_ALGEBRA_SWEEP_H

#include "function/builder/assembly.h"

// Solves (d/dz - rate) u = gain f, or (d/dz - rate)(d/dz - conj(rate)) u = gain f if the rate is
// complex.
typedef struct {
    bl_cdd rate;
    bl_dd gain;
    bool from_left;
    bl_builder *out;
    // At the last edge: u, and for a complex rate u'.
    bl_noisy value;
    bl_noisy slope;
    // What Chebyshev pieces have added to the error of u, if its mode never decays.
    double doubt;
    // For a kernel that rings: the amplitude that its solution has had, faded as the kernel fades,
    // and the largest share of that which was neglected as rounding.
    double amplitude;
    double neglected;
    // How many more pieces may be made.
    size_t budget;
} bl_sweep;

// Carries the sweep across a piece of f.
void bl_sweep_series(bl_sweep *sweep, const blues_function_t *f, size_t piece);

#endif
