// A Chebyshev series on one cell of z.
#ifndef BL_FUNCTION_SERIES_SERIES_H
#define BL_FUNCTION_SERIES_SERIES_H

#include "function/terms/terms.h"

enum { BL_MAX_SERIES_LENGTH = 128 };

// The algebra splits a piece rather than give it a longer series.
enum { BL_USUAL_SERIES_LENGTH = 64 };

typedef struct {
    size_t count;
    double c[BL_MAX_SERIES_LENGTH];
} bl_series;

// Multiplies `product` by `factor`, or returns false if the result is too long.
bool bl_series_multiply(bl_series *product, const bl_series *factor);

void bl_series_add(bl_series *sum, double weight, const bl_series *term);

// Sets `out` to the series of collected terms, or returns false if the cell is too wide for one.
// Anything below `floor` may be left out.
bool bl_terms_to_series(const bl_terms *terms, bl_span cell, double floor, bl_series *out);

#endif
