// Visiting the nodes of an expression, without recursion.
#include "operator/graph/graph.h"

#include <stdlib.h>
#include <string.h>

// A mark for each node up to a root, and for BL_NO_NODE, with room for a path from the root. Most
// graphs are so small that allocating these would cost more than the visit.
typedef struct {
    bl_id *marks;
    bl_id *path;
    bl_id few[256];
} trail;

// Each node's mark starts as BL_NO_NODE.
static blues_status_t start_trail(bl_id root, trail *t) {
    const size_t count = (size_t)root + 2;
    bl_id *room =
        2 * count <= sizeof t->few / sizeof *t->few ? t->few : bl_allocate(2 * count, sizeof *room);
    if (room == NULL) {
        return bl_out_of_memory();
    }
    _Static_assert(BL_NO_NODE == -1, "every bit of it is set");
    memset(room, 0xff, count * sizeof *room);
    t->path = room + count;
    t->marks = room + 1;
    return BLUES_OK;
}

static void release_trail(const trail *t) {
    if (t->marks - 1 != t->few) {
        free(t->marks - 1);
    }
}

// The taller operand that has no mark yet.
static inline bl_id next_operand(const bl_graph *graph, bl_id id, const bl_id *marks) {
    const bl_node *node = &graph->nodes[id];
    const bool a_waits = node->a != BL_NO_NODE && marks[node->a] == BL_NO_NODE;
    const bool b_waits = node->b != BL_NO_NODE && marks[node->b] == BL_NO_NODE;
    if (b_waits && (!a_waits || graph->nodes[node->b].height > graph->nodes[node->a].height)) {
        return node->b;
    }
    return a_waits ? node->a : BL_NO_NODE;
}

// Takes from the path the next node whose operands all have marks. The caller must mark it.
static inline bl_id next_node(const bl_graph *graph, const trail *t, size_t *depth) {
    bl_id id = t->path[--*depth];
    for (bl_id operand = next_operand(graph, id, t->marks); operand != BL_NO_NODE;
         operand = next_operand(graph, id, t->marks)) {
        t->path[(*depth)++] = id;
        id = operand;
    }
    return id;
}

blues_status_t bl_graph_walk(const bl_graph *graph, bl_id root, bl_ids *out) {
    trail t;
    out->count = 0;
    BL_TRY(bl_reserve(&out->items, &out->capacity, (size_t)root + 1, sizeof *out->items));
    BL_TRY(start_trail(root, &t));
    t.path[0] = root;
    for (size_t depth = 1; depth > 0;) {
        const bl_id id = next_node(graph, &t, &depth);
        out->items[out->count++] = t.marks[id] = id;
    }
    release_trail(&t);
    return BLUES_OK;
}

blues_status_t bl_graph_collect(const bl_graph *graph, bl_id root, bl_op op, bl_ids *out) {
    trail t;
    BL_TRY(start_trail(root, &t));
    blues_status_t status = BLUES_OK;
    out->count = 0;
    t.marks[root] = root;
    for (bl_id id = root; id >= 0 && status == BLUES_OK; id--) {
        const bl_node *node = &graph->nodes[id];
        const bool is_held = t.marks[id] != BL_NO_NODE;
        if (is_held && node->op != BL_OP_AT && node->op != BL_OP_INTEGRAL) {
            t.marks[node->a] = t.marks[node->b] = id;
        }
        status = is_held && node->op == op ? bl_ids_push(out, id) : BLUES_OK;
    }
    release_trail(&t);
    return status;
}

// A node's mark is what it became.
bl_id bl_graph_import(bl_graph *graph, const bl_graph *from, bl_id root, bl_rewrite *rewrite,
                      void *context) {
    trail t;
    bl_id last = BL_ZERO_NODE;
    const blues_status_t status = start_trail(root, &t);
    if (status != BLUES_OK) {
        bl_graph_note(graph, status);
        return last;
    }
    t.path[0] = root;
    for (size_t depth = 1; depth > 0 && graph->status == BLUES_OK;) {
        const bl_id id = next_node(from, &t, &depth);
        // A copy, since the nodes move when a graph that imports from itself grows.
        const bl_node node = from->nodes[id];
        last = t.marks[id] = rewrite(graph, &node, t.marks[node.a], t.marks[node.b], context);
    }
    release_trail(&t);
    return last;
}
