// A running bound on rounding error, built as a second expression beside the first.
#include "operator/graph/program.h"

#include "operator/operator.h"

#include <float.h>
#include <stdlib.h>

static const double POWER_ROUNDINGS = 64;
static const double VAST_LOGARITHM = 0x1p50;

typedef struct {
    bool wide;
    int order;
    // For each node of the copy, the node that bounds its error.
    bl_ids sizes;
} sizing;

// size + |slope| error.
static bl_id add_spread(bl_graph *graph, bl_id size, bl_id slope, bl_id error) {
    const bl_id spread =
        bl_graph_binary(graph, BL_OP_MUL, bl_graph_unary(graph, BL_OP_ABS, slope), error);
    return bl_graph_binary(graph, BL_OP_ADD, size, spread);
}

static bool is_exact(bl_op op, bool wide) {
    if (op == BL_OP_CONSTANT || op == BL_OP_Z || op == BL_OP_MIN || op == BL_OP_MAX ||
        (op >= BL_OP_NEG && op <= BL_OP_STEP)) {
        return true;
    }
    return wide && op <= BL_OP_POWI && op != BL_OP_POW;
}

// Even a double-double is rounded.
static bl_id with_floor(bl_graph *graph, bl_id share) {
    return bl_graph_binary(graph, BL_OP_ADD, share, bl_graph_number(graph, DBL_EPSILON));
}

// 1 within `reach` of `centre`, and falling as the inverse of the distance beyond.
static bl_id falling_share(bl_graph *graph, bl_id argument, double centre, double reach) {
    const bl_id offset =
        bl_graph_binary(graph, BL_OP_SUB, argument, bl_graph_number(graph, centre));
    const bl_id scale = bl_graph_number(graph, reach);
    const bl_id distance = bl_graph_unary(graph, BL_OP_ABS, offset);
    return with_floor(graph, bl_graph_binary(graph, BL_OP_DIV, scale,
                                             bl_graph_binary(graph, BL_OP_ADD, scale, distance)));
}

// Small near 0, where the function is held as its argument plus a cubic remainder.
static bl_id odd_share(bl_graph *graph, bl_id argument) {
    const bl_id twice = bl_graph_binary(graph, BL_OP_ADD, argument, argument);
    return with_floor(graph, bl_graph_power(graph, bl_graph_unary(graph, BL_OP_TANH, twice), 2));
}

// All of it very near 1, and where the argument is so vast that only its exponent is known.
static bl_id logarithm_share(bl_graph *graph, bl_id argument) {
    const bl_id size = bl_graph_unary(graph, BL_OP_ABS, bl_graph_unary(graph, BL_OP_LOG, argument));
    const bl_id excess =
        bl_graph_binary(graph, BL_OP_SUB, size, bl_graph_number(graph, VAST_LOGARITHM));
    return bl_graph_binary(graph, BL_OP_ADD, falling_share(graph, argument, 1, 16 * DBL_EPSILON),
                           bl_graph_unary(graph, BL_OP_STEP, excess));
}

// The share of a wide value that is rounded: less than all of it where it nears a constant.
static bl_id rounded_share(bl_graph *graph, bl_op op, bl_id argument) {
    switch (op) {
    case BL_OP_EXP:
        return bl_graph_unary(graph, BL_OP_TANH, argument);
    case BL_OP_COS:
    case BL_OP_COSH:
        return bl_graph_power(graph, bl_graph_unary(graph, BL_OP_TANH, argument), 2);
    case BL_OP_SIN:
    case BL_OP_TAN:
    case BL_OP_SINH:
    case BL_OP_ASIN:
    case BL_OP_ATANH:
        return odd_share(graph, argument);
    case BL_OP_TANH:
        return bl_graph_binary(
            graph, BL_OP_DIV, odd_share(graph, argument),
            bl_graph_power(graph, bl_graph_unary(graph, BL_OP_COSH, argument), 2));
    case BL_OP_ATAN:
        return with_floor(graph, bl_graph_binary(graph, BL_OP_MUL, odd_share(graph, argument),
                                                 falling_share(graph, argument, 0, 2)));
    case BL_OP_ASINH:
        return with_floor(
            graph, bl_graph_binary(
                       graph, BL_OP_MUL, odd_share(graph, argument),
                       bl_graph_power(graph, bl_graph_unary(graph, BL_OP_COSH, argument), -2)));
    case BL_OP_LOG:
        return logarithm_share(graph, argument);
    case BL_OP_POW:
        return bl_graph_number(graph, POWER_ROUNDINGS * DBL_EPSILON);
    case BL_OP_SQRT:
        return with_floor(graph, BL_ZERO_NODE);
    case BL_OP_ERF:
        return bl_graph_unary(graph, BL_OP_ERFC, bl_graph_unary(graph, BL_OP_ABS, argument));
    case BL_OP_ERFC:
        return bl_graph_binary(graph, BL_OP_SUB, bl_graph_number(graph, 2),
                               bl_graph_unary(graph, BL_OP_ERFC, argument));
    default:
        return BL_ONE_NODE;
    }
}

