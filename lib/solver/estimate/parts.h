// The parts of the estimate, for this room only.
#ifndef BL_SOLVER_ESTIMATE_PARTS_H
#define BL_SOLVER_ESTIMATE_PARTS_H

#include "solver/estimate/estimate.h"

// probe.c

// The size of the terms of a condition.
double bl_row_size(const bl_collocation *system, const double *x, int row);
// The relative change that a forcing makes, which is left in the estimator's response.
double bl_probe(const bl_estimator *estimator, const bl_forcing *forcing);
// The same for a smooth change of the terms by their own size.
double bl_probe_conditioning(const bl_estimator *estimator, const bl_ends *ends, const double *x);

// rounding.c

// Changes each term by `size` times itself, with the signs of one draw. Uses the estimator's
// response and scratch.
blues_status_t bl_force_by_rounding(const bl_estimator *estimator, const double *x, size_t draw,
                                    double size, const bl_forcing *out);

// border.c

// The room that the equations on the border take, for each of its slots.
static inline size_t bl_border_rows(const bl_collocation *system) {
    return 1 + 2 * (size_t)system->shape->components + (size_t)system->shape->variables +
           system->bvp->equations.entry_count;
}

// Sets the forcing at the nodes to what the residual between them could amount to, and records the
// rough pieces. `change` leads from the coarse rule's solution to x.
blues_status_t bl_force_by_borders(const bl_estimator *estimator, bl_mesh *mesh, const double *x,
                                   const double *change, bl_estimate *out);
// Records the pieces that have the most of that forcing, whose effect is too large by `excess`.
void bl_record_borders(const bl_estimator *estimator, bl_mesh *mesh, double excess);

#endif
