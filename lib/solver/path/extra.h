// A problem with one more condition, which is linear and comes last.
#ifndef BL_SOLVER_PATH_EXTRA_H
#define BL_SOLVER_PATH_EXTRA_H

#include "solver/base/candidate.h"

// At z, the two variables of the jet times their weights add up to `value`.
typedef struct {
    double z;
    int variables[2];
    double weights[2];
    double value;
} bl_extra;

// Start from {0}. It must not be moved.
typedef struct {
    bl_bvp bvp;
    const bl_conditions *own;
    int variables;
    bl_extra extra;
    double *places;
} bl_extended;

// Borrows `own`.
blues_status_t bl_extended_start(bl_extended *extended, const bl_bvp *own);
void bl_extended_set(bl_extended *extended, bl_extra extra);
void bl_extended_release(bl_extended *extended);

#endif
