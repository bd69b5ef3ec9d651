// Allocation, growing arrays and reference counts.
#ifndef BL_CORE_MEMORY_H
#define BL_CORE_MEMORY_H

#include "core/error.h"
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

static inline blues_status_t bl_out_of_memory(void) {
    return BL_FAIL(BLUES_ERROR_MEMORY, "out of memory; free some, or pose a smaller problem");
}

// Uninitialised room for `count` items, released with free(). NULL on failure or overflow.
void *bl_allocate(size_t count, size_t size) __attribute__((malloc));

// Makes room for `needed` items in the array whose pointer is at `items`, growing it geometrically.
// On failure the array is unchanged.
blues_status_t bl_reserve(void *items, size_t *capacity, size_t needed, size_t size);

// A growing list; start from {0} and free(items).
typedef struct {
    double *items;
    size_t count;
    size_t capacity;
} bl_doubles;

blues_status_t bl_doubles_push(bl_doubles *list, double value);
// Sorts ascending and drops repeats.
void bl_doubles_sort_unique(bl_doubles *list);

// The first member of every immutable handle.
typedef atomic_size_t bl_references;

// Takes another hold on a handle, which may be NULL. The count is the only part that ever changes.
void *bl_retain(const void *handle);
// Drops a hold; true if it was the last, so the caller must destroy the handle. False for NULL.
bool bl_release(void *handle);

#endif
