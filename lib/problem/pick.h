// Picking L for a problem on the line.
#ifndef BL_PROBLEM_PICK_H
#define BL_PROBLEM_PICK_H

#include "problem/problem.h"

// Gives a problem under construction its L, or the reason why it has none.
blues_status_t bl_pick_linear(blues_problem_t *problem);

#endif
