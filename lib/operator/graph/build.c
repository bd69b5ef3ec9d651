// Making nodes. Only rewritings that leave rounding as it was typed are used.
#include "operator/graph/graph.h"

#include <stdlib.h>

// Beyond this, repeated products lose more accuracy than pow.
enum { MAX_PRODUCT_POWER = 64 };

static bl_id make(bl_graph *graph, bl_op op, bl_id a, bl_id b, int index) {
    return bl_graph_intern(graph, &(bl_node){.op = op, .a = a, .b = b, .index = index});
}

static bool is_constant(const bl_graph *graph, bl_id id) {
    return graph->nodes[id].op == BL_OP_CONSTANT;
}

static bool equals(const bl_graph *graph, bl_id id, double value) {
    const bl_node *node = &graph->nodes[id];
    return node->op == BL_OP_CONSTANT && node->value.hi == value && node->value.lo == 0;
}

static bl_id make_constant(bl_graph *graph, bl_dd value) {
    return bl_graph_intern(
        graph, &(bl_node){.op = BL_OP_CONSTANT, .a = BL_NO_NODE, .b = BL_NO_NODE, .value = value});
}

bl_id bl_graph_constant(bl_graph *graph, bl_dd value) {
    // Most constants of a derivative are these. The first takes in -0.
    if (graph->status == BLUES_OK && value.lo == 0 && (value.hi == 0 || value.hi == 1)) {
        return value.hi == 0 ? BL_ZERO_NODE : BL_ONE_NODE;
    }
    if (graph->status == BLUES_OK && !isfinite(value.hi + value.lo)) {
        graph->status = BL_FAIL(BLUES_ERROR_NOT_FINITE,
                                "a constant in the expression is undefined or overflows; check the "
                                "parameters, or rescale the equation");
    }
    return make_constant(graph, value);
}

bl_id bl_graph_number(bl_graph *graph, double value) {
    return bl_graph_constant(graph, bl_dd_of(value));
}

blues_status_t bl_graph_start(bl_graph *graph) {
    *graph = (bl_graph){.status = BLUES_OK};
    make_constant(graph, bl_dd_of(0));
    make_constant(graph, bl_dd_of(1));
    return graph->status;
}

bl_id bl_graph_leaf(bl_graph *graph, bl_op op, int index) {
    return make(graph, op, BL_NO_NODE, BL_NO_NODE, index);
}

bl_id bl_graph_variable(bl_graph *graph, int variable) {
    return variable == BL_VARIABLE_Z ? bl_graph_leaf(graph, BL_OP_Z, 0)
                                     : bl_graph_leaf(graph, BL_OP_U, variable);
}

bl_id bl_graph_given(bl_graph *graph, int index, const blues_function_t *function, bl_id a) {
    if (function != NULL && is_constant(graph, a)) {
        return bl_graph_number(graph, bl_given_apply(function, index, graph->nodes[a].value.hi));
    }
    return bl_graph_intern(
        graph,
        &(bl_node){
            .op = BL_OP_GIVEN, .a = a, .b = BL_NO_NODE, .index = index, .function = function});
}

bl_id bl_graph_call(bl_graph *graph, bl_op op, const blues_operator_t *callee, int index) {
    return bl_graph_intern(
        graph,
        &(bl_node){.op = op, .a = BL_NO_NODE, .b = BL_NO_NODE, .index = index, .callee = callee});
}

static bl_dd fold_unary(bl_op op, bl_dd a) {
    if (op == BL_OP_NEG || op == BL_OP_ABS) {
        return op == BL_OP_NEG || a.hi < 0 ? bl_dd_neg(a) : a;
    }
    return op == BL_OP_SQRT ? bl_dd_sqrt(a) : bl_dd_of(bl_op_apply(op, a.hi, 0, 0));
}

bl_id bl_graph_unary(bl_graph *graph, bl_op op, bl_id a) {
    const bl_node *operand = &graph->nodes[a];
    if (operand->op == BL_OP_CONSTANT && op < BL_OP_STORE) {
        return bl_graph_constant(graph, fold_unary(op, operand->value));
    }
    if (op == BL_OP_NEG && operand->op == BL_OP_NEG) {
        return operand->a;
    }
    return make(graph, op, a, BL_NO_NODE, 0);
}

bl_id bl_graph_power(bl_graph *graph, bl_id a, int exponent) {
    if (exponent == 0 || exponent == 1) {
        return exponent == 0 ? BL_ONE_NODE : a;
    }
    if (!is_constant(graph, a)) {
        return make(graph, BL_OP_POWI, a, BL_NO_NODE, exponent);
    }
    const bl_dd value = graph->nodes[a].value;
    const bl_dd base = exponent < 0 ? bl_dd_div(bl_dd_of(1), value) : value;
    bl_dd result = base;
    for (int i = 1; i < abs(exponent); i++) {
        result = bl_dd_mul(result, base);
    }
    return bl_graph_constant(graph, result);
}

