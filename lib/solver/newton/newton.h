// Damped Newton on vectors of doubles. It sees the equations only through these hooks.
#ifndef BL_SOLVER_NEWTON_NEWTON_H
#define BL_SOLVER_NEWTON_NEWTON_H

#include "solver/base/arena.h"

// The size of a correction, which is NAN if that is not finite.
typedef struct {
    // In units that hold from one new step to the next, to compare corrections by.
    double steering;
    // Relative to the vector last evaluated, as the tolerance measures it.
    double relative;
} bl_norm;

typedef struct {
    void *context;
    size_t length;
    // The steps that are worth taking to spare a new Jacobian.
    int factorising_cost;
    // out = a + factor b.
    void (*add)(size_t n, const double *a, double factor, const double *b, double *out);
    // Finds the residual at x. It may first round x, where that has all but reached 0.
    blues_status_t (*evaluate)(void *context, double *x, bool will_factorise, bool *finite);
    // Factorises the Jacobian at the vector last evaluated, or fails.
    blues_status_t (*factorise)(void *context);
    // The correction for the residual last evaluated. For a new step, fails if there is none.
    blues_status_t (*solve)(void *context, bool is_new_step, double *out, bl_norm *norm);
    // Whether corrections of this relative size are only rounding.
    blues_status_t (*is_noise)(void *context, double size, bool *out);
    // The share of a step that is known to be left after it, without looking; at most 1.
    double (*first_contraction)(void *context);
    // An accuracy beyond which the iterate would gain nothing, or 0.
    double (*useful_accuracy)(void *context);
    // Told of each step and its relative size.
    blues_status_t (*count_step)(void *context, double size);
} bl_newton_hooks;

typedef struct {
    int max_steps;
    double min_damping;
} bl_patience;

// Start from {0}, and free(arena.memory). The caller sets `iterate`, and finds the result in it.
typedef struct {
    double *iterate;
    double *trial;
    double *step;
    double *next_step;
    size_t capacity;
    bl_arena arena;
} bl_newton;

// Makes room for vectors of this length. The iterate is lost.
blues_status_t bl_newton_reserve(bl_newton *newton, size_t length);

// Iterates until the estimated distance to the root, left in *remaining, is below `goal` or is
// rounding noise. Leaves the Jacobian factorised.
blues_status_t bl_newton_solve(bl_newton *newton, const bl_newton_hooks *hooks, double goal,
                               bl_patience patience, double *remaining);

#endif
