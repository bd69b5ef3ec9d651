#include "formula/exact/arena.h"

#include "core/locale.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifndef _WIN32
#include <sys/mman.h>
#endif

enum { MEGABYTE = 1 << 20, MOST_MEGABYTES = 256, BLOCK_BYTES = 1 << 15, FIRST_ROOM = 4 };

// FLINT ends the process if an allocation fails. So after every few megabytes the system is asked
// for more than FLINT can need, within the limits on polynomials, before it is asked again.
enum { PROBE_EVERY = 4 * MEGABYTE, HEADROOM = 48 * MEGABYTE };

struct bl_block {
    bl_block *next;
    size_t left;
    max_align_t room[];
};

void bl_abandon(bl_arena *arena, blues_status_t status) {
    arena->status = status;
    longjmp(arena->escape, 1);
}

static const char REMEDY[] = "ask for a lower order, write numbers in place of some parameters, or "
                             "use blues_model_iterate";

void bl_within(bl_arena *arena, double amount, double limit, const char *what) {
    if (!(amount <= limit)) {
        BL_ABANDON(arena, BLUES_ERROR_LIMIT, "the formula needs more than the limit of %.0f %s; %s",
                   limit, what, REMEDY);
    }
}

void bl_spend(bl_arena *arena, double work) {
    arena->work_left -= work;
    if (arena->work_left < 0) {
        BL_ABANDON(arena, BLUES_ERROR_LIMIT,
                   "the formula needs more than the limit on work, which is a few seconds; %s",
                   REMEDY);
    }
}

// A mapping costs nothing until it is touched, whereas a debugging malloc fills all that it gives.
static bool can_have(size_t bytes) {
#ifdef MAP_ANONYMOUS
    void *probe = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return probe != MAP_FAILED && munmap(probe, bytes) == 0;
#else
    void *volatile probe = malloc(bytes);
    const bool is_given = probe != NULL;
    free(probe);
    return is_given;
#endif
}

void bl_account(bl_arena *arena, size_t bytes) {
    arena->bytes += bytes;
    bl_within(arena, (double)arena->bytes / MEGABYTE, MOST_MEGABYTES, "MB of memory");
    if (arena->bytes >= arena->next_probe) {
        if (!can_have(HEADROOM + bytes)) {
            bl_abandon(arena, bl_out_of_memory());
        }
        arena->next_probe = arena->bytes + PROBE_EVERY;
    }
}

bl_forecast bl_forecast_start(const bl_arena *arena) {
    return (bl_forecast){arena->work_left, arena->bytes, INFINITY};
}

void bl_require_next_step(bl_arena *arena, bl_forecast *forecast) {
    const double work = forecast->work_left - arena->work_left;
    const double growth = work / forecast->last_work;
    const double bytes = (double)arena->bytes + growth * (double)(arena->bytes - forecast->bytes);
    bl_within(arena, bytes / MEGABYTE, MOST_MEGABYTES, "MB of memory");
    bl_spend(arena, growth * work > arena->work_left ? INFINITY : 0);
    *forecast = (bl_forecast){arena->work_left, arena->bytes, work};
}

static void *take_from(bl_arena *arena, bl_block **blocks, int count, size_t size) {
    const size_t units = (size_t)count * size / sizeof(max_align_t) + 1;
    if (*blocks == NULL || (*blocks)->left < units) {
        const size_t usual = BLOCK_BYTES / sizeof(max_align_t);
        const size_t room = units > usual ? units : usual;
        bl_account(arena, room * sizeof(max_align_t));
        bl_block *block = calloc(1, sizeof *block + room * sizeof(max_align_t));
        if (block == NULL) {
            bl_abandon(arena, bl_out_of_memory());
        }
        block->next = *blocks;
        block->left = room;
        *blocks = block;
    }
    (*blocks)->left -= units;
    return (*blocks)->room + (*blocks)->left;
}

void *bl_take(bl_arena *arena, int count, size_t size) {
    return take_from(arena, &arena->scratch, count, size);
}

void *bl_keep(bl_arena *arena, int count, size_t size) {
    return take_from(arena, &arena->kept, count, size);
}

void bl_blocks_free(bl_block *blocks) {
    while (blocks != NULL) {
        bl_block *next = blocks->next;
        free(blocks);
        blocks = next;
    }
}

const char *bl_keep_text(bl_arena *arena, const char *format, ...) {
    char text[BL_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    const int written = bl_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    if (written < 0) {
        bl_abandon(arena, bl_out_of_memory());
    }
    const size_t size = strlen(text) + 1;
    return memcpy(bl_keep(arena, 1, size), text, size);
}

// A list is full when its count is a power of two.
void *bl_make_room(bl_arena *arena, void *items, int count, size_t size) {
    if (count == 0) {
        return bl_take(arena, FIRST_ROOM, size);
    }
    if (count < FIRST_ROOM || (count & (count - 1)) != 0) {
        return items;
    }
    return memcpy(bl_take(arena, 2 * count, size), items, (size_t)count * size);
}
