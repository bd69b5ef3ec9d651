// Equations in the caller's code, as functions of the solver's jet.
#ifndef BL_MODEL_BIND_FOREIGN_H
#define BL_MODEL_BIND_FOREIGN_H

#include "model/bind/instance.h"
#include "model/bind/tape.h"

// Start from {0}, and release even after a failure.
typedef struct {
    // Borrowed.
    const bl_callbacks *callbacks;
    size_t equations;
    size_t arguments;
    // The arguments, and then z.
    bl_tape rows;
    // The variables that they hold, and each variable's place among those.
    size_t column_count;
    size_t columns[BL_MAX_VARIABLES];
    // Every column of each equation, followed by the entries of the equations after them.
    bl_entry *entries;
    size_t entry_count;
} bl_foreign;

// `rows` are the arguments and then z, and `rest` is the tape of the equations that follow.
blues_status_t bl_foreign_compile(const bl_callbacks *callbacks, int equations, bl_graph *graph,
                                  const bl_ids *rows, const bl_tape *rest, bl_foreign *out);
void bl_foreign_release(bl_foreign *foreign);

// As the eval of bl_equations, for the caller's equations alone.
blues_status_t bl_foreign_run(const bl_foreign *foreign, size_t n, const double *z,
                              const double *jets, double *values, double *slopes);

#endif
