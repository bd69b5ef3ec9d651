// The closed form on one piece: a sum of powers times exponentials.
#ifndef BL_FUNCTION_TERMS_H
#define BL_FUNCTION_TERMS_H

#include "core/dd.h"
#include "core/roots.h"
#include <blues/status.h>
#include <stdbool.h>
#include <stddef.h>

// Re(coefficient x^power exp(rate x)), with x = z - anchor. Build with designated initialisers.
typedef struct {
    bl_cdd coefficient;
    bl_cdd rate;
    double anchor;
    int power;
} bl_term;

// A growing list; start from {0} and free(items).
typedef struct {
    bl_term *items;
    size_t count;
    size_t capacity;
} bl_terms;

// The operator leading (d/dz - rates[0]) ... (d/dz - rates[order - 1]), for an order of 0 or more.
// A complex rate is followed by its conjugate.
typedef struct {
    int order;
    bl_dd leading;
    bl_cdd rates[BL_MAX_ORDER];
} bl_factored;

blues_status_t bl_terms_push(bl_terms *terms, bl_term term);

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
