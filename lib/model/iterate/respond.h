// Solving L w = f under a system's conditions.
#ifndef BL_MODEL_ITERATE_RESPOND_H
#define BL_MODEL_ITERATE_RESPOND_H

#include "model/iterate/linear.h"

// A chain of links, as in kernel/matrix.h, and the weight of each in each variable of the jet.
typedef struct {
    int count;
    bl_row weights[BL_JET_SIZE];
    blues_function_t *links[BL_MAX_DEGREE];
} bl_chain;

// Start from {0}, and release even after a failure.
typedef struct {
    const bl_ode *ode;
    const bl_linear *linear;
    bl_matrix_kernel kernel;
    // One for each equation, and then the free modes.
    bl_chain chains[BL_MAX_DEGREE + 1];
    // The modes that the conditions fix, the y with which each starts, and the last amount of each.
    bl_matrix_kernel free;
    bl_aim conditions;
    bl_dd amounts[BL_MAX_DEGREE];
} bl_responder;

typedef struct {
    blues_function_t *density;
    size_t point_count;
    // Sorted.
    bl_point *points;
} bl_forcing;

blues_status_t bl_responder_start(const bl_ode *ode, const bl_linear *linear,
                                  bl_responder *responder);
void bl_responder_release(bl_responder *responder);

// Replaces w[v] for each `wanted` variable of the jet, given a forcing for each equation.
blues_status_t bl_responder_run(bl_responder *responder, const bl_forcing *forcings,
                                const bool *wanted, blues_function_t **w);

#endif
