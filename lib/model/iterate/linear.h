// N about a constant state: N (state + w) = N (state) + L w + remainder.
#ifndef BL_MODEL_ITERATE_LINEAR_H
#define BL_MODEL_ITERATE_LINEAR_H

#include "kernel/matrix.h"
#include "model/iterate/ode.h"

typedef struct {
    // A jet whose derivatives are 0.
    bl_dd state[BL_JET_SIZE];
    // Otherwise the state is the initial values, as the solution settles on none.
    bool is_at_rest;
    // Which of several solutions of the conditions is meant.
    bl_dd start[BL_JET_SIZE];

    // L w = f as y' = A y + B f. The rates are all of A's.
    bl_matrix_kernel kernel;
    // Each highest derivative is the sum of highest[c][j] y[j] and of inverse[c][e] f[e].
    bl_row highest[BL_MAX_DEGREE];
    bl_row inverse[BL_MAX_DEGREE];
} bl_linear;

// linearise.c

// Sets L at the state, with the rates by ascending real part.
blues_status_t bl_ode_linearise(const bl_ode *ode, bl_linear *linear);

// Sets the way that each mode is swept: out from the conditions if they fix it, and otherwise in
// from the end at which it is excluded. Fails with BLUES_ERROR_ILL_POSED if the counts differ.
blues_status_t bl_direct_modes(const bl_ode *ode, bl_linear *linear);

// "u = 1, v = 0", for messages.
const char *bl_describe_state(const bl_ode *ode, const bl_dd *state, char text[BL_LIST_SIZE]);

// remainder.c

// Adds the remainder of each equation to `graph`, in the variables of w.
blues_status_t bl_find_remainders(const bl_ode *ode, const bl_dd *state, bl_graph *graph,
                                  bl_id *remainders);

// state.c

// Finds the state that the solution settles on, and L there.
blues_status_t bl_find_state(bl_ode *ode, bl_linear *linear);

#endif
