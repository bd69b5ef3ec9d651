// One allocation for all of a room's arrays, kept from one solve to the next.
#ifndef BL_SOLVER_BASE_ARENA_H
#define BL_SOLVER_BASE_ARENA_H

#include "core/memory.h"

enum { BL_CACHE_LINE = 64 };

// Start from {0}, and free(memory).
typedef struct {
    unsigned char *memory;
    size_t size;
    size_t used;
} bl_arena;

// Room for `count` doubles, or for as many items that are no larger. For use by `lay_out` below.
static inline void *bl_take(bl_arena *arena, size_t count) {
    void *array = arena->used < arena->size ? arena->memory + arena->used : NULL;
    arena->used += (count * sizeof(double) + BL_CACHE_LINE - 1) / BL_CACHE_LINE * BL_CACHE_LINE;
    return array;
}

// Lets `lay_out` take the owner's arrays, twice if the arena has to grow. Their contents are lost.
blues_status_t bl_arena_fill(bl_arena *arena, void (*lay_out)(void *owner, bl_arena *from),
                             void *owner);

#endif
