#include "solver/base/arena.h"

#include <stdint.h>
#include <stdlib.h>

blues_status_t bl_arena_fill(bl_arena *arena, void (*lay_out)(void *owner, bl_arena *from),
                             void *owner) {
    for (;;) {
        arena->used = BL_CACHE_LINE - (uintptr_t)arena->memory % BL_CACHE_LINE;
        lay_out(owner, arena);
        if (arena->used < arena->size) {
            return BLUES_OK;
        }
        const size_t needed = arena->used + BL_CACHE_LINE;
        free(arena->memory);
        arena->memory = bl_allocate(needed, 1);
        arena->size = arena->memory != NULL ? needed : 0;
        if (arena->memory == NULL) {
            return bl_out_of_memory();
        }
    }
}
