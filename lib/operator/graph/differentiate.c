// Exact derivatives, by the chain rule.
#include "operator/graph/graph.h"

#include <stdlib.h>

static const double TWO_OVER_ROOT_PI = 1.1283791670955126;

static bl_id times(bl_graph *graph, bl_id a, bl_id b) {
    return bl_graph_binary(graph, BL_OP_MUL, a, b);
}

static bl_id over(bl_graph *graph, double numerator, bl_id b) {
    return bl_graph_binary(graph, BL_OP_DIV, bl_graph_number(graph, numerator), b);
}

static bl_id one_plus_square(bl_graph *graph, bl_id a) {
    return bl_graph_binary(graph, BL_OP_ADD, BL_ONE_NODE, bl_graph_power(graph, a, 2));
}

// As a product, which stays accurate near 1 and -1.
static bl_id one_minus_square(bl_graph *graph, bl_id a) {
    const bl_id below = bl_graph_binary(graph, BL_OP_SUB, BL_ONE_NODE, a);
    return times(graph, below, bl_graph_binary(graph, BL_OP_ADD, BL_ONE_NODE, a));
}

static bl_id over_root(bl_graph *graph, double numerator, bl_id b) {
    return over(graph, numerator, bl_graph_unary(graph, BL_OP_SQRT, b));
}

static bl_id gaussian(bl_graph *graph, double height, bl_id a) {
    const bl_id exponent = bl_graph_unary(graph, BL_OP_NEG, bl_graph_power(graph, a, 2));
    const bl_id shape = bl_graph_unary(graph, BL_OP_EXP, exponent);
    return times(graph, bl_graph_number(graph, height), shape);
}

static bl_id function_slope(bl_graph *graph, bl_id id, bl_op op, bl_id a) {
    switch (op) {
    case BL_OP_ABS:
        return bl_graph_unary(graph, BL_OP_SIGN, a);
    case BL_OP_SQRT:
        return over(graph, 0.5, id);
    case BL_OP_EXP:
        return id;
    case BL_OP_LOG:
        return over(graph, 1, a);
    case BL_OP_SIN:
        return bl_graph_unary(graph, BL_OP_COS, a);
    case BL_OP_COS:
        return bl_graph_unary(graph, BL_OP_NEG, bl_graph_unary(graph, BL_OP_SIN, a));
    case BL_OP_TAN:
        return one_plus_square(graph, id);
    case BL_OP_ASIN:
    case BL_OP_ACOS:
        return over_root(graph, op == BL_OP_ASIN ? 1 : -1, one_minus_square(graph, a));
    case BL_OP_ATAN:
        return over(graph, 1, one_plus_square(graph, a));
    case BL_OP_SINH:
        return bl_graph_unary(graph, BL_OP_COSH, a);
    case BL_OP_COSH:
        return bl_graph_unary(graph, BL_OP_SINH, a);
    case BL_OP_TANH:
        return bl_graph_power(graph, bl_graph_unary(graph, BL_OP_COSH, a), -2);
    case BL_OP_ASINH:
        return over_root(graph, 1, one_plus_square(graph, a));
    case BL_OP_ACOSH:
        return over_root(graph, 1, bl_graph_unary(graph, BL_OP_NEG, one_minus_square(graph, a)));
    case BL_OP_ATANH:
        return over(graph, 1, one_minus_square(graph, a));
    case BL_OP_ERF:
    case BL_OP_ERFC:
        return gaussian(graph, op == BL_OP_ERF ? TWO_OVER_ROOT_PI : -TWO_OVER_ROOT_PI, a);
    default:
        return BL_ZERO_NODE;
    }
}

bl_id bl_graph_slope(bl_graph *graph, bl_id id, bool by_second) {
    const bl_node node = graph->nodes[id];
    switch (node.op) {
    case BL_OP_ADD:
        return BL_ONE_NODE;
    case BL_OP_SUB:
    case BL_OP_NEG:
        return node.op == BL_OP_NEG || by_second ? bl_graph_number(graph, -1) : BL_ONE_NODE;
    case BL_OP_MUL:
        return by_second ? node.a : node.b;
    case BL_OP_DIV:
        return by_second
                   ? bl_graph_unary(graph, BL_OP_NEG, bl_graph_binary(graph, BL_OP_DIV, id, node.b))
                   : over(graph, 1, node.b);
    case BL_OP_POW: {
        if (by_second) {
            return times(graph, id, bl_graph_unary(graph, BL_OP_LOG, node.a));
        }
        const bl_id lower = bl_graph_binary(graph, BL_OP_SUB, node.b, BL_ONE_NODE);
        return times(graph, node.b, bl_graph_binary(graph, BL_OP_POW, node.a, lower));
    }
    case BL_OP_POWI: {
        const bl_id lower = bl_graph_power(graph, node.a, node.index - 1);
        return times(graph, bl_graph_number(graph, node.index), lower);
    }
    case BL_OP_MIN:
    case BL_OP_MAX: {
        const bl_id lead = node.op == BL_OP_MAX ? bl_graph_binary(graph, BL_OP_SUB, node.a, node.b)
                                                : bl_graph_binary(graph, BL_OP_SUB, node.b, node.a);
        const bl_id is_first = bl_graph_unary(graph, BL_OP_STEP, lead);
        return by_second ? bl_graph_binary(graph, BL_OP_SUB, BL_ONE_NODE, is_first) : is_first;
    }
    case BL_OP_GIVEN:
        return bl_graph_given(graph, node.index + 1, node.function, node.a);
    default:
        return function_slope(graph, id, node.op, node.a);
    }
}

