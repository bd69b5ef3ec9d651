// Vector evaluation of one piece.
#ifndef BL_FUNCTION_EVALUATE_EVALUATE_H
#define BL_FUNCTION_EVALUATE_EVALUATE_H

#include "function/function.h"

// Sets out[i] to a derivative of the piece at origin + offset[i], all finite. The sum is never
// rounded, so a narrow piece far from 0 keeps its accuracy. Allocates nothing; `out` may be
// `offset`.
void bl_piece_eval(const blues_function_t *f, size_t piece, int derivative, double origin, size_t n,
                   const double *offset, double *out);

#endif
