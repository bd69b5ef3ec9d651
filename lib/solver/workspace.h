// Buffers that a solver keeps from one solve to the next. They carry no results over.
#ifndef BL_SOLVER_WORKSPACE_H
#define BL_SOLVER_WORKSPACE_H

#include "core/memory.h"
#include "function/terms/terms.h"

typedef struct bl_workspace {
    // Every array of the discrete system.
    unsigned char *arena;
    size_t arena_size;
    // The mesh in use, and the next one while it is being laid.
    bl_doubles edges;
    bl_doubles next_edges;
    bl_doubles pending_edges;
    // The places a first mesh must have, and the log amplitude of the modes at each.
    bl_doubles anchors;
    bl_doubles heights;
    // Values of u near which the operator switches.
    bl_doubles levels;
    // At each infinite end: the source's forced response, and the tail of the iterate.
    bl_terms responses[2];
    bl_terms tails[2];
} bl_workspace;

// Allocates *workspace unless it exists.
blues_status_t bl_workspace_ensure(bl_workspace **workspace);
void bl_workspace_free(bl_workspace *workspace);

#endif
