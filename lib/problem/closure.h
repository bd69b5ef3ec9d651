// Counting the conditions at each end, and closing the count.
#ifndef BL_PROBLEM_CLOSURE_H
#define BL_PROBLEM_CLOSURE_H

#include "problem/problem.h"
#include <blues/solver.h>

// The modes of an infinite end, in two factors whose product is the linearisation.
typedef struct {
    // Free to appear in the tail; leading coefficient 1.
    bl_factored kept;
    // Each is one boundary condition.
    bl_factored excluded;
    // The constant mode is kept because a conservation law fixes it: check the state reached.
    bool state_is_free;
} bl_end_modes;

typedef struct {
    // The closure in use.
    blues_closure_t closure;
    // Indexed by bl_side; unset at a finite end.
    bl_end_modes ends[2];
    // A pin was asked for where the count is already full: it can only be checked, or fix a
    // translation.
    bool pin_is_surplus;
} bl_end_plan;

// Fails with BLUES_ERROR_ILL_POSED if the count cannot be closed or the source leaves the `wanted`
// closure undefined, and with BLUES_ERROR_ARGUMENT if the source does not decay.
blues_status_t bl_plan_ends(const blues_problem_t *problem, const blues_source_t *source,
                            blues_closure_t wanted, bl_end_plan *out);

// Whether the rates at every infinite end tell how its tail decays.
blues_status_t bl_problem_has_rates(const blues_problem_t *problem, bool *out);

#endif
