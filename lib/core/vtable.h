// Reading a caller's size-first table.
#ifndef BL_CORE_VTABLE_H
#define BL_CORE_VTABLE_H

#include "core/memory.h"

// Copies `table`, whose first member is its size, into the `size` bytes at `copy`. A table from a
// later release is accepted if it leaves the members that this one does not know at zero.
// `type` is the name of its struct, for messages.
blues_status_t bl_vtable_copy(const void *table, const char *type, size_t size, void *copy);

// Checks a table's breakpoints, and lists them in ascending order.
blues_status_t bl_vtable_breakpoints(size_t count, const double *breakpoints, bl_doubles *out);

// The caller's function from rows of n points to other rows.
typedef struct {
    blues_status_t (*function)(void *context, size_t n, const double *z, const double *u,
                               double *out);
    void *context;
    // For messages, such as "operator's eval".
    const char *name;
    size_t inputs;
    size_t outputs;
} bl_callback;

// Any failure is BLUES_ERROR_CALLBACK. A wild step or an inner expression can make u infinite or
// NaN, which would trap in a host that asks for traps. The callback is spared those points, and the
// results there are NaN.
blues_status_t bl_callback_run(const bl_callback *callback, size_t n, const double *z,
                               const double *u, double *out);

#endif
