// Chebyshev series on [-1, 1]: c[0] T0 + c[1] T1 + ..., with no halved first term.
#ifndef BL_FUNCTION_SERIES_CHEBYSHEV_H
#define BL_FUNCTION_SERIES_CHEBYSHEV_H

#include <stddef.h>

// Sets t[0..n) to the zeros of Tn, ascending. Here and in bl_chebyshev_fit, n is one of
// 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96 and 128.
void bl_chebyshev_points(size_t n, double *t);

// The least of those lengths that is at least `needed`, which is at most 128.
size_t bl_chebyshev_length(size_t needed);

// Sets c[0..n) to the series that takes the `values` at those points. `c` may be `values`.
void bl_chebyshev_fit(size_t n, const double *values, double *c);

// The sum at t, by Clenshaw's recurrence; 0 for an empty series.
double bl_chebyshev_value(size_t n, const double *c, double t);

// Sets out[0..n) to `scale` times the derivative, whose last coefficient is 0. `out` may be `c`.
void bl_chebyshev_derivative(size_t n, const double *c, double scale, double *out);

// Sets out[0..n] to `scale` times the integral from -1. `out` may be `c`.
void bl_chebyshev_antiderivative(size_t n, const double *c, double scale, double *out);

// The integral over [-1, 1].
double bl_chebyshev_integral(size_t n, const double *c);

// The sum of the magnitudes, which bounds the series.
double bl_chebyshev_bound(size_t n, const double *c);

// The length, at least 1, without the trailing coefficients of magnitude `negligible` or less.
size_t bl_chebyshev_chop(size_t n, const double *c, double negligible);

// The length that keeps the value and the first four derivatives to rounding.
size_t bl_chebyshev_trim(size_t n, const double *c);

// Sets out[0..n + m - 1) to the product, for n, m >= 1. `out` is neither factor.
void bl_chebyshev_multiply(size_t n, const double *a, size_t m, const double *b, double *out);

// Sets out[0..n) to the series of t -> c(centre + radius t), for n <= 128. Works on coefficients,
// so derivatives survive however small the radius. `out` may be `c`.
void bl_chebyshev_restrict(size_t n, const double *c, double centre, double radius, double *out);

#endif
