// A polynomial operator written in powers of w = u - state.
#ifndef BL_OPERATOR_ABOUT_STATE_H
#define BL_OPERATOR_ABOUT_STATE_H

#include "operator/operator.h"

// Distinct monomials in w; start from {0} and free(items).
typedef struct {
    bl_monomial *items;
    size_t count;
    size_t capacity;
} bl_expansion;

// Sets `out` to the terms of N (state + w) whose degree is at least `lowest_degree`.
blues_status_t bl_expand_about(const blues_operator_t *n, double state, int lowest_degree,
                               bl_expansion *out);

#endif
