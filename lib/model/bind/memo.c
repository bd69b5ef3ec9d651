#include "model/bind/memo.h"

#include <stdlib.h>

typedef struct {
    // The expression alone.
    bl_graph graph;
    bl_id root;
    double span[2];
    bl_sampled result;
} entry;

struct bl_memo {
    bl_references references;
    _Atomic(entry *) slots[BL_SOURCE_SLOT + 1];
};

bl_memo *bl_memo_create(void) {
    bl_memo *memo = bl_allocate(1, sizeof *memo);
    if (memo != NULL) {
        *memo = (bl_memo){.references = 1};
    }
    return memo;
}

static void free_entry(entry *e) {
    if (e != NULL) {
        bl_graph_release(&e->graph);
        blues_function_free(e->result.function);
        blues_source_free(e->result.source);
        free(e);
    }
}

void bl_memo_free(bl_memo *memo) {
    if (bl_release(memo)) {
        for (int slot = 0; slot <= BL_SOURCE_SLOT; slot++) {
            free_entry(memo->slots[slot]);
        }
        free(memo);
    }
}

// Sampling adds nodes after the root, which do not count.
static bool are_alike(const entry *x, const entry *y) {
    bool alike = x->root == y->root && x->span[0] == y->span[0] && x->span[1] == y->span[1];
    for (bl_id id = 0; alike && id <= x->root; id++) {
        alike = bl_nodes_are_alike(&x->graph.nodes[id], &y->graph.nodes[id]);
    }
    return alike;
}

static bl_sampled hold(bl_sampled sampled) {
    return (bl_sampled){bl_retain(sampled.function), bl_retain(sampled.source)};
}

blues_status_t bl_memo_sample(bl_memo *memo, int slot, bl_sampler_of *sample, bl_graph *graph,
                              bl_id root, const double span[2], bl_sampled *out) {
    *out = (bl_sampled){0};
    BL_TRY(graph->status);
    // A given function may be freed, and another take its address.
    if (graph->nodes[root].uses & BL_USES_GIVEN) {
        return sample(graph, root, span, out);
    }
    entry *wanted = bl_allocate(1, sizeof *wanted);
    if (wanted == NULL) {
        return bl_out_of_memory();
    }
    *wanted = (entry){.span = {span[0], span[1]}};
    if (bl_graph_start(&wanted->graph) == BLUES_OK) {
        wanted->root = bl_graph_import(&wanted->graph, graph, root, bl_graph_copy_node, NULL);
    }
    entry *known = atomic_load(&memo->slots[slot]);
    blues_status_t status = wanted->graph.status;
    if (status == BLUES_OK && known != NULL && are_alike(known, wanted)) {
        wanted->result = hold(known->result);
    } else if (status == BLUES_OK) {
        status = sample(&wanted->graph, wanted->root, span, &wanted->result);
    }
    *out = hold(wanted->result);
    if (status != BLUES_OK || known != NULL ||
        !atomic_compare_exchange_strong(&memo->slots[slot], &known, wanted)) {
        free_entry(wanted);
    }
    return status;
}
