// Reading a caller's size-first table.
#ifndef BL_CORE_VTABLE_H
#define BL_CORE_VTABLE_H

#include <blues/status.h>
#include <stddef.h>

// Copies `table`, whose first member is its size, into the `size` bytes at `copy`. A table from a
// later release is accepted if it leaves the members that this one does not know at zero.
// `type` is the name of its struct, for messages.
blues_status_t bl_vtable_copy(const void *table, const char *type, size_t size, void *copy);

#endif
