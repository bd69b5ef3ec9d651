// The jumps that impulses make in each component's last state.
#ifndef BL_SOLVER_COLLOCATION_JUMP_H
#define BL_SOLVER_COLLOCATION_JUMP_H

#include "core/mean_jacobian.h"
#include "solver/collocation/collocation.h"

// The most points at which `point_work` lets the equations be evaluated at once.
enum { BL_WORK_POINTS = 48 };

static inline size_t bl_point_work_size(const bl_collocation *system) {
    const size_t components = (size_t)system->shape->components + 1;
    return 2 * (size_t)BL_WORK_POINTS *
               (1 + (size_t)system->shape->variables + system->bvp->equations.entry_count) +
           components * components;
}

// Segments of jets, for bl_mean_jacobian.
bl_segments bl_equation_segments(const bl_collocation *system, size_t n, const double *z,
                                 const double *start, const double *change);

// The jump of each component at a piece's right end, from the states before it; NAN if there is
// none.
blues_status_t bl_jump_sizes(const bl_collocation *system, size_t piece, double *jumps);

// Sets slopes[component * states + state], or refuses an impulse that has no meaning.
blues_status_t bl_jump_slopes(const bl_collocation *system, size_t piece, double *slopes);
blues_status_t bl_jump_check(const bl_collocation *system, size_t piece);

#endif
