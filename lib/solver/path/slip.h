// An end where a value is given at which the equations degenerate, as in (u u')' = 0 with u = 0.
// The solution is a root of the distance there, and the linearised problem is singular. A slip
// length d makes it regular: the condition is put on u - d u', as Navier's is at a wall. The answer
// is the limit as d shrinks.
#ifndef BL_SOLVER_PATH_SLIP_H
#define BL_SOLVER_PATH_SLIP_H

#include "solver/base/candidate.h"

// Start from {0}, and release. It must not be moved.
typedef struct {
    bl_bvp bvp;
    const bl_bvp *own;
    bl_shape shape;
    // The conditions that slip, each with the variable that it fixes.
    int count;
    struct {
        size_t index;
        int variable;
        bl_side side;
    } conditions[BL_STATE_ROOM];
    bool slips_at[2];
    double length;
    bl_doubles grading;
} bl_slip;

// Finds the conditions that should slip; there may be none.
blues_status_t bl_slip_start(bl_slip *slip, const bl_bvp *own);
void bl_slip_release(bl_slip *slip);

// Sets the slip length, and grades the mesh down to it from the first length that was set.
blues_status_t bl_slip_set(bl_slip *slip, double length);

// By how much of its size a solution misses the values that were given.
blues_status_t bl_slip_miss(const bl_slip *slip, const bl_candidate *solution, double *out);

#endif
