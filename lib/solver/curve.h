// A branch as the solver holds it: rough stations along the solutions of a problem that has one
// constant, the parameter, more than its conditions fix.
#ifndef BL_SOLVER_CURVE_H
#define BL_SOLVER_CURVE_H

#include "solver/path/arclength.h"
#include <blues/branch.h>

typedef struct {
    bl_station station;
    bool is_fold;
    // Whether it lies at a value of the parameter that was asked for.
    bool is_fixed;
    // Empty, or its solution to the curve's tolerance.
    bl_candidate solved;
} bl_curve_point;

// Start from {0}, and release. Once followed it does not change, so threads may share it.
typedef struct {
    // Borrowed.
    const bl_bvp *bvp;
    int parameter;
    double tolerance;
    // How the count of conditions was made right.
    bl_end_choices choices;
    bool has_phase;
    bl_extra phase;
    bl_curve_point *points;
    size_t count;
    size_t capacity;
    blues_ending_t ending;
} bl_curve;

static inline double bl_curve_value(const bl_curve *curve, size_t point) {
    return curve->points[point].station.stage.solution.unknowns[curve->parameter].offset;
}

// follow.c

// From the solution near `guess`, whose parameter has its first value. `bvp` and `parameter` must
// be set.
blues_status_t bl_curve_follow(blues_solver_t *solver, const bl_values *guess,
                               blues_closure_t closure, double stop, bl_curve *curve);
void bl_curve_release(bl_curve *curve);

// curve.c

// The constants of one of its solutions, with the parameter at `value` unless that is NAN.
void bl_curve_constants(const bl_curve *curve, const bl_candidate *solution, double value,
                        double *out);

// The solution at a point, or where the parameter has `value` between that point and the next; a
// NAN means the point itself. *out is empty after a failure.
blues_status_t bl_curve_solve(blues_solver_t *solver, const bl_curve *curve, size_t point,
                              double value, bl_candidate *out);

#endif
