#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool overflows(size_t count, size_t size) {
    size_t bytes = 0;
    return __builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX;
}

void *bl_allocate(size_t count, size_t size) {
    if (overflows(count, size)) {
        return NULL;
    }
    const size_t bytes = count * size;
    return malloc(bytes > 0 ? bytes : 1);
}

blues_status_t bl_reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (needed <= *capacity) {
        return BLUES_OK;
    }
    size_t grown = *capacity < 8 ? 16 : *capacity + *capacity / 2;
    grown = grown > needed ? grown : needed;
    if (overflows(grown, size)) {
        return bl_out_of_memory();
    }
    void *block = NULL;
    memcpy(&block, items, sizeof block);
    block = realloc(block, grown * size);
    if (block == NULL) {
        return bl_out_of_memory();
    }
    memcpy(items, &block, sizeof block);
    *capacity = grown;
    return BLUES_OK;
}

blues_status_t bl_doubles_push(bl_doubles *list, double value) {
    BL_TRY(bl_reserve(&list->items, &list->capacity, list->count + 1, sizeof *list->items));
    list->items[list->count++] = value;
    return BLUES_OK;
}

static int compare_doubles(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

void bl_doubles_sort_unique(bl_doubles *list) {
    size_t sorted = 1;
    while (sorted < list->count && list->items[sorted - 1] < list->items[sorted]) {
        sorted++;
    }
    if (sorted >= list->count) {
        return;
    }
    qsort(list->items, list->count, sizeof *list->items, compare_doubles);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++) {
        if (list->items[i] > list->items[kept - 1]) {
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
}

void *bl_retain(const void *handle) {
    union {
        const void *borrowed;
        bl_references *owned;
    } hold = {.borrowed = handle};
    if (handle != NULL) {
        atomic_fetch_add_explicit(hold.owned, 1, memory_order_relaxed);
    }
    return hold.owned;
}

bool bl_release(void *handle) {
    bl_references *references = handle;
    return handle != NULL && atomic_fetch_sub_explicit(references, 1, memory_order_acq_rel) == 1;
}
