// The two parts of an operator applied to a function.
#ifndef BL_OPERATOR_APPLY_APPLY_H
#define BL_OPERATOR_APPLY_APPLY_H

#include "operator/kinds/kinds.h"

typedef struct {
    const blues_operator_t *op;
    const blues_function_t *u;
    // Unless `op` is a polynomial: its value and the size of its rounding error.
    bl_program sized;
} bl_application;

// The point masses, from left to right; `points` has room for one at each inner edge of u.
blues_status_t bl_apply_points(const bl_application *task, size_t *count, bl_point *points);

// As bl_operator_jump_mass for a polynomial, to full precision. `*size` gets the sum of the terms'
// magnitudes.
blues_status_t bl_polynomial_jump_mass(const blues_operator_t *op, double z, const bl_dd *before,
                                       bl_dd jump, bl_dd *mass, double *size);

// The same for any other operator. `gross` is the size of the terms that make up the coefficient of
// the highest derivative, where they may cancel, and otherwise 0.
blues_status_t bl_general_jump_mass(const blues_operator_t *op, double z, const double *before,
                                    double jump, double gross, double *out);

// In the highest derivative, this dwarfs every other term.
#define BL_HUGE_DERIVATIVE 0x1p336

#endif