static bl_id known_size(const sizing *s, bl_id id) {
    return id != BL_NO_NODE && (size_t)id < s->sizes.count ? s->sizes.items[id] : BL_ZERO_NODE;
}

// The product of the factors' errors, which is all the error where they have cancelled to 0.
static bl_id product_of_errors(bl_graph *graph, const sizing *s, const bl_node *node) {
    const bool is_power = node->op == BL_OP_POWI && node->index > 1;
    const bl_id a = known_size(s, node->a);
    const bl_id b = known_size(s, is_power ? node->a : node->b);
    if ((node->op != BL_OP_MUL && !is_power) || a == BL_ZERO_NODE || b == BL_ZERO_NODE) {
        return BL_ZERO_NODE;
    }
    const bl_id error = bl_graph_binary(graph, BL_OP_MUL, bl_graph_number(graph, DBL_EPSILON), a);
    return bl_graph_binary(graph, BL_OP_MUL, b,
                           is_power ? bl_graph_power(graph, error, node->index - 1) : error);
}

static bl_id size_of(bl_graph *graph, const sizing *s, bl_id id) {
    const bl_node node = graph->nodes[id];
    bl_id size = is_exact(node.op, s->wide) ? BL_ZERO_NODE : bl_graph_unary(graph, BL_OP_ABS, id);
    if (s->wide) {
        const bl_id share = bl_graph_unary(graph, BL_OP_ABS, rounded_share(graph, node.op, node.a));
        size = bl_graph_binary(graph, BL_OP_MUL, share, size);
        size = bl_graph_binary(graph, BL_OP_ADD, size, product_of_errors(graph, s, &node));
    }
    const bl_id operands[] = {node.a, node.b};
    for (size_t k = 0; k < 2; k++) {
        if (known_size(s, operands[k]) != BL_ZERO_NODE) {
            const bl_id slope = bl_graph_slope(graph, id, k == 1);
            size = add_spread(graph, size, slope, s->sizes.items[operands[k]]);
        }
    }
    // The terms inside a callback cannot be seen, but its Jacobian shows how large they are.
    for (int j = 0; node.op == BL_OP_CALL && j <= node.callee->order && j <= s->order; j++) {
        const bl_id input = bl_graph_unary(graph, BL_OP_ABS, bl_graph_variable(graph, j));
        size = add_spread(graph, size, bl_graph_differentiate(graph, id, j), input);
    }
    return size;
}

static bl_id copy_with_size(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    sizing *s = context;
    const bl_id id = bl_graph_copy_node(graph, node, a, b, NULL);
    const bl_id size = size_of(graph, s, id);
    while (s->sizes.count <= (size_t)id) {
        if (!bl_graph_note(graph, bl_ids_push(&s->sizes, BL_ZERO_NODE))) {
            return BL_ZERO_NODE;
        }
    }
    s->sizes.items[id] = size;
    return id;
}

blues_status_t bl_program_compile_with_size(const bl_graph *graph, bl_id root, int order, bool wide,
                                            bl_program *out) {
    bl_graph copy;
    sizing s = {.wide = wide, .order = order};
    bl_id rows[2] = {0};
    if (bl_graph_start(&copy) == BLUES_OK) {
        rows[0] = bl_graph_import(&copy, graph, root, copy_with_size, &s);
        rows[1] = (size_t)rows[0] < s.sizes.count ? s.sizes.items[rows[0]] : BL_ZERO_NODE;
    }
    const blues_status_t status = bl_program_compile(&copy, 2, rows, order, out);
    free(s.sizes.items);
    bl_graph_release(&copy);
    return status;
}
