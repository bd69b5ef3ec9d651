// The equations linearised at one point, with their coefficients frozen there.
#ifndef BL_SOLVER_BASE_FROZEN_H
#define BL_SOLVER_BASE_FROZEN_H

#include "solver/base/shape.h"

typedef struct {
    const bl_shape *shape;
    const bl_equations *equations;
    // The slope of each entry, `stride` apart.
    const double *slopes;
    size_t stride;
} bl_frozen;

// A mode exp((re + i im) z).
typedef struct {
    double re;
    double im;
} bl_rate;

// Replaces each of `count` columns, which have a number for each equation, by the highest
// derivatives that make it. False if they are not determined. `work` has room for the square of the
// components.
bool bl_frozen_divide(const bl_frozen *frozen, int count, double *columns, double *work);

// One rate for each state of the components, in any order; *count is 0 if they cannot be found.
blues_status_t bl_frozen_rates(const bl_frozen *frozen, bl_rate *rates, int *count);

// Where components drive only those after them, or only those before, each equation has its own
// rates. False unless that is so and no order is above 2. The signs of the slopes then fix the
// signs of the rates.
bool bl_frozen_rates_alone(const bl_frozen *frozen, bl_rate *rates);

#endif
