// What the kinds of operator share: sums of monomials, expressions, and the caller's own.
#ifndef BL_OPERATOR_KINDS_KINDS_H
#define BL_OPERATOR_KINDS_KINDS_H

#include "operator/features/features.h"
#include "operator/graph/program.h"
#include "operator/operator.h"

struct bl_expression {
    // Holds each callee.
    bl_graph graph;
    bl_id root;
    bl_program value;
    bl_program jacobian;
    bl_monomial *monomials;
    bl_watches watches;
    // Whether neither a slope nor a jump depends on u.
    bool is_linear;
};

// Whether an operator is of that kind, and bl_operator_combine for those that are.
bool bl_is_sum_of_monomials(const blues_operator_t *op);
blues_status_t bl_monomials_combine(bl_dd a_weight, const blues_operator_t *a, bl_dd b_weight,
                                    const blues_operator_t *b, bl_dd constant,
                                    blues_operator_t **out);

// A vtable's Jacobian from the monomials of the operator in `context`.
blues_status_t bl_monomials_jacobian(void *context, size_t n, const double *z, const double *u,
                                     double *out);

// The operator that evaluates `root` as it is written. Passes on a failure of the graph.
blues_status_t bl_operator_from_graph(bl_graph *graph, bl_id root, blues_operator_t **out);

// Adds `op` to a graph, which borrows its callbacks.
bl_id bl_graph_operator(bl_graph *graph, const blues_operator_t *op);

enum { BL_DIFFERENCE_BATCH = 24, BL_DIFFERENCE_STENCIL = 6 };

// The Jacobian of `vtable->eval` by finite differences. Each call is for the stencils of at most
// one batch of points, and the first for a batch depends on those points alone.
blues_status_t bl_difference_jacobian(const blues_operator_vtable_t *vtable, size_t n,
                                      const double *z, const double *u, double *out);

// The polynomial of `vtable->degree` that `vtable->eval` computes. The caller frees `*monomials`,
// even on failure.
blues_status_t bl_probe_polynomial(const blues_operator_vtable_t *vtable, size_t *count,
                                   bl_monomial **monomials);

#endif
