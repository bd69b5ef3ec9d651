// Storing nodes once each, and visiting them without recursion.
#include "operator/graph/graph.h"

#include "operator/operator.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_TABLE_SIZE = 128 };

blues_status_t bl_ids_push(bl_ids *list, bl_id id) {
    BL_TRY(bl_reserve(&list->items, &list->capacity, list->count + 1, sizeof *list->items));
    list->items[list->count++] = id;
    return BLUES_OK;
}

bool bl_graph_note(bl_graph *graph, blues_status_t status) {
    if (graph->status == BLUES_OK) {
        graph->status = status;
    }
    return graph->status == BLUES_OK;
}

static size_t hash(const bl_node *node) {
    const uint64_t odd = 0x9e3779b97f4a7c15U;
    uint64_t bits = 0;
    memcpy(&bits, &node->value.hi, sizeof bits);
    const uint64_t parts[] = {node->op, (uint64_t)node->a, (uint64_t)node->b, (uint64_t)node->index,
                              (uintptr_t)node->callee};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        bits = ((bits ^ bits >> 32) + parts[i]) * odd;
    }
    return (size_t)(bits >> 32);
}

bool bl_nodes_are_alike(const bl_node *x, const bl_node *y) {
    return x->op == y->op && x->a == y->a && x->b == y->b && x->index == y->index &&
           x->value.hi == y->value.hi && x->value.lo == y->value.lo && x->callee == y->callee &&
           x->function == y->function;
}

// Where the table holds `node`, or would.
static bl_id *slot_of(const bl_graph *graph, const bl_node *node) {
    const size_t mask = graph->table_size - 1;
    size_t slot = hash(node) & mask;
    while (graph->table[slot] != BL_NO_NODE &&
           !bl_nodes_are_alike(&graph->nodes[graph->table[slot]], node)) {
        slot = (slot + 1) & mask;
    }
    return &graph->table[slot];
}

static blues_status_t make_room(bl_graph *graph) {
    if (graph->count >= BL_MAX_GRAPH_NODES) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the expression and its derivatives need more than %d operations; simplify "
                       "it, or give it as a vtable",
                       BL_MAX_GRAPH_NODES);
    }
    if (2 * graph->count < graph->table_size) {
        return BLUES_OK;
    }
    const size_t size = graph->table_size > 0 ? 2 * graph->table_size : FIRST_TABLE_SIZE;
    BL_TRY(bl_reserve(&graph->nodes, &graph->capacity, size / 2, sizeof *graph->nodes));
    bl_id *table = bl_allocate(size, sizeof *table);
    if (table == NULL) {
        return bl_out_of_memory();
    }
    free(graph->table);
    graph->table = table;
    graph->table_size = size;
    for (size_t i = 0; i < size; i++) {
        table[i] = BL_NO_NODE;
    }
    for (size_t i = 0; i < graph->count; i++) {
        *slot_of(graph, &graph->nodes[i]) = (bl_id)i;
    }
    return BLUES_OK;
}

static unsigned own_uses(const bl_node *node) {
    if (node->callee != NULL) {
        return BL_USES_CALLBACK | (node->callee->autonomous ? 0U : BL_USES_Z) |
               ((2U << node->callee->order) - 1);
    }
    if (node->op == BL_OP_U) {
        return bl_variable_bit(node->index);
    }
    static const unsigned by_op[] = {[BL_OP_Z] = BL_USES_Z,
                                     [BL_OP_GIVEN] = BL_USES_GIVEN,
                                     [BL_OP_INFINITY] = BL_USES_INFINITY,
                                     [BL_OP_SOUGHT] = BL_USES_SOUGHT,
                                     [BL_OP_DELTA] = BL_USES_DELTA,
                                     [BL_OP_INTEGRAL] = BL_USES_POINT,
                                     [BL_OP_AT] = BL_USES_POINT};
    return by_op[node->op];
}

static void inherit(const bl_graph *graph, bl_id operand, bl_node *node) {
    if (operand != BL_NO_NODE) {
        const bl_node *from = &graph->nodes[operand];
        const bool jumps =
            node->op == BL_OP_SIGN || node->op == BL_OP_STEP || node->op == BL_OP_DELTA;
        if (node->op != BL_OP_AT && node->op != BL_OP_INTEGRAL) {
            node->uses |= from->uses;
            node->jumps |= jumps ? from->uses : from->jumps;
        }
        node->height = from->height < node->height ? node->height : from->height + 1;
    }
}

