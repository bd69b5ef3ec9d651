#include "model/bind/memo.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    // The expression alone.
    bl_graph graph;
    bl_id root;
    bl_made result;
    unsigned char setting[];
} entry;

struct bl_memo {
    bl_references references;
    _Atomic(entry *) slots[BL_SLOT_COUNT];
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
        blues_problem_free(e->result.problem);
        free(e);
    }
}

void bl_memo_free(bl_memo *memo) {
    if (bl_release(memo)) {
        for (int slot = 0; slot < BL_SLOT_COUNT; slot++) {
            free_entry(memo->slots[slot]);
        }
        free(memo);
    }
}

// Making adds nodes after the root, which do not count.
static bool are_alike(const entry *x, const entry *y, size_t setting_size) {
    bool alike = x->root == y->root && memcmp(x->setting, y->setting, setting_size) == 0;
    for (bl_id id = 0; alike && id <= x->root; id++) {
        alike = bl_nodes_are_alike(&x->graph.nodes[id], &y->graph.nodes[id]);
    }
    return alike;
}

static bl_made hold(bl_made made) {
    return (bl_made){bl_retain(made.function), bl_retain(made.source), bl_retain(made.problem)};
}

blues_status_t bl_memo_make(bl_memo *memo, int slot, bl_recipe recipe, bl_graph *graph, bl_id root,
                            bl_made *out) {
    *out = (bl_made){0};
    BL_TRY(graph->status);
    // A given function may be freed, and another take its address.
    if (graph->nodes[root].uses & BL_USES_GIVEN) {
        return recipe.make(graph, root, recipe.setting, out);
    }
    entry *wanted = bl_allocate(1, sizeof *wanted + recipe.setting_size);
    if (wanted == NULL) {
        return bl_out_of_memory();
    }
    *wanted = (entry){0};
    memcpy(wanted->setting, recipe.setting, recipe.setting_size);
    if (bl_graph_start(&wanted->graph) == BLUES_OK) {
        wanted->root = bl_graph_import(&wanted->graph, graph, root, bl_graph_copy_node, NULL);
    }
    entry *known = atomic_load(&memo->slots[slot]);
    blues_status_t status = wanted->graph.status;
    if (status == BLUES_OK && known != NULL && are_alike(known, wanted, recipe.setting_size)) {
        wanted->result = hold(known->result);
    } else if (status == BLUES_OK) {
        status = recipe.make(&wanted->graph, wanted->root, recipe.setting, &wanted->result);
    }
    *out = hold(wanted->result);
    if (status != BLUES_OK || known != NULL ||
        !atomic_compare_exchange_strong(&memo->slots[slot], &known, wanted)) {
        free_entry(wanted);
    }
    return status;
}
