// The error of a solution on the fine rule, found in scratch of this room's own.
#ifndef BL_SOLVER_ESTIMATE_ESTIMATE_H
#define BL_SOLVER_ESTIMATE_ESTIMATE_H

#include "solver/mesh/mesh.h"

// Start from {0}, and release.
typedef struct {
    const bl_collocation *system;
    // The coarse rule's solution, on the fine rule.
    double *coarse;
    // A change in the equations, and the answer to it.
    bl_forcing forcing;
    double *response;
    // Arrays of node values, and the equations on the border of each piece.
    double *scratch;
    double *border;
    // For each piece, the relative jump that the residual there could hide.
    double *jumps;
    // Values of a variable near which the equations switch.
    bl_doubles levels;
    // Whether x came near one, or there is no telling.
    bool meets_switch;
    bl_arena arena;
} bl_estimator;

// The parts of the error, each relative to the unknowns' scales.
typedef struct {
    double discretisation;
    double rounding;
    double cuts[2];
    double conditioning;
    // False while the mesh is too coarse for the estimate to be trusted.
    bool is_resolved;
    // Whether the solution has a kink or a root, at which the Jacobian may misjudge errors.
    bool is_rough;
} bl_estimate;

static inline double bl_total_error(const bl_estimate *estimate) {
    return estimate->discretisation + estimate->rounding + estimate->cuts[BL_LEFT] +
           estimate->cuts[BL_RIGHT];
}

// Makes room for a system that has just been posed, and borrows it.
blues_status_t bl_estimator_prepare(bl_estimator *estimator, const bl_collocation *system);
void bl_estimator_release(bl_estimator *estimator);

// The rest need the system to have been evaluated and factorised at x, or all but.

// Records in the mesh the pieces that must be split. `remaining` is what Newton's method left.
blues_status_t bl_estimator_assess(bl_estimator *estimator, bl_mesh *mesh, bl_ends *ends,
                                   const double *x, double remaining, bl_estimate *out);

// The change in each unknown that changing each term by its own size, with random signs, makes.
void bl_probe_terms(const bl_estimator *estimator, const double *x, double *sizes);
// For each unknown, the size at which it would match the other terms; see balance.c. `natural` is
// from bl_probe_terms.
void bl_probe_balances(const bl_estimator *estimator, const double *natural, double *balances);
// The change that a unit change in one condition's value makes; NULL if it is not finite.
const double *bl_probe_row(const bl_estimator *estimator, int row);
// The relative change that rounding each term once makes.
// One random draw can be lucky, so above `notable` it is the largest of several.
blues_status_t bl_probe_rounding(const bl_estimator *estimator, const double *x, double notable,
                                 double *out);

// Records the pieces that cross a switch of the equations unseen, and if so sets *found. Fails with
// BLUES_ERROR_NO_CONVERGENCE if x crosses a pole.
blues_status_t bl_find_hidden_switches(bl_estimator *estimator, bl_mesh *mesh, const double *x,
                                       bool *found);

#endif
