// The closed form on one piece: a sum of powers times exponentials.
#ifndef BL_FUNCTION_TERMS_TERMS_H
#define BL_FUNCTION_TERMS_TERMS_H

#include "core/dd.h"
#include "core/roots.h"
#include <blues/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

// Re(coefficient x^power exp(rate x)), with x = z - anchor. Build with designated initialisers.
typedef struct {
    bl_cdd coefficient;
    bl_cdd rate;
    double anchor;
    int power;
    // The rest is private, and 0 in a new term.
    bool cancelled;
    bool negligible;
    // Bounds the coefficient's relative error, beyond its last rounding.
    double noise;
} bl_term;

static inline bool bl_term_is_constant(const bl_term *term) {
    return term->power == 0 && bl_cdd_magnitude(term->rate) == 0;
}

// A range of z, whose ends may be infinite.
typedef struct {
    double left;
    double right;
} bl_span;

// A growing list; start from {0} and free(items).
typedef struct {
    bl_term *items;
    size_t count;
    size_t capacity;
    // Where a bl_scratch keeps its first items.
    const bl_term *borrowed;
} bl_terms;

// A list that allocates only once it is long. It must not be moved.
typedef struct {
    bl_terms list;
    bl_term storage[16];
} bl_scratch;

// The empty list, which ends with bl_terms_release.
static inline bl_terms *bl_scratch_start(bl_scratch *scratch) {
    scratch->list = (bl_terms){.items = scratch->storage,
                               .capacity = sizeof scratch->storage / sizeof scratch->storage[0],
                               .borrowed = scratch->storage};
    return &scratch->list;
}

static inline void bl_terms_release(bl_terms *terms) {
    if (terms->items != terms->borrowed) {
        free(terms->items);
    }
}

// The operator leading (d/dz - rates[0]) ... (d/dz - rates[order - 1]), for an order of 0 or more.
// A complex rate is followed by its conjugate.
typedef struct {
    int order;
    bl_dd leading;
    bl_cdd rates[BL_MAX_ORDER];
} bl_factored;

// The longest length on which a mode changes, or 1 if all are constant.
double bl_mode_length(const bl_factored *modes);

blues_status_t bl_terms_push(bl_terms *terms, bl_term term);
blues_status_t bl_terms_append(bl_terms *terms, size_t count, const bl_term *more);

// Sets jet[0..order] to the value and derivatives at the finite point z.
void bl_terms_jet(size_t count, const bl_term *terms, double z, int order, bl_dd *jet);

// Appends the response of `op` to `forcing` that has no free mode. No rate of the forcing may be
// one of the operator's.
blues_status_t bl_terms_respond(const bl_factored *op, size_t count, const bl_term *forcing,
                                bl_terms *out);

// Appends the solution of op u = forcing between `from` and `to`, which may be infinite and on
// either side, that has the value and derivatives jet[0..order - 1] at `from`.
blues_status_t bl_terms_solve(const bl_factored *op, size_t count, const bl_term *forcing,
                              double from, double to, const bl_dd *jet, bl_terms *out);

#endif
