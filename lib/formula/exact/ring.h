// Polynomials in the parameters and a few more generators. All of FLINT's work is bounded here.
#ifndef BL_FORMULA_EXACT_RING_H
#define BL_FORMULA_EXACT_RING_H

#include "formula/exact/arena.h"
#include "operator/graph/graph.h"

#include <flint/fmpq_mpoly.h>

enum { BL_MAX_GENERATORS = 80 };

// Immutable, and of degree below 2 in each square root.
typedef const fmpq_mpoly_struct *bl_poly;

// A power of one of the ring's factors. A list is sorted, and ends with a power of 0.
typedef struct {
    int factor;
    int power;
} bl_power;

// A member of the field of fractions. Its denominator stays factored.
typedef struct {
    bl_poly top;
    const bl_power *bottom;
} bl_exact;

typedef struct {
    // BL_OP_PARAMETER, BL_OP_PI, BL_OP_SQRT of a polynomial, another function of `argument`, or
    // BL_OP_U for what is being solved for.
    bl_op op;
    bl_exact argument;
    // For messages.
    const char *name;
    // Whether it depends on a parameter.
    bool varies;
    // 0 until it is known or assumed.
    int sign;
    // At the model's values, and the size that its rounding is relative to.
    long double value;
    long double size;
} bl_generator;

// Irreducible, with whole coefficients and a positive first one.
typedef struct {
    bl_poly poly;
    // If it holds square roots, poly * conjugates = norm, which holds none. Otherwise NULL.
    bl_poly conjugates;
    bl_poly norm;
    // The sign that the derivation has relied on, or 0.
    int sign;
} bl_factor;

typedef struct bl_owned_poly bl_owned_poly;
typedef struct bl_keys bl_keys;

typedef struct {
    bl_arena *arena;
    fmpq_mpoly_ctx_t context;
    bl_owned_poly *polys;
    int most_generators;
    int generator_count;
    bl_generator generators[BL_MAX_GENERATORS];
    struct {
        bl_factor *items;
        int count;
    } factors;
    bl_keys *keys;
    bl_exact zero;
    bl_exact one;
} bl_ring;

// `ring` starts as {0}. Release it even after a failure.
void bl_ring_start(bl_ring *ring, bl_arena *arena, int most_generators);
void bl_ring_release(bl_ring *ring);

// Returns its number.
int bl_add_generator(bl_ring *r, bl_generator generator);

// A zero to be set by FLINT and then passed through bl_poly_done, which checks its size.
fmpq_mpoly_struct *bl_poly_new(bl_ring *r);
bl_poly bl_poly_done(bl_ring *r, const fmpq_mpoly_struct *p);

bl_poly bl_poly_generator(bl_ring *r, int generator);
bl_poly bl_poly_scale(bl_ring *r, bl_poly a, long numerator, long denominator);
bl_poly bl_poly_add(bl_ring *r, bl_poly a, bl_poly b);
bl_poly bl_poly_mul(bl_ring *r, bl_poly a, bl_poly b);
// NULL unless b divides a.
bl_poly bl_poly_quotient(bl_ring *r, bl_poly a, bl_poly b);
bl_poly bl_poly_coefficient(bl_ring *r, bl_poly a, int generator, int degree);
bl_poly bl_poly_resultant(bl_ring *r, bl_poly a, bl_poly b, int generator);
bl_poly bl_poly_term(bl_ring *r, bl_poly a, int term);

static inline int bl_poly_length(bl_poly a) {
    return (int)a->zpoly->length;
}

static inline int bl_poly_degree(const bl_ring *r, bl_poly a, int generator) {
    return (int)fmpq_mpoly_degree_si(a, generator, r->context);
}

static inline bool bl_poly_is_number(const bl_ring *r, bl_poly a) {
    return fmpq_mpoly_is_fmpq(a, r->context);
}

static inline int bl_term_sign(bl_poly a, int term) {
    return fmpq_sgn(a->content) * fmpz_sgn(a->zpoly->coeffs + term);
}

// The generator that `a` is, or -1.
int bl_poly_as_generator(const bl_ring *r, bl_poly a);
bool bl_poly_varies(const bl_ring *r, bl_poly a);

// At the model's values: a value, and the sum of the sizes of its terms.
typedef struct {
    long double value;
    long double size;
} bl_estimate_at_values;

bl_estimate_at_values bl_poly_estimate(bl_ring *r, bl_poly a);
// Whether it is 0 at the model's values, but for their rounding.
bool bl_poly_vanishes(bl_ring *r, bl_poly a);

// For messages, so cut short if it is long.
const char *bl_poly_text(bl_ring *r, bl_poly a);

// a = number * the powers. It must not be 0.
const bl_power *bl_poly_factorise(bl_ring *r, bl_poly a, bl_poly *number);

#endif
