// Where each unknown of a layout stands in a jet, and among the states. The states are the
// variables without the highest derivatives: what joins one piece to the next.
#ifndef BL_SOLVER_BASE_SHAPE_H
#define BL_SOLVER_BASE_SHAPE_H

#include "function/function.h"
#include "problem/bvp.h"

// A path adds one constant to the user's problem, and may have one condition to spare.
enum { BL_STATE_ROOM = BL_MAX_STATE + 2, BL_JET_ROOM = BL_MAX_VARIABLES + 2 };

typedef struct {
    short unknown;
    short derivative;
    // -1 for a highest derivative.
    short state;
} bl_variable;

// The unknowns are the components and then the constants. A constant has one state.
typedef struct {
    bl_layout layout;
    int components;
    int unknowns;
    int states;
    int variables;
    int highest_order;
    // By unknown, with one more entry to end the last.
    short first_state[BL_STATE_ROOM];
    bl_variable of_variable[BL_JET_ROOM];
    short variable_of_state[BL_STATE_ROOM];
} bl_shape;

void bl_shape_start(bl_shape *shape, const bl_layout *layout);

// The count of an unknown's states.
static inline int bl_order_of(const bl_shape *shape, int unknown) {
    return shape->first_state[unknown + 1] - shape->first_state[unknown];
}

static inline int bl_first_variable(const bl_shape *shape, int unknown) {
    return shape->variable_of_state[shape->first_state[unknown]];
}

static inline bl_variable bl_state(const bl_shape *shape, int state) {
    return shape->of_variable[shape->variable_of_state[state]];
}

static inline bool bl_is_auxiliary(const bl_shape *shape, int unknown) {
    return unknown < shape->components
               ? unknown >= shape->components - shape->layout.auxiliary_components
               : unknown >= shape->unknowns - shape->layout.auxiliary_constants;
}

// The jet with these states, each component's value raised by its base if there are any, and
// highest derivatives 0.
void bl_jet_of_states(const bl_shape *shape, const double *bases, const double *states,
                      double *jet);

// Moves a polynomial's value and derivatives, `count` in all, along by `distance`.
void bl_shift_taylor(int count, double distance, double *jet);

// Turns F at n points into the residual. `work` has room for n numbers.
blues_status_t bl_subtract_densities(const bl_bvp *bvp, size_t n, const double *z, double *work,
                                     double *values);

static inline double bl_outwards(bl_side side) {
    return side == BL_LEFT ? -1 : 1;
}

static inline const blues_function_t *bl_density(const bl_bvp *bvp, int equation) {
    return bvp->densities != NULL ? bvp->densities[equation] : NULL;
}

// The size of a derivative of a function of this size, which varies over this length.
static inline double bl_derivative_size(double size, double length, int derivative) {
    for (int j = 0; j < derivative; j++) {
        size /= length;
    }
    return size;
}

#endif
