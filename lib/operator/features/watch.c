// Choosing the arguments to watch.
#include "operator/features/features.h"

#include <stdlib.h>

enum { MAX_STEPS = 1000000, HELPERS_PER_NODE = 5, MOST_WATCHED_EDGES = 256 };

// A value for u at which nothing special is likely to happen.
static const double GENERIC_U = 0.6180339887498949;
// A power above this can make a narrow peak out of a broad base.
static const double STEEP_POWER = 64;

typedef struct {
    // A bit for each kind of watch that has been considered.
    unsigned char watched;
    int step;
} mark;

typedef struct {
    bl_graph *graph;
    bl_watches *watches;
    mark *marks;
    bl_ids order;
    bl_ids factors;
} collector;

// True only the first time for each node and kind, and never for a node without z.
static bool is_new(collector *c, bl_id id, bl_watch_kind kind) {
    if ((c->graph->nodes[id].uses & BL_USES_Z) == 0 || (c->marks[id].watched & (1U << kind))) {
        return false;
    }
    c->marks[id].watched |= (unsigned char)(1U << kind);
    return true;
}

static bl_step step_of(const collector *c, const bl_node *node) {
    if (node->op == BL_OP_Z) {
        return (bl_step){.op = BL_OP_Z};
    }
    if (node->a == BL_NO_NODE || node->op == BL_OP_GIVEN) {
        return (bl_step){.op = BL_OP_CONSTANT,
                         .value = node->op == BL_OP_CONSTANT ? node->value.hi : GENERIC_U};
    }
    return (bl_step){node->op, c->marks[node->a].step,
                     c->marks[node->b == BL_NO_NODE ? node->a : node->b].step, node->index, 0};
}

static blues_status_t append(collector *c, bl_id id, bl_watch_kind kind) {
    bl_watches *w = c->watches;
    BL_TRY(bl_graph_walk(c->graph, id, &c->order));
    bl_watch watch = {.kind = kind, .first = w->step_count, .count = c->order.count};
    if (watch.first + watch.count > MAX_STEPS) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the functions of z have arguments of more than %d operations in all; nest "
                       "them less deeply, or use a vtable",
                       MAX_STEPS);
    }
    BL_TRY(bl_reserve(&w->steps, &w->step_capacity, watch.first + watch.count, sizeof *w->steps));
    BL_TRY(bl_reserve(&w->items, &w->capacity, w->count + 1, sizeof *w->items));
    for (size_t i = 0; i < watch.count; i++) {
        const bl_node *node = &c->graph->nodes[c->order.items[i]];
        c->marks[c->order.items[i]].step = (int)i;
        w->steps[w->step_count++] = step_of(c, node);
        watch.periodic |= node->op >= BL_OP_SIN && node->op <= BL_OP_TAN;
    }
    w->items[w->count++] = watch;
    w->longest = watch.count > w->longest ? watch.count : w->longest;
    return BLUES_OK;
}

static blues_status_t watch(collector *c, bl_id id, bl_watch_kind kind) {
    return is_new(c, id, kind) ? append(c, id, kind) : BLUES_OK;
}

// Whether the zeros and ratios of a node are those of its first operand, or are watched already.
static bool passes_ratios_on(bl_op op) {
    return op == BL_OP_MUL || op == BL_OP_DIV || op == BL_OP_POW || op == BL_OP_POWI ||
           op == BL_OP_NEG || op == BL_OP_ABS || op == BL_OP_SQRT || op == BL_OP_SINH ||
           op == BL_OP_TANH;
}

// Factor by factor, so that a repeated zero is found as a simple one.
static blues_status_t watch_ratios(collector *c, bl_id id) {
    BL_TRY(bl_ids_push(&c->factors, id));
    while (c->factors.count > 0) {
        const bl_id factor = c->factors.items[--c->factors.count];
        const bl_node *node = &c->graph->nodes[factor];
        if (!is_new(c, factor, BL_WATCH_RATIO) || node->op == BL_OP_EXP || node->op == BL_OP_COSH) {
            continue;
        }
        BL_TRY(passes_ratios_on(node->op) ? bl_ids_push(&c->factors, node->a)
                                          : append(c, factor, BL_WATCH_RATIO));
        if (node->op == BL_OP_MUL) {
            BL_TRY(bl_ids_push(&c->factors, node->b));
        }
    }
    return BLUES_OK;
}

static blues_status_t watch_power(collector *c, bl_id base, bl_id exponent) {
    bl_graph *graph = c->graph;
    const bool constant = graph->nodes[exponent].op == BL_OP_CONSTANT;
    const double value = graph->nodes[exponent].value.hi;
    if (!constant || value < 0 || value != floor(value)) {
        BL_TRY(watch_ratios(c, base));
    }
    if ((constant && fabs(value) <= STEEP_POWER) || base == BL_ZERO_NODE) {
        return BLUES_OK;
    }
    const bl_id size = bl_graph_unary(graph, BL_OP_LOG, bl_graph_unary(graph, BL_OP_ABS, base));
    return watch(c, bl_graph_binary(graph, BL_OP_MUL, exponent, size), BL_WATCH_EXPONENT);
}

