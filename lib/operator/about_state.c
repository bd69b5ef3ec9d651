#include "operator/about_state.h"

#include <string.h>

static blues_status_t add(bl_expansion *sum, bl_monomial monomial) {
    for (size_t i = 0; i < sum->count; i++) {
        bl_monomial *like = &sum->items[i];
        if (memcmp(like->powers, monomial.powers, sizeof monomial.powers) == 0) {
            like->coefficient = bl_dd_add(like->coefficient, monomial.coefficient);
            return BLUES_OK;
        }
    }
    BL_TRY(bl_reserve(&sum->items, &sum->capacity, sum->count + 1, sizeof *sum->items));
    sum->items[sum->count++] = monomial;
    return BLUES_OK;
}

blues_status_t bl_expand_about(const blues_operator_t *n, double state, int lowest_degree,
                               bl_expansion *out) {
    for (size_t i = 0; i < n->monomial_count; i++) {
        // The binomial theorem, from the highest power of w down.
        bl_monomial term = n->monomials[i];
        for (int taken = 1; term.coefficient.hi != 0 && bl_monomial_degree(&term) >= lowest_degree;
             taken++) {
            BL_TRY(add(out, term));
            const bl_dd grown = bl_dd_scale(bl_dd_scale(term.coefficient, state), term.powers[0]);
            term.coefficient = bl_dd_div(grown, bl_dd_of(taken));
            term.powers[0]--;
        }
    }
    return BLUES_OK;
}
