// The kind of operator that is a plain sum of monomials.
#include "operator/graph/vector.h"
#include "operator/kinds/kinds.h"

#include <stdlib.h>
#include <string.h>

static blues_status_t monomials_eval(void *op, size_t n, const double *z, const double *u,
                                     double *out) {
    (void)z;
    bl_run_monomials(op, -1, n, u, out);
    return BLUES_OK;
}

blues_status_t bl_monomials_jacobian(void *context, size_t n, const double *z, const double *u,
                                     double *out) {
    (void)z;
    const blues_operator_t *op = context;
    for (int j = 0; j <= op->order; j++) {
        bl_run_monomials(op, j, n, u, out + (size_t)j * n);
    }
    return BLUES_OK;
}

// An empty sum with room for `capacity` monomials in the same block.
static blues_operator_t *start_sum(size_t capacity) {
    blues_operator_t *op = bl_allocate(1, sizeof *op + capacity * sizeof(bl_monomial));
    if (op != NULL) {
        *op = (blues_operator_t){.references = 1,
                                 .autonomous = true,
                                 .is_polynomial = true,
                                 .monomials = (bl_monomial *)(op + 1),
                                 .vtable = {.size = sizeof op->vtable,
                                            .context = op,
                                            .eval = monomials_eval,
                                            .jacobian = bl_monomials_jacobian}};
    }
    return op;
}

static void add_monomials(blues_operator_t *op, bl_dd weight, size_t count,
                          const bl_monomial *monomials) {
    for (size_t m = 0; m < count; m++) {
        bl_monomial term = monomials[m];
        term.coefficient = bl_dd_mul(weight, term.coefficient);
        size_t like = 0;
        while (like < op->monomial_count &&
               memcmp(op->monomials[like].powers, term.powers, sizeof term.powers) != 0) {
            like++;
        }
        if (like < op->monomial_count) {
            term.coefficient = bl_cancelling_sum(op->monomials[like].coefficient, term.coefficient);
        } else {
            op->monomial_count++;
        }
        op->monomials[like] = term;
    }
}

static blues_status_t finish_sum(blues_operator_t *op, blues_operator_t **out) {
    size_t kept = 0;
    for (size_t m = 0; m < op->monomial_count; m++) {
        if (!isfinite(op->monomials[m].coefficient.hi)) {
            free(op);
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "a coefficient of the operator overflows; rescale the equation");
        }
        if (op->monomials[m].coefficient.hi != 0) {
            op->monomials[kept++] = op->monomials[m];
        }
    }
    op->monomial_count = kept;
    op->order = op->vtable.order = bl_monomials_order(kept, op->monomials);
    *out = op;
    return BLUES_OK;
}

blues_status_t bl_operator_from_monomials(size_t count, const bl_monomial *monomials,
                                          blues_operator_t **out) {
    *out = NULL;
    blues_operator_t *op = start_sum(count);
    if (op == NULL) {
        return bl_out_of_memory();
    }
    add_monomials(op, bl_dd_of(1), count, monomials);
    return finish_sum(op, out);
}

blues_status_t bl_operator_about(const blues_operator_t *n, double state, int lowest_degree,
                                 blues_operator_t **out) {
    size_t capacity = 0;
    for (size_t i = 0; i < n->monomial_count; i++) {
        capacity += (size_t)n->monomials[i].powers[0] + 1;
    }
    blues_operator_t *op = start_sum(capacity);
    if (op == NULL) {
        return bl_out_of_memory();
    }
    for (size_t i = 0; i < n->monomial_count; i++) {
        // The binomial theorem, from the highest power of w down.
        bl_monomial term = n->monomials[i];
        for (int taken = 1; term.powers[0] >= 0 && bl_monomial_degree(&term) >= lowest_degree;
             taken++) {
            add_monomials(op, bl_dd_of(1), 1, &term);
            const bl_dd grown = bl_dd_scale(bl_dd_scale(term.coefficient, state), term.powers[0]);
            term.coefficient = bl_dd_div(grown, bl_dd_of(taken));
            term.powers[0]--;
        }
    }
    return finish_sum(op, out);
}

bool bl_is_sum_of_monomials(const blues_operator_t *op) {
    return op->vtable.eval == monomials_eval;
}

blues_status_t bl_monomials_combine(bl_dd a_weight, const blues_operator_t *a, bl_dd b_weight,
                                    const blues_operator_t *b, bl_dd constant,
                                    blues_operator_t **out) {
    blues_operator_t *op = start_sum(a->monomial_count + (b ? b->monomial_count : 0) + 1);
    if (op == NULL) {
        return bl_out_of_memory();
    }
    add_monomials(op, a_weight, a->monomial_count, a->monomials);
    if (b != NULL) {
        add_monomials(op, b_weight, b->monomial_count, b->monomials);
    }
    add_monomials(op, constant, 1, &(bl_monomial){.coefficient = bl_dd_of(1)});
    return finish_sum(op, out);
}
