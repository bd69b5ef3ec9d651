// The point mass that a jump makes under a polynomial operator.
#ifndef BL_OPERATOR_APPLY_JUMP_H
#define BL_OPERATOR_APPLY_JUMP_H

#include "operator/operator.h"

// As bl_operator_jump_mass, to full precision. `*size` gets the sum of the terms' magnitudes.
blues_status_t bl_polynomial_jump_mass(const blues_operator_t *op, double z, const bl_dd *before,
                                       bl_dd jump, bl_dd *mass, double *size);

#endif
