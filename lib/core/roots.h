// Roots of the characteristic polynomial of a constant-coefficient operator.
#ifndef BL_CORE_ROOTS_H
#define BL_CORE_ROOTS_H

#include "core/dd.h"
#include <blues/status.h>

// The highest order of an operator, and of a system's unknowns together.
enum { BL_MAX_ORDER = 4, BL_MAX_DEGREE = 16 };

// The `order` roots of the sum of coefficients[j] x^j, whose last coefficient is not 0, by
// ascending real part. Zero roots are exactly 0, real ones exactly real, undamped ones exactly
// imaginary, repeated ones identical, and each complex root is followed by its conjugate.
// Where every coefficient is a plain double, roots that only its rounding splits or damps count as
// repeated or undamped.
blues_status_t bl_roots(int order, const bl_dd *coefficients, bl_cdd *roots);

// The same for coefficients that were computed from rounded data, and so count as plain doubles.
blues_status_t bl_roots_of_rounded(int order, const bl_dd *coefficients, bl_cdd *roots);

#endif
