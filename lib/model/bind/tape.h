// Several expressions in the variables of a jet, compiled together with their sparse Jacobian.
#ifndef BL_MODEL_BIND_TAPE_H
#define BL_MODEL_BIND_TAPE_H

#include "operator/graph/program.h"
#include "problem/bvp.h"

// One program, unless the rows share more values than there are registers.
typedef struct {
    bl_program *items;
    size_t count;
    size_t capacity;
} bl_programs;

// Start from {0}, and release even after a failure.
typedef struct {
    bl_programs values;
    bl_programs slopes;
    // Sorted by row and then by variable.
    bl_entry *entries;
    size_t entry_count;
    size_t entry_capacity;
    bool is_linear;
} bl_tape;

blues_status_t bl_tape_compile(bl_graph *graph, int count, const bl_id *rows, bl_tape *out);
void bl_tape_release(bl_tape *tape);

// As the eval of bl_equations.
blues_status_t bl_tape_run(const bl_tape *tape, size_t n, const double *z, const double *jets,
                           double *values, double *slopes);

#endif
