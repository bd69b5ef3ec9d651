// What a warm-started solve leaves for the next, private to the files of this folder.
#ifndef BL_SOLVER_KEPT_H
#define BL_SOLVER_KEPT_H

#include "solver/mesh/mesh.h"
#include "solver/path/sequence.h"

// Start from {0}, and release.
typedef struct {
    // The first function of the solution that was found on the mesh, or NULL if it is of no use.
    // Held.
    blues_function_t *solution;
    // The mesh, and the coarser of the two rules that checked it.
    bl_doubles edges;
    const bl_rule *rule;
    // What it was laid for. The *plain* mesh is the one that the problem asks for by itself.
    double tolerance;
    const bl_rule *own_rule;
    bl_doubles plain_edges;

    // Whether the last solve took it up, and how far the solution has moved since it was laid.
    bool was_resumed;
    double drift;
    // The coarse solutions on it, and how they hold the components.
    bl_sequence iterates;
    int components;
    int orders[BL_MAX_COMPONENTS];
    double bases[BL_MAX_COMPONENTS];
} bl_kept;

static inline void bl_kept_release(bl_kept *kept) {
    blues_function_free(kept->solution);
    free(kept->plain_edges.items);
    free(kept->edges.items);
    free(kept->iterates.arena.memory);
}

#endif
