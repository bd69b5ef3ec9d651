// The terms of a formula: polynomials times exponentials, sines and cosines, and point masses.
#ifndef BL_FUNCTION_FORMAT_MODE_H
#define BL_FUNCTION_FORMAT_MODE_H

#include "function/format/format.h"
#include "function/format/writer.h"

// The sum of c[n] x^n for n < length, plus x^length times the variable `rest` if that is not NULL.
typedef struct {
    const double *c;
    size_t length;
    const char *rest;
} bl_printed_polynomial;

// A mode as it is printed. Its x is the variable `x`, or z - anchor written out if that is NULL.
typedef struct {
    const char *x;
    double anchor;
    double rate;
    double frequency;
    bl_printed_polynomial cosine;
    bl_printed_polynomial sine;
} bl_printed_mode;

// With no trailing zeros in either polynomial.
bl_printed_mode bl_mode_to_print(const blues_function_t *f, size_t mode);

bool bl_mode_is_zero(const bl_printed_mode *mode);
bool bl_mode_is_constant(const bl_printed_mode *mode);

// z - anchor, with no brackets.
void bl_put_offset(bl_writer *writer, const char *z, double anchor);

// A nonzero mode as the `first` or a later term of a sum.
void bl_put_mode(bl_writer *writer, const bl_printed_mode *mode, bool first);

// A whole piece as one sum.
void bl_put_piece(bl_writer *writer, const blues_function_t *f, size_t piece);

// The point masses as a sum of Dirac deltas. True if the density must follow, for which the sum is
// left open; false if it is 0 and there are point masses.
bool bl_put_deltas(bl_writer *writer, const bl_formula *formula);

#endif
