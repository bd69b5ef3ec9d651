// The kind of operator that runs a compiled expression: text, and anything composed.
#include "operator/kinds/kinds.h"

#include <stdlib.h>

static blues_status_t expression_eval(void *context, size_t n, const double *z, const double *u,
                                      double *out) {
    return bl_program_run(&((struct bl_expression *)context)->value, n, z, u, out);
}

static blues_status_t expression_jacobian(void *context, size_t n, const double *z, const double *u,
                                          double *out) {
    return bl_program_run(&((struct bl_expression *)context)->jacobian, n, z, u, out);
}

static void expression_destroy(void *context) {
    struct bl_expression *expression = context;
    for (size_t i = 0; i < expression->graph.count; i++) {
        union {
            const blues_operator_t *borrowed;
            blues_operator_t *held;
        } callee = {expression->graph.nodes[i].callee};
        blues_operator_free(callee.held);
    }
    bl_graph_release(&expression->graph);
    free(expression->value.instructions);
    free(expression->jacobian.instructions);
    free(expression->monomials);
    bl_watches_release(&expression->watches);
    free(expression);
}

// The highest derivative that `root` can jump with or has a nonzero slope in.
static blues_status_t find_order(bl_graph *graph, bl_id root, int *order) {
    for (*order = BL_MAX_ORDER; *order > 0; --*order) {
        if (graph->nodes[root].jumps & (1U << *order)) {
            break;
        }
        const bl_id slope = bl_graph_differentiate(graph, root, *order);
        BL_TRY(graph->status);
        if (slope == BL_ZERO_NODE) {
            continue;
        }
        size_t count = 0;
        bl_monomial *monomials = NULL;
        BL_TRY(bl_graph_expand(graph, slope, &count, &monomials));
        const bool cancels = monomials != NULL && count == 0;
        free(monomials);
        if (!cancels) {
            break;
        }
    }
    return BLUES_OK;
}

// Derivatives that cancel are not among the inputs, so they are set to 0.
static bl_id copy_up_to_order(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *order) {
    if (node->op == BL_OP_U && node->index > *(int *)order) {
        return BL_ZERO_NODE;
    }
    return bl_graph_copy_node(graph, node, a, b, NULL);
}

static bool reads_u(const bl_program *program) {
    bool found = false;
    for (size_t i = 0; i < program->count; i++) {
        found = found || program->instructions[i].op == BL_OP_U;
    }
    return found;
}

static blues_status_t compile(bl_graph *from, bl_id root, struct bl_expression *expression,
                              blues_operator_t *op) {
    BL_TRY(bl_graph_expand(from, root, &op->monomial_count, &expression->monomials));
    op->monomials = expression->monomials;
    op->is_polynomial = op->monomials != NULL;
    if (op->is_polynomial) {
        op->order = bl_monomials_order(op->monomial_count, op->monomials);
    } else {
        BL_TRY(find_order(from, root, &op->order));
    }
    op->vtable.order = op->order;

    bl_graph *own = &expression->graph;
    BL_TRY(bl_graph_start(own));
    expression->root = bl_graph_import(own, from, root, copy_up_to_order, &op->order);
    for (size_t i = 0; i < own->count; i++) {
        const blues_operator_t *callee = bl_retain(own->nodes[i].callee);
        op->has_differences |= callee != NULL && callee->has_differences;
    }
    op->autonomous = (own->nodes[expression->root].uses & BL_USES_Z) == 0;
    op->has_callback = (own->nodes[expression->root].uses & BL_USES_CALLBACK) != 0;
    BL_TRY(bl_program_compile(own, 1, &expression->root, op->order, &expression->value));
    BL_TRY(bl_program_compile_jacobian(own, expression->root, op->order, &expression->jacobian));
    expression->is_linear = !op->has_callback && !reads_u(&expression->jacobian) &&
                            (own->nodes[expression->root].jumps & BL_USES_U) == 0;
    return op->autonomous ? BLUES_OK
                          : bl_watches_collect(own, expression->root, &expression->watches);
}

blues_status_t bl_operator_from_graph(bl_graph *graph, bl_id root, blues_operator_t **out) {
    BL_TRY(graph->status);
    blues_operator_t *op = bl_allocate(1, sizeof *op);
    struct bl_expression *expression = calloc(1, sizeof *expression);
    if (op == NULL || expression == NULL) {
        free(op);
        free(expression);
        return bl_out_of_memory();
    }
    *op = (blues_operator_t){.references = 1,
                             .expression = expression,
                             .vtable = {.size = sizeof op->vtable,
                                        .context = expression,
                                        .destroy = expression_destroy,
                                        .eval = expression_eval,
                                        .jacobian = expression_jacobian}};
    const blues_status_t status = compile(graph, root, expression, op);
    if (status == BLUES_OK) {
        *out = op;
    } else {
        blues_operator_free(op);
    }
    return status;
}

bl_id bl_graph_operator(bl_graph *graph, const blues_operator_t *op) {
    if (op->expression != NULL) {
        return bl_graph_import(graph, &op->expression->graph, op->expression->root,
                               bl_graph_copy_node, NULL);
    }
    return op->has_callback ? bl_graph_call(graph, BL_OP_CALL, op, 0)
                            : bl_graph_polynomial(graph, op->monomial_count, op->monomials);
}
