// Recognising straight lines in z, whose zeros and level crossings are then known exactly.
#include "operator/graph/graph.h"

#include <stdlib.h>

static bl_id z_to_u(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    return node->op == BL_OP_Z ? bl_graph_variable(graph, 0)
                               : bl_graph_copy_node(graph, node, a, b, context);
}

blues_status_t bl_graph_as_line(const bl_graph *graph, bl_id root, bl_dd line[2], bool *is_line) {
    line[0] = bl_dd_of(0);
    line[1] = bl_dd_of(1);
    *is_line = graph->nodes[root].op == BL_OP_Z;
    if (*is_line || graph->nodes[root].uses != BL_USES_Z) {
        return BLUES_OK;
    }
    bl_graph copy;
    size_t count = 0;
    bl_monomial *terms = NULL;
    if (bl_graph_start(&copy) == BLUES_OK) {
        const bl_id in_u = bl_graph_import(&copy, graph, root, z_to_u, NULL);
        bl_graph_note(&copy, bl_graph_expand(&copy, in_u, &count, &terms));
    }
    // The terms come by rising power.
    *is_line = count > 0 && terms[count - 1].powers[0] == 1;
    for (size_t i = 0; *is_line && i < count; i++) {
        line[terms[i].powers[0]] = terms[i].coefficient;
    }
    free(terms);
    bl_graph_release(&copy);
    return copy.status;
}
