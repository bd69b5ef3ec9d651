// Sums of powers times exponentials and sines of x, with exact coefficients.
#ifndef BL_FORMULA_EXPR_EXPR_H
#define BL_FORMULA_EXPR_EXPR_H

#include "formula/exact/exact.h"

// An atom is a symbol that stays out of the field, as nothing is divided by it. Each kind counts
// from one of these.
enum {
    // A derivative of an unknown, by bl_jet_index.
    BL_ATOM_JET = 1,
    // A point mass at the left edge of the piece.
    BL_ATOM_DELTA = 1 << 12,
    // A value at a point, in a condition.
    BL_ATOM_POINT = 1 << 13,
    // A named coefficient.
    BL_ATOM_NAME = 1 << 20
};

// factor * atoms * x^power * exp(rate x + shift) * cos or sin(frequency x + phase), in keys.
typedef struct {
    int rate;
    int frequency;
    int power;
    int is_sine;
    int shift;
    int phase;
    // Sorted, with repeats, and ending in 0.
    const int *atoms;
    bl_exact factor;
} bl_addend;

// Immutable, sorted by the members above in turn, and with no two addends alike. {0} is 0.
typedef struct {
    bl_addend *items;
    int count;
} bl_expr;

// The constant, to be given other parts.
bl_addend bl_addend_of(bl_exact factor);
// Appends to a list that bl_expr_collect then makes an expression, in place.
void bl_expr_push(bl_ring *r, bl_expr *list, bl_addend addend);
void bl_expr_push_all(bl_ring *r, bl_expr *list, bl_expr addends);
bl_expr bl_expr_collect(bl_ring *r, bl_expr list);

bl_expr bl_expr_single(bl_ring *r, bl_addend addend);
bl_expr bl_expr_of(bl_ring *r, bl_exact constant);
bl_expr bl_expr_atom(bl_ring *r, int atom);
// constant + slope x
bl_expr bl_expr_line(bl_ring *r, bl_exact constant, bl_exact slope);

bl_expr bl_expr_add(bl_ring *r, bl_expr a, bl_expr b);
bl_expr bl_expr_sub(bl_ring *r, bl_expr a, bl_expr b);
bl_expr bl_expr_scale(bl_ring *r, bl_expr a, bl_exact factor);
bl_expr bl_expr_neg(bl_ring *r, bl_expr a);
bl_expr bl_expr_mul(bl_ring *r, bl_expr a, bl_expr b);

static inline bool bl_addend_varies(const bl_addend *a) {
    return a->rate != 0 || a->frequency != 0 || a->power != 0;
}

// Whether it is no more than its factor and its atoms.
static inline bool bl_addend_is_plain(const bl_addend *a) {
    return !bl_addend_varies(a) && a->shift == 0 && a->phase == 0;
}

int bl_addend_degree(const bl_addend *a);
// By all but their factors.
int bl_addend_compare(const void *a, const void *b);

// The factor of the plain addend with just this atom, or with none if `atom` is 0.
bl_exact bl_expr_coefficient(const bl_ring *r, bl_expr a, int atom);
// For an expression without x. Atoms count as 1.
bl_exact bl_expr_exact(bl_ring *r, bl_expr constant);

// calculus.c

bl_expr bl_expr_derivative(bl_ring *r, bl_expr f, int order);
// p(d/dx) f
bl_expr bl_expr_operate(bl_ring *r, bl_univariate p, bl_expr f);
// f(x + a), f(-x) and f(a).
bl_expr bl_expr_translate(bl_ring *r, bl_expr f, bl_exact a);
bl_expr bl_expr_mirror(bl_ring *r, bl_expr f);
bl_expr bl_expr_at(bl_ring *r, bl_expr f, bl_exact a);

// waves.c

// The real part of (re + i im) x^power exp((rate + i frequency) x), where re and im lack x.
typedef struct {
    int rate;
    int frequency;
    int power;
    bl_expr re;
    bl_expr im;
} bl_wave;

typedef struct {
    bl_wave *items;
    int count;
} bl_waves;

// In the order of the addends.
bl_waves bl_expr_waves(bl_ring *r, bl_expr f);
void bl_expr_push_wave(bl_ring *r, bl_expr *list, bl_wave wave);

// Expanded coefficients explode from one order to the next, so they can be given names instead.
typedef struct {
    bl_ring *ring;
    bool is_on;
    // Each name's definition, in earlier names.
    bl_expr *items;
    int count;
} bl_namer;

// These change nothing while the namer is off.
bl_expr bl_name_constant(bl_namer *namer, bl_expr constant);
bl_wave bl_name_wave(bl_namer *namer, bl_wave wave);
bl_expr bl_name_coefficients(bl_namer *namer, bl_expr f);

// substitute.c

// Puts jets[atom - BL_ATOM_JET] in place of each derivative of an unknown.
bl_expr bl_expr_substitute(bl_namer *namer, bl_expr polynomial, const bl_expr *jets);
// The derivatives of some functions up to their orders, laid out for bl_expr_substitute.
bl_expr *bl_expr_jets(bl_ring *r, int count, const int *orders, const bl_expr *functions);

// particular.c

// The solution of p(d/dx) y = f that has only the rates of f, and no part that p removes.
bl_expr bl_expr_particular(bl_namer *namer, bl_univariate p, bl_expr f);
bl_expr bl_expr_antiderivative(bl_namer *namer, bl_expr f);

#endif
