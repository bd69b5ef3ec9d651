// The memory, the budget and the way out of one derivation.
//
// All that a derivation makes lives until it ends. So a failure, at any depth, sets the message and
// jumps back to the start, and the algebra reads as algebra. No jump crosses FLINT's frames.
#ifndef BL_FORMULA_EXACT_ARENA_H
#define BL_FORMULA_EXACT_ARENA_H

#include "core/error.h"

#include <setjmp.h>
#include <stdbool.h>

typedef struct bl_block bl_block;

typedef struct {
    jmp_buf escape;
    blues_status_t status;
    bl_block *scratch;
    // What outlives the derivation, in the formula.
    bl_block *kept;
    size_t bytes;
    size_t next_probe;
    // In operations on one term of a polynomial, so that a refusal does not depend on the machine.
    double work_left;
} bl_arena;

_Noreturn void bl_abandon(bl_arena *arena, blues_status_t status);
#define BL_ABANDON(arena, status, ...) (bl_set_message(__VA_ARGS__), bl_abandon(arena, status))

// Fails with BLUES_ERROR_LIMIT if `amount` of `what` is above `limit`.
void bl_within(bl_arena *arena, double amount, double limit, const char *what);
void bl_spend(bl_arena *arena, double work);
// Counts memory that FLINT holds or is about to, and checks that the system still has it to give.
void bl_account(bl_arena *arena, size_t bytes);

// The work and memory used when the last step ended, and the work of that step.
typedef struct {
    double work_left;
    size_t bytes;
    double last_work;
} bl_forecast;

bl_forecast bl_forecast_start(const bl_arena *arena);
// For steps whose cost grows ever faster: fails now if the next one would pass a limit.
void bl_require_next_step(bl_arena *arena, bl_forecast *forecast);

// Zeroed room for `count` items.
void *bl_take(bl_arena *arena, int count, size_t size) __attribute__((returns_nonnull));
void *bl_keep(bl_arena *arena, int count, size_t size) __attribute__((returns_nonnull));
void bl_blocks_free(bl_block *blocks);

// As printf, into kept memory.
const char *bl_keep_text(bl_arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// The `count` items of a list that began empty, moved if they have no room for one more.
void *bl_make_room(bl_arena *arena, void *items, int count, size_t size)
    __attribute__((returns_nonnull));

// For a struct with `items` and `count`.
#define BL_APPEND(arena, list, ...)                                                                \
    do {                                                                                           \
        const __typeof__(*(list).items) appended = __VA_ARGS__;                                    \
        (list).items = bl_make_room(arena, (list).items, (list).count, sizeof appended);           \
        (list).items[(list).count++] = appended;                                                   \
    } while (0)

#endif
