// The field of fractions of the parameters, with square roots and other constants joined to it.
#ifndef BL_FORMULA_EXACT_EXACT_H
#define BL_FORMULA_EXACT_EXACT_H

#include "formula/exact/ring.h"
#include "operator/text/text.h"

static inline bl_exact bl_exact_of(const bl_ring *r, bl_poly a) {
    return (bl_exact){a, r->one.bottom};
}

static inline bool bl_exact_is_zero(bl_exact a) {
    return bl_poly_length(a.top) == 0;
}

static inline bool bl_exact_is_number(const bl_ring *r, bl_exact a) {
    return a.bottom->power == 0 && bl_poly_is_number(r, a.top);
}

bl_exact bl_exact_generator(bl_ring *r, int generator);
bl_exact bl_exact_decimal(bl_ring *r, const bl_decimal *decimal);
// Whether `a` times `scale` is a whole number of modest size.
bool bl_exact_is_whole(const bl_ring *r, bl_exact a, int scale, int *out);

bl_exact bl_exact_scale(bl_ring *r, bl_exact a, long numerator, long denominator);
bl_exact bl_exact_neg(bl_ring *r, bl_exact a);
bl_exact bl_exact_add(bl_ring *r, bl_exact a, bl_exact b);
bl_exact bl_exact_sub(bl_ring *r, bl_exact a, bl_exact b);
bl_exact bl_exact_mul(bl_ring *r, bl_exact a, bl_exact b);
bl_exact bl_exact_div(bl_ring *r, bl_exact a, bl_exact b);
bl_exact bl_exact_pow(bl_ring *r, bl_exact a, int exponent);
bool bl_exact_equal(bl_ring *r, bl_exact a, bl_exact b);

// a = number * the powers, some of them negative. It must not be 0.
const bl_power *bl_exact_factorise(bl_ring *r, bl_exact a, bl_poly *number);

// A common factor has the powers of the same sign in both, as far as they go.
typedef enum { BL_PRODUCT, BL_QUOTIENT, BL_COMMON_MULTIPLE, BL_COMMON_FACTOR } bl_merging;

bl_power *bl_powers_merge(bl_ring *r, const bl_power *a, const bl_power *b, bl_merging how);

bl_estimate_at_values bl_exact_estimate(bl_ring *r, bl_exact a);
const char *bl_exact_text(bl_ring *r, bl_exact a);

// signs.c

// The sign at the model's values, which the formula then assumes. Fails if only those values make
// it 0.
int bl_exact_sign(bl_ring *r, bl_exact a);
int bl_exact_compare(bl_ring *r, bl_exact a, bl_exact b);
// The sign that follows from those of the generators, or 0.
int bl_evident_sign(bl_ring *r, bl_poly a);
int bl_evident_factor_sign(bl_ring *r, int factor);
// Says that the factor is 0 at the model's values, and how to ask for that limit.
const char *bl_describe_vanishing(bl_ring *r, int factor);
// Fails if the model's values make the denominator 0.
void bl_require_defined(bl_ring *r, bl_exact a);

// constants.c

// A function of one argument, or BL_OP_PI.
bl_exact bl_exact_call(bl_ring *r, bl_op op, bl_exact a);
// As in C, or NULL if it is not such a function.
const char *bl_op_name(bl_op op);
// Whether the angle is a multiple of pi / 2 other than 0, and which.
bool bl_is_quarter_turns(bl_ring *r, bl_exact angle, int *out);

// keys.c: rates and exponents, as small numbers that are equal when they are. 0 stands for 0.

int bl_key(bl_ring *r, bl_exact a);
bl_exact bl_key_exact(const bl_ring *r, int key);
long double bl_key_value(const bl_ring *r, int key);
int bl_key_add(bl_ring *r, int a, int b);
int bl_key_neg(bl_ring *r, int key);
// True for just one of a key and its negative, unless it is 0.
bool bl_key_is_negative(bl_ring *r, int key);

// roots.c

// Coefficients from the lowest, with a highest that is not 0.
typedef struct {
    int degree;
    bl_exact *coefficients;
} bl_univariate;

// The denominator must not hold the generator.
bl_univariate bl_univariate_in(bl_ring *r, bl_exact a, int generator);

// One of a complex pair stands for both. Its parts are keys.
typedef struct {
    int rate;
    int frequency;
    int multiplicity;
} bl_root;

typedef struct {
    bl_root *items;
    int count;
} bl_root_list;

// `what` names the roots in the failure for a factor of degree above 2.
bl_root_list bl_exact_roots(bl_ring *r, bl_exact a, int generator, const char *what);

// matrix.c: matrices are stored by rows.

bl_exact *bl_zero_matrix(bl_ring *r, int rows, int columns);
// Brings `a` to reduced echelon form, lists the column of each pivot, and returns their number.
int bl_row_reduce(bl_ring *r, int rows, int columns, bl_exact *a, int *pivots);
// NULL if it is singular. `determinant` may be NULL.
bl_exact *bl_invert(bl_ring *r, int size, const bl_exact *a, bl_exact *determinant);

#endif
