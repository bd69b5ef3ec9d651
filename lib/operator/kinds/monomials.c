// The kind of operator that is a plain sum of monomials.
#include "operator/graph/vector.h"
#include "operator/kinds/kinds.h"

#include <stdlib.h>
#include <string.h>

int bl_monomials_order(size_t count, const bl_monomial *monomials) {
    int order = 0;
    for (size_t m = 0; m < count; m++) {
        for (int j = order + 1; j <= BL_MAX_ORDER; j++) {
            order = monomials[m].powers[j] > 0 ? j : order;
        }
    }
    return order;
}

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

static bool is_plain_sum(const blues_operator_t *op) {
    return op == NULL || op->vtable.eval == monomials_eval;
}

static bl_id add_weighted(bl_graph *graph, bl_id sum, bl_dd weight, const blues_operator_t *op) {
    if (op == NULL) {
        return sum;
    }
    const bl_id factor = bl_graph_constant(graph, weight);
    const bl_id term = bl_graph_binary(graph, BL_OP_MUL, factor, bl_graph_operator(graph, op));
    return bl_graph_binary(graph, BL_OP_ADD, sum, term);
}

static blues_status_t combine_as_written(bl_dd a_weight, const blues_operator_t *a, bl_dd b_weight,
                                         const blues_operator_t *b, bl_dd constant,
                                         blues_operator_t **out) {
    bl_graph graph;
    bl_id sum = BL_ZERO_NODE;
    if (bl_graph_start(&graph) == BLUES_OK) {
        sum = add_weighted(&graph, bl_graph_constant(&graph, constant), a_weight, a);
        sum = add_weighted(&graph, sum, b_weight, b);
    }
    const blues_status_t status = bl_operator_from_graph(&graph, sum, out);
    bl_graph_release(&graph);
    return status;
}

blues_status_t bl_operator_combine(bl_dd a_weight, const blues_operator_t *a, bl_dd b_weight,
                                   const blues_operator_t *b, bl_dd constant,
                                   blues_operator_t **out) {
    *out = NULL;
    if (!is_plain_sum(a) || !is_plain_sum(b)) {
        return combine_as_written(a_weight, a, b_weight, b, constant, out);
    }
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
