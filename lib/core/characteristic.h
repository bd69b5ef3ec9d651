// Arithmetic on the characteristic polynomial of an operator, for finding its roots.
#ifndef BL_CORE_CHARACTERISTIC_H
#define BL_CORE_CHARACTERISTIC_H

#include "core/roots.h"

typedef struct {
    int degree;
    bl_cdd c[BL_MAX_DEGREE + 1];
} bl_characteristic;

bl_cdd bl_char_value(const bl_characteristic *p, bl_cdd x);

// Whether a relative change of `rounding` in the coefficients could make x a root.
bool bl_char_vanishes(const bl_characteristic *p, bl_cdd x, double rounding);

// For real coefficients.
bl_characteristic bl_char_slope(const bl_characteristic *p);

void bl_char_deflate(bl_characteristic *p, bl_cdd root);

// A first guess at one root, for real coefficients. False if they are out of range.
bool bl_char_estimate_root(const bl_characteristic *p, bl_cdd *out);

#endif
