// Double-double numbers: about 31 digits, so that closed forms survive their own cancellation.
#ifndef BL_CORE_DD_H
#define BL_CORE_DD_H

#include <math.h>
#include <stdbool.h>

// Unlike fmin and fmax, these need no call.
static inline double bl_lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double bl_greater(double a, double b) {
    return a > b ? a : b;
}

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "libblues needs IEEE arithmetic; compile it with -fno-fast-math"
#endif

// The value hi + lo, with hi that sum rounded to a double.
typedef struct {
    double hi;
    double lo;
} bl_dd;

typedef struct {
    bl_dd re;
    bl_dd im;
} bl_cdd;

static inline bl_dd bl_dd_of(double value) {
    return (bl_dd){value, 0};
}

static inline bl_cdd bl_cdd_of(bl_dd real) {
    return (bl_cdd){real, {0, 0}};
}

// a + b exactly.
static inline bl_dd bl_dd_two_sum(double a, double b) {
    const double sum = a + b;
    const double from_b = sum - a;
    return (bl_dd){sum, (a - (sum - from_b)) + (b - from_b)};
}

// large + small exactly, given |large| >= |small|.
static inline bl_dd bl_dd_renormalise(double large, double small) {
    const double sum = large + small;
    return (bl_dd){sum, small - (sum - large)};
}

static inline bl_dd bl_dd_neg(bl_dd a) {
    return (bl_dd){-a.hi, -a.lo};
}

static inline bl_dd bl_dd_add(bl_dd a, bl_dd b) {
    const bl_dd sum = bl_dd_two_sum(a.hi, b.hi);
    return bl_dd_two_sum(sum.hi, sum.lo + (a.lo + b.lo));
}

static inline bl_dd bl_dd_sub(bl_dd a, bl_dd b) {
    return bl_dd_add(a, bl_dd_neg(b));
}

static inline bl_dd bl_dd_mul(bl_dd a, bl_dd b) {
    const double product = a.hi * b.hi;
    return bl_dd_renormalise(product, fma(a.hi, b.hi, -product) + (a.hi * b.lo + a.lo * b.hi));
}

static inline bl_dd bl_dd_scale(bl_dd a, double factor) {
    return bl_dd_mul(a, bl_dd_of(factor));
}

// a times 2^exponent.
static inline bl_dd bl_dd_ldexp(bl_dd a, int exponent) {
    return exponent == 0 ? a : (bl_dd){ldexp(a.hi, exponent), ldexp(a.lo, exponent)};
}

static inline bl_dd bl_dd_div(bl_dd a, bl_dd b) {
    const double quotient = a.hi / b.hi;
    const double remainder = fma(-quotient, b.hi, a.hi) + (a.lo - quotient * b.lo);
    return bl_dd_renormalise(quotient, remainder / b.hi);
}

static inline bl_dd bl_dd_sqrt(bl_dd a) {
    const double root = sqrt(a.hi);
    if (root == 0) {
        return bl_dd_of(0);
    }
    return bl_dd_renormalise(root, (fma(-root, root, a.hi) + a.lo) / (2 * root));
}

static inline bool bl_cdd_is_real(bl_cdd a) {
    return a.im.hi == 0;
}

static inline bl_cdd bl_cdd_conj(bl_cdd a) {
    return (bl_cdd){a.re, bl_dd_neg(a.im)};
}

static inline bl_cdd bl_cdd_neg(bl_cdd a) {
    return (bl_cdd){bl_dd_neg(a.re), bl_dd_neg(a.im)};
}

static inline double bl_cdd_modulus(bl_cdd a) {
    return bl_cdd_is_real(a) ? fabs(a.re.hi) : hypot(a.re.hi, a.im.hi);
}

// |re| + |im|: within a factor of 1.5 of the modulus.
static inline double bl_cdd_magnitude(bl_cdd a) {
    return fabs(a.re.hi) + fabs(a.im.hi);
}

static inline bl_cdd bl_cdd_add(bl_cdd a, bl_cdd b) {
    if (bl_cdd_is_real(a) && bl_cdd_is_real(b)) {
        return bl_cdd_of(bl_dd_add(a.re, b.re));
    }
    return (bl_cdd){bl_dd_add(a.re, b.re), bl_dd_add(a.im, b.im)};
}

static inline bl_cdd bl_cdd_sub(bl_cdd a, bl_cdd b) {
    return bl_cdd_add(a, bl_cdd_neg(b));
}

static inline bl_cdd bl_cdd_times(bl_cdd a, bl_dd factor) {
    return (bl_cdd){bl_dd_mul(a.re, factor), bl_cdd_is_real(a) ? a.im : bl_dd_mul(a.im, factor)};
}

static inline bl_cdd bl_cdd_mul(bl_cdd a, bl_cdd b) {
    if (bl_cdd_is_real(a) && bl_cdd_is_real(b)) {
        return bl_cdd_of(bl_dd_mul(a.re, b.re));
    }
    return (bl_cdd){bl_dd_sub(bl_dd_mul(a.re, b.re), bl_dd_mul(a.im, b.im)),
                    bl_dd_add(bl_dd_mul(a.re, b.im), bl_dd_mul(a.im, b.re))};
}

static inline bl_cdd bl_cdd_div(bl_cdd a, bl_cdd b) {
    if (bl_cdd_is_real(a) && bl_cdd_is_real(b)) {
        return bl_cdd_of(bl_dd_div(a.re, b.re));
    }
    const bl_dd norm = bl_dd_add(bl_dd_mul(b.re, b.re), bl_dd_mul(b.im, b.im));
    const bl_cdd scaled = bl_cdd_mul(a, bl_cdd_conj(b));
    return (bl_cdd){bl_dd_div(scaled.re, norm), bl_dd_div(scaled.im, norm)};
}

// Good to about 1e-31 (1 + |a|). Underflows to 0; on overflow the result is not finite.
bl_cdd bl_cdd_exp(bl_cdd a);

#endif
