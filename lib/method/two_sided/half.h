// One half-line of the two-sided scheme. There w = U - state, L is N linearised at the state, and
// the equation is L w = source + Q w, with the remainder Q w = L w - N (state + w).
#ifndef BL_METHOD_TWO_SIDED_HALF_H
#define BL_METHOD_TWO_SIDED_HALF_H

#include "operator/operator.h"
#include "problem/closure.h"

typedef struct {
    const blues_operator_t *n;
    const bl_boundary *end;
    bl_side side;
    double split;
    // L is their product. `kept` is empty or decays towards the end.
    bl_factored kept;
    bl_factored excluded;
    // L is scaled up by this factor.
    double stiffness;
    // -Q, if N is a polynomial.
    blues_operator_t *nonlinear_terms;
    // The source's density and the current w, on the half-line.
    blues_function_t *density;
    blues_function_t *w;
    // The error in the last response from rounding that an excluded mode has magnified.
    double noise;
} bl_half;

// What holds where the halves meet.
typedef struct {
    // The jump that u^(m - 1) must make at the split. Lower derivatives are continuous.
    bl_dd jump;
    bool has_pin;
    double pin_z;
    double pin_value;
} bl_join_conditions;

// Sets up all but `w`. `half` starts as {0}, and is cleared even after a failure.
blues_status_t bl_half_init(bl_half *half, const blues_problem_t *problem, bl_side side,
                            double split, const bl_end_modes *modes, const blues_source_t *source);
void bl_half_clear(bl_half *half);

// -1 on the left, and 1 on the right.
static inline double bl_half_direction(const bl_half *half) {
    return half->side == BL_LEFT ? -1 : 1;
}

// The fastest rate at which an excluded mode decays outwards, or 0. A forcing must beat it, and its
// noise grows inwards at this rate.
double bl_half_critical_rate(const bl_half *half);

// What a forcing of the given `size` at z has grown to when it reaches the split.
double bl_half_magnify(const bl_half *half, double size, double z);

// The part of f on the half-line.
blues_status_t bl_half_restrict(const bl_half *half, const blues_function_t *f,
                                blues_function_t **out);

// The failure for a nonlinear part that does not outrun an excluded mode.
blues_status_t bl_fail_slow_remainder(const bl_half *half);

#endif
