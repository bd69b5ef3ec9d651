// A run that works along a curve, private to the files of this folder.
#ifndef BL_SOLVER_CURVE_RUN_H
#define BL_SOLVER_CURVE_RUN_H

#include "solver/curve.h"
#include "solver/glide.h"

// Start from {0}, and release. It must not be moved.
typedef struct {
    bl_run *run;
    bl_glider glider;
    bl_extended in_phase;
    bl_track track;
    bl_stage found;
    // Copies of the stations that a fetch works from, since unpacking changes them.
    bl_station near[2];
} bl_curve_run;

blues_status_t bl_curve_run_start(blues_solver_t *solver, const bl_curve *curve, bl_curve_run *out);
void bl_curve_run_release(bl_curve_run *work);

#endif