// BL_NO_NODE if it has yet to be taken.
static bl_id known_derivative(const bl_graph *graph, bl_id id, int variable) {
    const unsigned moving = variable == BL_VARIABLE_Z ? BL_VARIES : 1U << variable;
    if (id == BL_NO_NODE || (graph->nodes[id].uses & moving) == 0) {
        return BL_ZERO_NODE;
    }
    return graph->nodes[id].derivatives[variable + 1];
}

static bl_id through_operand(bl_graph *graph, bl_id id, bool by_second, bl_id inner) {
    return inner == BL_ZERO_NODE ? inner
                                 : times(graph, bl_graph_slope(graph, id, by_second), inner);
}

static bl_id chain_rule(bl_graph *graph, bl_id id, int variable, bl_id da, bl_id db) {
    const bl_node *node = &graph->nodes[id];
    if (node->op == BL_OP_CALL) {
        return bl_graph_call(graph, BL_OP_PARTIAL, node->callee, variable);
    }
    if (node->op == BL_OP_U && variable == BL_VARIABLE_Z) {
        return bl_graph_variable(graph, node->index + 1);
    }
    if (node->a == BL_NO_NODE) {
        return BL_ONE_NODE;
    }
    const bl_id first = through_operand(graph, id, false, da);
    return bl_graph_binary(graph, BL_OP_ADD, first, through_operand(graph, id, true, db));
}

bl_id bl_graph_differentiate(bl_graph *graph, bl_id root, int variable) {
    bl_ids waiting = {0};
    bl_id id = root;
    while (graph->status == BLUES_OK && known_derivative(graph, root, variable) == BL_NO_NODE) {
        const bl_id a = graph->nodes[id].a;
        const bl_id b = graph->nodes[id].b;
        const bl_id da = known_derivative(graph, a, variable);
        const bl_id db = known_derivative(graph, b, variable);
        if (da == BL_NO_NODE || db == BL_NO_NODE) {
            bl_graph_note(graph, bl_ids_push(&waiting, id));
            id = da == BL_NO_NODE ? a : b;
        } else {
            const bl_id derivative = chain_rule(graph, id, variable, da, db);
            graph->nodes[id].derivatives[variable + 1] = derivative;
            id = waiting.count > 0 ? waiting.items[--waiting.count] : root;
        }
    }
    free(waiting.items);
    return graph->status == BLUES_OK ? known_derivative(graph, root, variable) : BL_ZERO_NODE;
}

static bool is_input(const bl_node *node) {
    return node->a == BL_NO_NODE || node->op > BL_OP_STORE;
}

static blues_status_t pass_back(bl_graph *graph, const bl_ids *order, unsigned by, bl_id *slopes,
                                bl_partials *out) {
    for (size_t i = order->count; i-- > 0;) {
        const bl_id id = order->items[i];
        const bl_node node = graph->nodes[id];
        if (slopes[id] == BL_ZERO_NODE || (node.uses & by) == 0) {
            continue;
        }
        if (is_input(&node)) {
            BL_TRY(bl_reserve(&out->items, &out->capacity, out->count + 1, sizeof *out->items));
            out->items[out->count++] = (bl_partial){id, slopes[id]};
            continue;
        }
        const bl_id operands[] = {node.a, node.b};
        for (size_t k = 0; k < 2; k++) {
            if (operands[k] != BL_NO_NODE && (graph->nodes[operands[k]].uses & by) != 0) {
                const bl_id share = through_operand(graph, id, k == 1, slopes[id]);
                slopes[operands[k]] = bl_graph_binary(graph, BL_OP_ADD, slopes[operands[k]], share);
            }
        }
    }
    return graph->status;
}

blues_status_t bl_graph_gradient(bl_graph *graph, bl_id root, unsigned by, bl_partials *out) {
    out->count = 0;
    BL_TRY(graph->status);
    if ((graph->nodes[root].uses & by) == 0) {
        return BLUES_OK;
    }
    bl_ids order = {0};
    // The slope of the root by each node, starting from BL_ZERO_NODE.
    bl_id *slopes = calloc((size_t)root + 1, sizeof *slopes);
    blues_status_t status = slopes ? bl_graph_walk(graph, root, &order) : bl_out_of_memory();
    if (status == BLUES_OK) {
        slopes[root] = BL_ONE_NODE;
        status = pass_back(graph, &order, by, slopes, out);
    }
    free(order.items);
    free(slopes);
    return status;
}
