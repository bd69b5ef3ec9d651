// Joining the two half-lines by adding their kept modes.
#ifndef BL_METHOD_TWO_SIDED_JOIN_H
#define BL_METHOD_TWO_SIDED_JOIN_H

#include "method/two_sided/half.h"

typedef struct {
    // The jump that u^(m - 1) must make at the split. Lower derivatives are continuous.
    bl_dd jump;
    bool has_pin;
    double pin_z;
    double pin_value;
} bl_join_conditions;

// Replaces each w[side] by itself plus kept modes, so that the conditions hold. Under a
// conservation law the modes are one too few: the jump is then left free, and `*kink` is its
// excess.
blues_status_t bl_join(const bl_half *halves, const bl_join_conditions *conditions,
                       blues_function_t **w, double *kink);

#endif