bl_id bl_graph_intern(bl_graph *graph, bl_node node) {
    if (graph->status != BLUES_OK || !bl_graph_note(graph, make_room(graph))) {
        return BL_ZERO_NODE;
    }
    bl_id *slot = slot_of(graph, &node);
    if (*slot == BL_NO_NODE) {
        node.uses = own_uses(&node);
        inherit(graph, node.a, &node);
        inherit(graph, node.b, &node);
        for (size_t j = 0; j < sizeof node.derivatives / sizeof *node.derivatives; j++) {
            node.derivatives[j] = BL_NO_NODE;
        }
        *slot = (bl_id)graph->count;
        graph->nodes[graph->count++] = node;
    }
    return *slot;
}

blues_status_t bl_graph_clone(const bl_graph *from, bl_graph *graph) {
    *graph = *from;
    graph->nodes = bl_allocate(from->capacity, sizeof *from->nodes);
    graph->table = bl_allocate(from->table_size, sizeof *from->table);
    if (graph->nodes == NULL || graph->table == NULL) {
        graph->status = bl_out_of_memory();
        return graph->status;
    }
    memcpy(graph->nodes, from->nodes, from->count * sizeof *from->nodes);
    memcpy(graph->table, from->table, from->table_size * sizeof *from->table);
    return graph->status;
}

void bl_graph_release(bl_graph *graph) {
    free(graph->nodes);
    free(graph->table);
}

// The taller operand that is not yet listed.
static bl_id next_operand(const bl_graph *graph, const bl_node *node, const bool *listed) {
    const bool a_waits = node->a != BL_NO_NODE && !listed[node->a];
    const bool b_waits = node->b != BL_NO_NODE && !listed[node->b];
    if (b_waits && (!a_waits || graph->nodes[node->b].height > graph->nodes[node->a].height)) {
        return node->b;
    }
    return a_waits ? node->a : BL_NO_NODE;
}

blues_status_t bl_graph_walk(const bl_graph *graph, bl_id root, bl_ids *out) {
    const size_t count = (size_t)root + 1;
    out->count = 0;
    BL_TRY(bl_reserve(&out->items, &out->capacity, count, sizeof *out->items));
    bool *listed = calloc(count, sizeof *listed);
    if (listed == NULL) {
        return bl_out_of_memory();
    }
    // The path from the root grows down from the end of the list, and can never meet it.
    size_t top = count;
    out->items[--top] = root;
    while (top < count) {
        const bl_id id = out->items[top];
        const bl_id operand = next_operand(graph, &graph->nodes[id], listed);
        if (operand != BL_NO_NODE) {
            out->items[--top] = operand;
        } else {
            top++;
            listed[id] = true;
            out->items[out->count++] = id;
        }
    }
    free(listed);
    return BLUES_OK;
}

blues_status_t bl_graph_collect(const bl_graph *graph, bl_id root, bl_op op, bl_ids *out) {
    // Shifted by one, to give BL_NO_NODE a place.
    bool *held = calloc((size_t)root + 2, sizeof *held);
    if (held == NULL) {
        return bl_out_of_memory();
    }
    blues_status_t status = BLUES_OK;
    out->count = 0;
    held[root + 1] = true;
    for (bl_id id = root; id >= 0 && status == BLUES_OK; id--) {
        const bl_node *node = &graph->nodes[id];
        if (held[id + 1] && node->op != BL_OP_AT && node->op != BL_OP_INTEGRAL) {
            held[node->a + 1] = held[node->b + 1] = true;
        }
        status = held[id + 1] && node->op == op ? bl_ids_push(out, id) : BLUES_OK;
    }
    free(held);
    return status;
}

bl_id bl_graph_import(bl_graph *graph, const bl_graph *from, bl_id root, bl_rewrite *rewrite,
                      void *context) {
    bl_ids order = {0};
    bl_id *became = bl_allocate((size_t)root + 1, sizeof *became);
    bl_id last = BL_ZERO_NODE;
    if (became == NULL) {
        bl_graph_note(graph, bl_out_of_memory());
    } else if (bl_graph_note(graph, bl_graph_walk(from, root, &order))) {
        for (size_t i = 0; i < order.count && graph->status == BLUES_OK; i++) {
            // A copy, since the nodes move when a graph that imports from itself grows.
            const bl_node node = from->nodes[order.items[i]];
            last = rewrite(graph, &node, node.a == BL_NO_NODE ? BL_NO_NODE : became[node.a],
                           node.b == BL_NO_NODE ? BL_NO_NODE : became[node.b], context);
            became[order.items[i]] = last;
        }
    }
    free(order.items);
    free(became);
    return last;
}
