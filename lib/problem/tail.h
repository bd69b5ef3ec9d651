// Exponential tails that solve the nonlinear equation exactly.
#ifndef BL_PROBLEM_TAIL_H
#define BL_PROBLEM_TAIL_H

#include "problem/problem.h"

static inline bool bl_decays_towards(bl_cdd rate, bl_side side) {
    return side == BL_LEFT ? rate.re.hi > 0 : rate.re.hi < 0;
}

// Looks among the modes of the `tail` end for a rate such that the second-order N vanishes on
// state + height exp(rate z), where `state` is that end's and `height` reaches the other end's.
blues_status_t bl_find_exact_tail(const blues_problem_t *problem, bl_side tail, bool *found,
                                  bl_dd *rate);

#endif