static bl_id sum(bl_graph *graph, bool subtract, bl_id a, bl_id b) {
    if (is_constant(graph, a) && is_constant(graph, b)) {
        const bl_dd second = graph->nodes[b].value;
        return bl_graph_constant(
            graph, bl_cancelling_sum(graph->nodes[a].value, subtract ? bl_dd_neg(second) : second));
    }
    if (graph->nodes[b].op == BL_OP_NEG) {
        b = graph->nodes[b].a;
        subtract = !subtract;
    }
    if (b == BL_ZERO_NODE) {
        return a;
    }
    if (a == BL_ZERO_NODE) {
        return subtract ? bl_graph_unary(graph, BL_OP_NEG, b) : b;
    }
    if (!subtract && graph->nodes[a].op == BL_OP_NEG) {
        const bl_id negated = graph->nodes[a].a;
        a = b;
        b = negated;
        subtract = true;
    }
    if (subtract) {
        return a == b ? BL_ZERO_NODE : make(graph, BL_OP_SUB, a, b, 0);
    }
    return make(graph, BL_OP_ADD, a < b ? a : b, a < b ? b : a, 0);
}

static bl_id product(bl_graph *graph, bl_id a, bl_id b) {
    if (is_constant(graph, a) && is_constant(graph, b)) {
        return bl_graph_constant(graph, bl_dd_mul(graph->nodes[a].value, graph->nodes[b].value));
    }
    if (a == b) {
        return bl_graph_power(graph, a, 2);
    }
    const bool swap = is_constant(graph, b) || (!is_constant(graph, a) && b < a);
    const bl_id first = swap ? b : a;
    const bl_id second = swap ? a : b;
    if (first == BL_ZERO_NODE || first == BL_ONE_NODE) {
        return first == BL_ZERO_NODE ? BL_ZERO_NODE : second;
    }
    return equals(graph, first, -1) ? bl_graph_unary(graph, BL_OP_NEG, second)
                                    : make(graph, BL_OP_MUL, first, second, 0);
}

static bl_id quotient(bl_graph *graph, bl_id a, bl_id b) {
    if (b == BL_ZERO_NODE || (is_constant(graph, a) && is_constant(graph, b))) {
        return bl_graph_constant(graph, bl_dd_div(graph->nodes[a].value, graph->nodes[b].value));
    }
    return a == BL_ZERO_NODE || b == BL_ONE_NODE ? a : make(graph, BL_OP_DIV, a, b, 0);
}

static bl_id power(bl_graph *graph, bl_id a, bl_id b) {
    const double exponent = graph->nodes[b].value.hi;
    if (!is_constant(graph, b)) {
        return make(graph, BL_OP_POW, a, b, 0);
    }
    if (fabs(exponent) <= MAX_PRODUCT_POWER && exponent == floor(exponent)) {
        return bl_graph_power(graph, a, (int)exponent);
    }
    if (exponent == 0.5) {
        return bl_graph_unary(graph, BL_OP_SQRT, a);
    }
    return is_constant(graph, a) ? bl_graph_number(graph, pow(graph->nodes[a].value.hi, exponent))
                                 : make(graph, BL_OP_POW, a, b, 0);
}

static bl_id extreme(bl_graph *graph, bl_op op, bl_id a, bl_id b) {
    if (is_constant(graph, a) && is_constant(graph, b)) {
        const bool is_less = bl_dd_sub(graph->nodes[a].value, graph->nodes[b].value).hi < 0;
        return is_less == (op == BL_OP_MIN) ? a : b;
    }
    return a == b ? a : make(graph, op, a, b, 0);
}

bl_id bl_graph_binary(bl_graph *graph, bl_op op, bl_id a, bl_id b) {
    switch (op) {
    case BL_OP_MUL:
        return product(graph, a, b);
    case BL_OP_DIV:
        return quotient(graph, a, b);
    case BL_OP_POW:
        return power(graph, a, b);
    case BL_OP_MIN:
    case BL_OP_MAX:
        return extreme(graph, op, a, b);
    case BL_OP_AT:
        return make(graph, op, a, b, 0);
    default:
        return sum(graph, op == BL_OP_SUB, a, b);
    }
}

bl_id bl_graph_polynomial(bl_graph *graph, size_t count, const bl_monomial *monomials) {
    bl_id total = BL_ZERO_NODE;
    for (size_t m = 0; m < count; m++) {
        bl_id term = bl_graph_constant(graph, monomials[m].coefficient);
        for (int j = 0; j <= BL_MAX_ORDER; j++) {
            const bl_id variable = bl_graph_variable(graph, j);
            term = product(graph, term, bl_graph_power(graph, variable, monomials[m].powers[j]));
        }
        total = sum(graph, false, total, term);
    }
    return total;
}

bl_id bl_graph_copy_node(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    (void)context;
    if (a == BL_NO_NODE) {
        return bl_graph_intern(graph, node);
    }
    if (node->op == BL_OP_POWI) {
        return bl_graph_power(graph, a, node->index);
    }
    if (node->op == BL_OP_GIVEN) {
        return bl_graph_given(graph, node->index, node->function, a);
    }
    if (node->op == BL_OP_DELTA) {
        return make(graph, node->op, a, BL_NO_NODE, node->index);
    }
    return b == BL_NO_NODE ? bl_graph_unary(graph, node->op, a)
                           : bl_graph_binary(graph, node->op, a, b);
}
