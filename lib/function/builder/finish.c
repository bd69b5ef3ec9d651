// From a builder to a function. Arrays that have outgrown the builder are handed over as they are,
// since a copy of a long one costs as many fresh pages again.
#include "function/builder/assembly.h"

#include <stdlib.h>
#include <string.h>

static void release(void *items, const void *borrowed) {
    if (items != borrowed) {
        free(items);
    }
}

void bl_builder_release(bl_builder *builder) {
    release(builder->function.edges, builder->edges);
    release(builder->function.pieces, builder->pieces);
    release(builder->function.modes, builder->modes);
    release(builder->function.terms, builder->terms);
    release(builder->function.numbers, builder->numbers);
}

typedef struct {
    void *items;
    const void *borrowed;
    size_t bytes;
} array;

// The pieces come last, since they would leave doubles out of alignment.
static void list_arrays(const bl_builder *builder, array *arrays) {
    const blues_function_t *f = &builder->function;
    arrays[0] = (array){f->edges, builder->edges, (f->piece_count + 1) * sizeof *f->edges};
    arrays[1] = (array){f->modes, builder->modes, builder->mode_count * sizeof *f->modes};
    arrays[2] = (array){f->terms, builder->terms, builder->term_count * sizeof *f->terms};
    arrays[3] = (array){f->numbers, builder->numbers, builder->number_count * sizeof *f->numbers};
    arrays[4] = (array){f->pieces, builder->pieces, f->piece_count * sizeof *f->pieces};
}

// Gives back spare room, and allocates the function with room for the borrowed arrays.
static blues_function_t *allocate(array *arrays) {
    size_t bytes = sizeof(blues_function_t);
    for (array *a = arrays; a < arrays + BL_FUNCTION_ARRAYS; a++) {
        if (a->items == a->borrowed) {
            bytes += a->bytes;
            continue;
        }
        void *trimmed = realloc(a->items, a->bytes > 0 ? a->bytes : 1);
        if (trimmed == NULL) {
            return NULL;
        }
        a->items = trimmed;
    }
    return malloc(bytes);
}

static void place(array *arrays, blues_function_t *f) {
    char *cursor = (char *)(f + 1);
    void **block = memset(f->blocks, 0, sizeof f->blocks);
    for (array *a = arrays; a < arrays + BL_FUNCTION_ARRAYS; a++) {
        if (a->items == a->borrowed) {
            a->items = memcpy(cursor, a->items, a->bytes);
            cursor += a->bytes;
        } else {
            *block++ = a->items;
        }
    }
    f->edges = arrays[0].items;
    f->modes = arrays[1].items;
    f->terms = arrays[2].items;
    f->numbers = arrays[3].items;
    f->pieces = arrays[4].items;
}

blues_status_t bl_builder_finish(bl_builder *builder, double error, blues_function_t **out) {
    *out = NULL;
    const blues_function_t *draft = &builder->function;
    if (builder->status == BLUES_OK && draft->piece_count == 0) {
        builder->status = BL_FAIL(
            BLUES_ERROR_ARGUMENT,
            "the domain is the single point %g; give an interval with some width", draft->edges[0]);
    }
    array arrays[BL_FUNCTION_ARRAYS];
    list_arrays(builder, arrays);
    blues_function_t *f = builder->status == BLUES_OK ? allocate(arrays) : NULL;
    if (f == NULL) {
        for (size_t i = 0; i < BL_FUNCTION_ARRAYS; i++) {
            release(arrays[i].items, arrays[i].borrowed);
        }
        return builder->status == BLUES_OK ? bl_out_of_memory() : builder->status;
    }
    place(arrays, f);
    atomic_init(&f->references, 1);
    f->name = f->variable = NULL;
    f->owner = NULL;
    f->form = draft->form;
    f->error = bl_greater(error, builder->error / bl_greater(draft->size, 1));
    f->piece_count = draft->piece_count;
    f->size = draft->size;
    f->smoothness = draft->smoothness;
    *out = f;
    return BLUES_OK;
}
