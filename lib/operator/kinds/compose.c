// Building operators from others.
#include "operator/kinds/kinds.h"

blues_status_t blues_operator_identity(blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    return bl_operator_from_monomials(1, &(bl_monomial){bl_dd_of(1), {1}}, out);
}

blues_status_t blues_operator_constant(double value, blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(bl_require_finite("the constant", value));
    return bl_operator_from_monomials(1, &(bl_monomial){.coefficient = bl_dd_of(value)}, out);
}

static bl_id add_weighted(bl_graph *graph, bl_id sum, bl_dd weight, const blues_operator_t *op) {
    if (op == NULL) {
        return sum;
    }
    const bl_id factor = bl_graph_constant(graph, weight);
    const bl_id term = bl_graph_binary(graph, BL_OP_MUL, factor, bl_graph_operator(graph, op));
    return bl_graph_binary(graph, BL_OP_ADD, sum, term);
}

blues_status_t bl_operator_combine(bl_dd a_weight, const blues_operator_t *a, bl_dd b_weight,
                                   const blues_operator_t *b, bl_dd constant,
                                   blues_operator_t **out) {
    *out = NULL;
    if (bl_is_sum_of_monomials(a) && (b == NULL || bl_is_sum_of_monomials(b))) {
        return bl_monomials_combine(a_weight, a, b_weight, b, constant, out);
    }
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

blues_status_t blues_operator_scale(const blues_operator_t *op, double factor,
                                    blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(op);
    BL_TRY(bl_require_finite("the factor", factor));
    return bl_operator_combine(bl_dd_of(factor), op, bl_dd_of(0), NULL, bl_dd_of(0), out);
}

blues_status_t blues_operator_sum(const blues_operator_t *first, const blues_operator_t *second,
                                  blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(first);
    BL_REQUIRE(second);
    return bl_operator_combine(bl_dd_of(1), first, bl_dd_of(1), second, bl_dd_of(0), out);
}

blues_status_t blues_operator_product(const blues_operator_t *first, const blues_operator_t *second,
                                      blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(first);
    BL_REQUIRE(second);
    bl_graph graph;
    bl_id product = BL_ZERO_NODE;
    if (bl_graph_start(&graph) == BLUES_OK) {
        const bl_id factor = bl_graph_operator(&graph, first);
        product = bl_graph_binary(&graph, BL_OP_MUL, factor, bl_graph_operator(&graph, second));
    }
    const blues_status_t status = bl_operator_from_graph(&graph, product, out);
    bl_graph_release(&graph);
    return status;
}

// A callback can be differentiated only through its monomials.
static bl_id copy_without_callbacks(bl_graph *graph, const bl_node *node, bl_id a, bl_id b,
                                    void *context) {
    if (node->callee == NULL || !node->callee->is_polynomial) {
        return bl_graph_copy_node(graph, node, a, b, context);
    }
    return bl_graph_polynomial(graph, node->callee->monomial_count, node->callee->monomials);
}

static bl_id differentiable_form(bl_graph *graph, const blues_operator_t *op) {
    if (op->has_callback && op->is_polynomial) {
        return bl_graph_polynomial(graph, op->monomial_count, op->monomials);
    }
    if (op->expression == NULL) {
        return bl_graph_operator(graph, op);
    }
    return bl_graph_import(graph, &op->expression->graph, op->expression->root,
                           copy_without_callbacks, NULL);
}

static blues_status_t differentiate(bl_graph *graph, const blues_operator_t *op, int order,
                                    blues_operator_t **out) {
    BL_TRY(bl_graph_start(graph));
    bl_id root = differentiable_form(graph, op);
    for (int taken = 0; taken < order; taken++) {
        if (graph->nodes[root].uses & BL_USES_CALLBACK) {
            return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                           "a callback cannot be differentiated by z unless it is a polynomial; "
                           "set the vtable's degree, or give the derivative itself");
        }
        if (graph->nodes[root].jumps != 0) {
            return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                           "derivative %d of the operator would differentiate a jump; smooth the "
                           "step, sign or abs, for instance with tanh",
                           taken + 1);
        }
        if (graph->nodes[root].uses & (1U << BL_MAX_ORDER)) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT, "the operator as written holds u'''', so its "
                                                 "derivative would pass the fourth; simplify it");
        }
        root = bl_graph_differentiate(graph, root, BL_VARIABLE_Z);
    }
    return bl_operator_from_graph(graph, root, out);
}

blues_status_t blues_operator_derivative(const blues_operator_t *op, int order,
                                         blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(op);
    if (order < 0 || order > BL_MAX_ORDER - op->order) {
        return BL_FAIL(
            BLUES_ERROR_ARGUMENT,
            "the derivative's order is %d; give 0 to %d, since the operator has order %d "
            "and derivatives stop at the fourth",
            order, BL_MAX_ORDER - op->order, op->order);
    }
    if (order == 0) {
        *out = bl_retain(op);
        return BLUES_OK;
    }
    bl_graph graph;
    const blues_status_t status = differentiate(&graph, op, order, out);
    bl_graph_release(&graph);
    return status;
}
