// One run of the plain scheme for a system.
#ifndef BL_MODEL_ITERATE_RUN_H
#define BL_MODEL_ITERATE_RUN_H

#include "method/iteration/monitor.h"
#include "model/iterate/respond.h"

typedef struct {
    bl_monitor *monitor;
    bl_ode ode;
    bl_linear linear;
    bl_responder responder;
    // -R, in the variables of w that are `wanted`.
    bl_graph graph;
    bl_id remainders[BL_MAX_DEGREE];
    bool wanted[BL_JET_SIZE];
    // The source less N (state), with the means of its coefficients.
    blues_function_t *drives[BL_MAX_DEGREE];
    double drive_error;
    bl_forcing forcings[BL_MAX_DEGREE];
    int order;
    // The current order, its -R w once that is known, and that of the order before.
    blues_function_t *w[BL_JET_SIZE];
    blues_function_t *now[BL_MAX_DEGREE];
    blues_function_t *before[BL_MAX_DEGREE];
} bl_ode_run;

// step.c

// Finds order 0, and hands the run to its monitor.
blues_status_t bl_ode_run_start(bl_ode_run *r);

#endif
