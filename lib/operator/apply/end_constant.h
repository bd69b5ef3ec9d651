// Making a function that should vanish at infinity do so exactly.
#ifndef BL_OPERATOR_APPLY_END_CONSTANT_H
#define BL_OPERATOR_APPLY_END_CONSTANT_H

#include "function/function.h"

// The constant term of the tail on one side; 0 at a finite end.
double bl_tail_constant(const blues_function_t *f, bl_side side);

// Replaces `*f` by a copy without the constant of the tail on that side, and frees it on failure.
blues_status_t bl_drop_tail_constant(blues_function_t **f, bl_side side);

#endif
