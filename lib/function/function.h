// The function handle: pieces that each hold closed-form terms or a Chebyshev series.
#ifndef BL_FUNCTION_FUNCTION_H
#define BL_FUNCTION_FUNCTION_H

#include "core/memory.h"
#include "function/series/series.h"
#include <blues/function.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { BL_LEFT, BL_RIGHT } bl_side;

// The terms of one rate, in doubles and regrouped so that they do not cancel: what is evaluated and
// printed. With x = z - anchor, it is exp(rate x) (C(x) cos(frequency x) + S(x) sin(frequency x)).
// C's `length` coefficients start at `first` in the function's numbers, lowest power first, and
// S's follow if the frequency is not 0.
typedef struct {
    double anchor;
    double rate;
    double frequency;
    size_t first;
    size_t length;
} bl_mode;

// An infinite piece is always closed. A closed piece with no terms is 0.
typedef struct {
    bool closed;
    // Closed: a range of `modes`. Otherwise a range of `numbers`: the coefficients of T0, T1, ...
    // on the piece, at most BL_MAX_SERIES_LENGTH.
    uint32_t first;
    uint32_t count;
    // Closed: the same sum to full precision, as a range of `terms`, for the algebra.
    uint32_t first_term;
    uint32_t term_count;
} bl_piece;

// How far the Chebyshev pieces can be differentiated. Up to `order`, each derivative magnifies
// their error by at most `rate`, however thin the piece; a fit to values has order 0.
typedef struct {
    int order;
    double rate;
} bl_smoothness;

enum { BL_FUNCTION_ARRAYS = 5 };

// Made by the builder. Short arrays follow it in the same allocation.
struct blues_function {
    bl_references references;
    blues_form_t form;
    // As blues_function_error_estimate.
    double error;
    size_t piece_count;
    // piece_count + 1 increasing edges; the outer two may be infinite.
    double *edges;
    bl_piece *pieces;
    bl_mode *modes;
    bl_term *terms;
    double *numbers;
    // Those of the arrays that are allocations of their own; then NULL.
    void *blocks[BL_FUNCTION_ARRAYS];
    // Roughly max |f|, leaving out what grows without bound.
    double size;
    bl_smoothness smoothness;
    // A function of a model has the user's words for printing, and shares the arrays of its
    // `owner`. In any other all three are NULL, and so is the name of an expression.
    const char *name;
    const char *variable;
    blues_function_t *owner;
};

// f with these words, of which `name` may be NULL.
blues_status_t bl_function_named(const blues_function_t *f, const char *name, const char *variable,
                                 blues_function_t **out);

// The piece that holds z: at an inner edge, the one on the right.
size_t bl_function_find(const blues_function_t *f, double z);

static inline size_t bl_end_piece(const blues_function_t *f, bl_side side) {
    return side == BL_LEFT ? 0 : f->piece_count - 1;
}

// Its error as a share of its own size, however small that is.
static inline double bl_function_relative_error(const blues_function_t *f) {
    return f->size > 0 && f->size < 1 ? fmin(f->error / f->size, 1) : f->error;
}

// A cheap upper bound on |f| over a piece, within a small factor unless terms cancel.
double bl_piece_bound(const blues_function_t *f, size_t piece);

// The terms at an infinite end, only to be read; none at a finite one.
bl_terms bl_end_terms(const blues_function_t *f, bl_side side);

// The constant among them.
bl_dd bl_end_constant(const blues_function_t *f, bl_side side);

// The slowest exponential rate at which f decays towards an end: INFINITY if it is 0 there or the
// end is finite, and 0 or less if it does not decay.
double bl_function_decay(const blues_function_t *f, bl_side side);

// The limit of a derivative at an infinite end: possibly infinite, and NAN if there is none.
double bl_function_limit(const blues_function_t *f, int derivative, bl_side side);

// Sets jet[0..order] to the value and derivatives of a piece at the finite point z, edges included.
// If `noise` is not NULL, noise[j] bounds the rounding and fitting error of jet[j].
void bl_piece_jet(const blues_function_t *f, size_t piece, double z, int order, bl_dd *jet,
                  double *noise);

// The same for the limits of f as z is approached from `side`.
void bl_jet_beside(const blues_function_t *f, double z, bl_side side, int order, bl_dd *jet);

#endif
