// Functions and operators that the tests of the algebra build by hand.
#ifndef TESTS_FUNCTION_SHAPES_H
#define TESTS_FUNCTION_SHAPES_H

#include "function/algebra/algebra.h"
#include "function/builder/builder.h"
#include "support/harness.h"

// Within `tolerance` of the expected value's own size, however small that is.
#define ASSERT_RELATIVE(actual, expected, tolerance)                                               \
    ASSERT_CLOSE((double)((actual) / (expected)), 1, tolerance)

bl_cdd number(double re, double im);
bl_term real_term(double coefficient, int power, double rate, double anchor);

blues_function_t *from_terms(double a, double b, size_t count, const bl_term *terms);
blues_function_t *corner(double decay_length);
blues_function_t *step(double width);

// f with each finite piece, and `reach` of each infinite one, in Chebyshev form.
blues_function_t *in_chebyshev_form(const blues_function_t *f, double reach);

// -d/dz - k d2/dz2, whose Green's function is a front, and the sweeps that give it.
bl_factored front_operator(double k);
extern const bool FRONT_SWEEPS[2];
blues_function_t *front_of(double k, const blues_function_t *source);

double value_at(const blues_function_t *f, int derivative, double z);
double integral_of(const blues_function_t *f);
size_t terms_on(const blues_function_t *f, size_t piece);

#endif
