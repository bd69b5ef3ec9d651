// A polynomial in a function and its derivatives, on one piece. For this folder only.
#ifndef BL_FUNCTION_ALGEBRA_POLYNOMIAL_H
#define BL_FUNCTION_ALGEBRA_POLYNOMIAL_H

#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"

typedef struct {
    size_t count;
    const bl_monomial *monomials;
    // The highest derivative, and the highest total power.
    int order;
    int degree;
} bl_polynomial;

// Replaces `out` by the collected polynomial of collected terms, and allocates nothing. Returns
// false unless they are a few real exponentials on an infinite span.
bool bl_polynomial_of_plain(const bl_polynomial *polynomial, const bl_terms *terms, bl_span span,
                            bl_terms *out);

// Adds the polynomial of a Chebyshev piece.
void bl_polynomial_add_series(bl_builder *builder, const bl_polynomial *polynomial,
                              const blues_function_t *f, size_t piece);

#endif
