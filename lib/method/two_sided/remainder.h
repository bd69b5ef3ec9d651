// What is left of N on a half-line once its linearisation is taken away.
#ifndef BL_METHOD_TWO_SIDED_REMAINDER_H
#define BL_METHOD_TWO_SIDED_REMAINDER_H

#include "method/two_sided/half.h"

// The density of N (state + w) - L w, with an error that dies away as w does; `*noise` is what the
// closure will make of that error. Fails with BLUES_ERROR_ILL_POSED if it decays too slowly.
blues_status_t bl_nonlinear_part(const bl_half *half, blues_function_t **out, double *noise);

// The same for an N that is not a polynomial, in Chebyshev form.
blues_status_t bl_sample_nonlinear_part(const bl_half *half, blues_function_t **out);

// The failure for a nonlinear part that does not outrun an excluded mode.
blues_status_t bl_fail_slow_remainder(const bl_half *half);

#endif
