// Printing a closed form, with any point masses, as a definition in one of five languages.
#ifndef BL_FUNCTION_FORMAT_FORMAT_H
#define BL_FUNCTION_FORMAT_FORMAT_H

#include "function/algebra/algebra.h"
#include "function/function.h"

typedef struct {
    const blues_function_t *f;
    size_t point_count;
    const bl_point *points;
    blues_language_t language;
    const char *name;
    int digits;
    // bl_formula_write sets this.
    const char *variable;
} bl_formula;

BL_SHARED blues_status_t bl_require_language(blues_language_t language);

// Leaves an empty text, which is what every failure gives.
BL_SHARED void bl_formula_clear(size_t size, char *buffer, size_t *length);

// As blues_function_format.
blues_status_t bl_formula_write(const bl_formula *formula, size_t size, char *buffer,
                                size_t *length);

#endif
