// A problem on an interval as one on half of it, with twice the components: each half in the
// distance from its own end, and joined in the middle. Doubles are then dense at both ends.
#ifndef BL_SOLVER_PATH_HALVES_H
#define BL_SOLVER_PATH_HALVES_H

#include "solver/path/recentre.h"

// Start from {0}, and release. It must not be moved.
typedef struct {
    bl_bvp bvp;
    const bl_bvp *own;
    bl_shape shape;
    bl_recentred sides[2];
    int orders[BL_MAX_COMPONENTS];
    const char *names[BL_MAX_COMPONENTS + BL_MAX_STATE];
    bl_entry *entries;
    bl_doubles places;
} bl_halves;

bool bl_can_halve(const bl_bvp *own);
blues_status_t bl_halves_start(bl_halves *halves, const bl_bvp *own);
void bl_halves_release(bl_halves *halves);

// The unknown of the user's problem that one of the halves' stands for.
int bl_halves_unknown(const bl_halves *halves, int unknown);

// A rough copy of a guess into the halves, and a solution back out of them.
blues_status_t bl_halves_carry_in(const bl_halves *halves, const bl_candidate *guess,
                                  bl_candidate *out);
blues_status_t bl_halves_carry_out(const bl_halves *halves, bl_candidate *solution);

#endif
