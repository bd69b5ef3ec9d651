// An operator linearised about a constant state.
#ifndef BL_PROBLEM_LINEARISE_H
#define BL_PROBLEM_LINEARISE_H

#include "function/function.h"
#include <blues/operator.h>

typedef struct {
    // Of u, u', ...; exact for a polynomial. One that is only rounding noise is 0.
    bl_dd coefficients[BL_MAX_ORDER + 1];
    bl_factored factored;
    // False where the coefficients have no limit, as in z^2 u, and hold only near `z`.
    bool settled;
    // Whether a zero rate stands for a mode that falls as a power of z, as in u'' + 2 u' / z.
    bool has_power_modes;
    double z;
} bl_linearisation;

// At the finite point z. Fails with BLUES_ERROR_UNSUPPORTED if the highest derivative drops out.
blues_status_t bl_linearise(const blues_operator_t *n, double z, double state,
                            bl_linearisation *out);

// In the limit towards an infinite end. Also fails, with BLUES_ERROR_ARGUMENT, if N does not vanish
// at the state.
blues_status_t bl_linearise_end(const blues_operator_t *n, bl_side side, double state,
                                bl_linearisation *out);

#endif
