// The plain scheme.
#ifndef BL_METHOD_PAPER_PLAIN_H
#define BL_METHOD_PAPER_PLAIN_H

#include "problem/problem.h"
#include <blues/source.h>

// Whether B decays towards both ends, so that every order has the end states.
bool bl_plain_keeps_end_states(const blues_problem_t *problem);

// The order after `u`.
blues_status_t bl_plain_step(const blues_problem_t *problem, const blues_source_t *source,
                             const blues_function_t *u, blues_function_t **out);

#endif