// Each edge costs a search, so of many only a spread is taken, with the first and the last.
static blues_status_t watch_edges(collector *c, const bl_node *given) {
    const size_t inner = given->function->piece_count - 1;
    const size_t count = inner < MOST_WATCHED_EDGES ? inner : MOST_WATCHED_EDGES;
    for (size_t i = 0; i < count; i++) {
        const double edge = given->function->edges[1 + (i > 0 ? i * (inner - 1) / (count - 1) : 0)];
        const bl_id lead =
            bl_graph_binary(c->graph, BL_OP_SUB, given->a, bl_graph_number(c->graph, edge));
        BL_TRY(watch(c, lead, BL_WATCH_SIGN));
    }
    return BLUES_OK;
}

static blues_status_t note_edges(collector *c, const bl_node *given) {
    bl_dd line[2];
    bool is_line = false;
    BL_TRY(bl_graph_as_line(c->graph, given->a, line, &is_line));
    if (!is_line && c->graph->nodes[given->a].uses == BL_USES_Z) {
        return watch_edges(c, given);
    }
    for (size_t i = 1; is_line && i < given->function->piece_count; i++) {
        const bl_dd offset = bl_dd_sub(bl_dd_of(given->function->edges[i]), line[0]);
        BL_TRY(bl_doubles_push(&c->watches->edges, bl_dd_div(offset, line[1]).hi));
    }
    return BLUES_OK;
}

static blues_status_t watch_operands(collector *c, bl_node node) {
    bl_graph *graph = c->graph;
    switch (node.op) {
    case BL_OP_ABS:
    case BL_OP_SIGN:
    case BL_OP_STEP:
        return watch(c, node.a, BL_WATCH_SIGN);
    case BL_OP_MIN:
    case BL_OP_MAX:
        return watch(c, bl_graph_binary(graph, BL_OP_SUB, node.a, node.b), BL_WATCH_SIGN);
    case BL_OP_GIVEN:
        return note_edges(c, &node);
    case BL_OP_EXP:
    case BL_OP_SINH:
    case BL_OP_COSH:
    case BL_OP_ERFC:
        return watch(c, node.a, BL_WATCH_EXPONENT);
    case BL_OP_TANH:
    case BL_OP_ERF:
        return watch(c, node.a, BL_WATCH_SIGMOID);
    case BL_OP_DIV:
        return watch_ratios(c, node.b);
    case BL_OP_POWI:
        return node.index < 0 ? watch_ratios(c, node.a) : BLUES_OK;
    case BL_OP_SQRT:
    case BL_OP_LOG:
        return watch_ratios(c, node.a);
    case BL_OP_POW:
        return watch_power(c, node.a, node.b);
    case BL_OP_TAN:
        return watch_ratios(c, bl_graph_unary(graph, BL_OP_COS, node.a));
    case BL_OP_ATAN:
    case BL_OP_ASINH:
        return watch_ratios(
            c, bl_graph_binary(graph, BL_OP_ADD, BL_ONE_NODE, bl_graph_power(graph, node.a, 2)));
    case BL_OP_ASIN:
    case BL_OP_ACOS:
    case BL_OP_ACOSH:
    case BL_OP_ATANH:
        BL_TRY(watch_ratios(c, bl_graph_binary(graph, BL_OP_SUB, node.a, BL_ONE_NODE)));
        return watch_ratios(c, bl_graph_binary(graph, BL_OP_ADD, node.a, BL_ONE_NODE));
    default:
        return BLUES_OK;
    }
}

static blues_status_t collect(collector *c, bl_id root, bl_ids *nodes) {
    BL_TRY(bl_graph_walk(c->graph, root, nodes));
    for (size_t i = 0; i < nodes->count; i++) {
        const bl_node node = c->graph->nodes[nodes->items[i]];
        if (node.uses & BL_USES_Z) {
            BL_TRY(watch_operands(c, node));
        }
    }
    BL_TRY(c->graph->status);
    for (size_t i = 0; i < c->watches->count; i++) {
        if (c->watches->items[i].periodic) {
            return append(c, root, BL_WATCH_ENVELOPE);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_watches_collect(bl_graph *graph, bl_id root, bl_watches *out) {
    collector c = {.graph = graph, .watches = out};
    size_t room = graph->count * (1 + HELPERS_PER_NODE);
    for (size_t i = 0; i < graph->count; i++) {
        const bl_node *node = &graph->nodes[i];
        room += node->op == BL_OP_GIVEN && graph->nodes[node->a].op != BL_OP_Z
                    ? 2 * MOST_WATCHED_EDGES
                    : 0;
    }
    c.marks = calloc(room + 1, sizeof *c.marks);
    bl_ids nodes = {0};
    const blues_status_t status = c.marks != NULL ? collect(&c, root, &nodes) : bl_out_of_memory();
    free(nodes.items);
    free(c.marks);
    free(c.order.items);
    free(c.factors.items);
    return status;
}

void bl_watches_release(bl_watches *watches) {
    free(watches->items);
    free(watches->steps);
    free(watches->edges.items);
}
