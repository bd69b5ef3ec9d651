// Whether anything fixes the place of a solution along z.
#ifndef BL_PROBLEM_PLACE_H
#define BL_PROBLEM_PLACE_H

#include "problem/problem.h"
#include <blues/solver.h>

// Whether, but for a pin, every shift of a solution is a solution too.
bool bl_can_slide(const blues_problem_t *problem, const blues_source_t *source,
                  blues_closure_t closure);

// Fails with BLUES_ERROR_ILL_POSED for a front that can slide and has no pin.
blues_status_t bl_require_place(const blues_problem_t *problem, const blues_source_t *source,
                                blues_closure_t closure);

#endif
