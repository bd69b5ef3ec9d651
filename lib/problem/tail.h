// Exponential tails that solve the nonlinear equation exactly.
#ifndef BL_PROBLEM_TAIL_H
#define BL_PROBLEM_TAIL_H

#include "problem/problem.h"

static inline bool bl_decays_towards(bl_cdd rate, bl_side side) {
    return side == BL_LEFT ? rate.re.hi > 0 : rate.re.hi < 0;
}

// Whether the second-order N vanishes on state + height exp(rate z), where `state` is that of the
// `tail` end and `height` reaches the other end's.
blues_status_t bl_tail_is_exact(const blues_problem_t *problem, bl_side tail, bl_dd rate,
                                bool *out);

// Looks for such a rate among the modes of that end.
blues_status_t bl_find_exact_tail(const blues_problem_t *problem, bl_side tail, bool *found,
                                  bl_dd *rate);

#endif
