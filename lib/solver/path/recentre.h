// A problem in the distance from one of its ends, where doubles are then as dense as a mesh may
// need.
#ifndef BL_SOLVER_PATH_RECENTRE_H
#define BL_SOLVER_PATH_RECENTRE_H

#include "function/builder/builder.h"
#include "solver/base/candidate.h"

// Start from {0}, and release. It must not be moved.
typedef struct {
    bl_bvp bvp;
    const bl_bvp *own;
    double origin;
    // Of the conditions, and then of the impulses.
    bl_doubles places;
} bl_recentred;

static inline bool bl_can_recentre(const bl_bvp *bvp) {
    return bvp->equations.autonomous || bvp->equations.eval_near != NULL;
}

blues_status_t bl_recentred_start(bl_recentred *shifted, const bl_bvp *own, double origin);
void bl_recentred_release(bl_recentred *shifted);

// A guess into the new variable, and a solution back out of it.
blues_status_t bl_recentred_carry_in(const bl_recentred *shifted, const bl_candidate *guess,
                                     bl_candidate *out);
blues_status_t bl_recentred_carry_out(const bl_recentred *shifted, bl_candidate *solution);

// Appends z -> f(z - origin), which covers `span`.
void bl_append_shifted(const blues_function_t *f, double origin, bl_span span, bl_builder *builder);

#endif
