// A problem and a source, as a system of one equation.
#ifndef BL_PROBLEM_SCALAR_H
#define BL_PROBLEM_SCALAR_H

#include "function/algebra/algebra.h"
#include "problem/bvp.h"
#include "problem/problem.h"

// The condition u(z) = value.
typedef struct {
    double z;
    double value;
} bl_pin;

// It borrows the problem and the source, and must not be moved.
typedef struct {
    bl_bvp bvp;
    // The conditions of the left end, of the right end, and then the pin.
    double places[2 * BL_MAX_ORDER + 1];
    double weights[2 * BL_MAX_ORDER + 1][BL_MAX_ORDER];
    double values[2 * BL_MAX_ORDER + 1];
    const blues_function_t *density;
    const bl_point *points;
    bl_doubles point_places;
} bl_scalar;

// `source`, `pin` and `names` may be NULL. Release `out` even if this fails.
blues_status_t bl_scalar_pose(const blues_problem_t *problem, const blues_source_t *source,
                              const bl_pin *pin, const bl_names *names, bl_scalar *out);
void bl_scalar_release(bl_scalar *scalar);

#endif
