#include "solver/workspace.h"

#include <stdlib.h>

blues_status_t bl_workspace_ensure(bl_workspace **workspace) {
    if (*workspace == NULL) {
        *workspace = bl_allocate(1, sizeof **workspace);
        if (*workspace == NULL) {
            return bl_out_of_memory();
        }
        **workspace = (bl_workspace){0};
    }
    return BLUES_OK;
}

void bl_workspace_free(bl_workspace *workspace) {
    if (workspace == NULL) {
        return;
    }
    free(workspace->arena);
    free(workspace->edges.items);
    free(workspace->next_edges.items);
    free(workspace->pending_edges.items);
    free(workspace->anchors.items);
    free(workspace->heights.items);
    free(workspace->levels.items);
    for (int side = 0; side < 2; side++) {
        free(workspace->responses[side].items);
        free(workspace->tails[side].items);
    }
    free(workspace);
}
