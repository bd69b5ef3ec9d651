// Storing nodes once each.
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

// The products do not wait for each other.
static size_t hash(const bl_node *node) {
    uint64_t bits = 0;
    memcpy(&bits, &node->value.hi, sizeof bits);
    const uint64_t sum =
        ((bits ^ bits >> 32) + (uintptr_t)node->callee) * 0x9e3779b97f4a7c15U +
        (uint64_t)node->op * 0xbf58476d1ce4e5b9U + (uint64_t)node->a * 0x94d049bb133111ebU +
        (uint64_t)node->b * 0xd6e8feb86659fd93U + (uint64_t)node->index * 0xc2b2ae3d27d4eb4fU;
    return (size_t)(sum >> 32 ^ sum >> 49);
}

bool bl_nodes_are_alike(const bl_node *x, const bl_node *y) {
    return x->op == y->op && x->a == y->a && x->b == y->b && x->index == y->index &&
           x->value.hi == y->value.hi && x->value.lo == y->value.lo && x->callee == y->callee &&
           x->function == y->function;
}

// Where the table holds `node`, or would.
static inline bl_id *slot_of(const bl_graph *graph, const bl_node *node) {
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

bl_id bl_graph_intern(bl_graph *graph, const bl_node *like) {
    if (graph->status != BLUES_OK) {
        return BL_ZERO_NODE;
    }
    const bool has_room = 2 * graph->count < graph->table_size && graph->count < BL_MAX_GRAPH_NODES;
    if (!has_room && !bl_graph_note(graph, make_room(graph))) {
        return BL_ZERO_NODE;
    }
    bl_id *slot = slot_of(graph, like);
    if (*slot == BL_NO_NODE) {
        *slot = (bl_id)graph->count;
        bl_node *node = &graph->nodes[graph->count++];
        node->op = like->op;
        node->a = like->a;
        node->b = like->b;
        node->index = like->index;
        node->value = like->value;
        node->callee = like->callee;
        node->function = like->function;
        node->uses = own_uses(like);
        node->jumps = 0;
        node->height = 0;
        inherit(graph, like->a, node);
        inherit(graph, like->b, node);
        for (size_t j = 0; j < sizeof node->derivatives / sizeof *node->derivatives; j++) {
            node->derivatives[j] = BL_NO_NODE;
        }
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
