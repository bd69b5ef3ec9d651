// The passage of long iterates from closed to Chebyshev form.
#ifndef BL_METHOD_ITERATION_SHORTEN_H
#define BL_METHOD_ITERATION_SHORTEN_H

#include "function/function.h"

// If *f has a formula too long to be worth squaring again, replaces it with a Chebyshev form.
blues_status_t bl_shorten(blues_function_t **f);

#endif
