// The passage of long formulas to Chebyshev form.
#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"

// A step on a piece with this many terms costs as much as twenty steps in Chebyshev form.
enum { LONGEST_FORMULA = 100 };

static bool is_long(const blues_function_t *f) {
    for (size_t i = 0; i < f->piece_count; i++) {
        if (f->pieces[i].closed && f->pieces[i].term_count > LONGEST_FORMULA) {
            return true;
        }
    }
    return false;
}

blues_status_t bl_function_shorten(blues_function_t **f) {
    const blues_function_t *formula = *f;
    if (formula->form != BLUES_FORM_CLOSED || !is_long(formula)) {
        return BLUES_OK;
    }
    bl_builder builder;
    bl_builder_start(&builder, formula->edges[0]);
    builder.mixed = true;
    for (size_t i = 0; i < formula->piece_count; i++) {
        bl_builder_add_piece(&builder, formula->edges[i + 1], formula, i);
    }
    blues_function_t *shorter = NULL;
    BL_TRY(bl_builder_finish(&builder, 0, &shorter));
    blues_function_free(*f);
    *f = shorter;
    return BLUES_OK;
}

static void add_tabulated(bl_builder *builder, const blues_function_t *f, size_t piece) {
    bl_builder table;
    bl_builder_tabulate(&table, f, piece);
    bl_builder_note(builder, table.status);
    for (size_t i = 0; i < table.function.piece_count; i++) {
        bl_builder_add_piece(builder, table.function.edges[i + 1], &table.function, i);
    }
    bl_builder_release(&table);
}

blues_status_t bl_function_tabulate(const blues_function_t *f, blues_function_t **out) {
    bl_builder builder;
    bl_builder_start(&builder, f->edges[0]);
    bl_builder_inherit(&builder, f, 1);
    builder.mixed = true;
    for (size_t i = 0; i < f->piece_count && builder.status == BLUES_OK; i++) {
        if (f->pieces[i].closed) {
            add_tabulated(&builder, f, i);
        } else {
            bl_builder_add_piece(&builder, f->edges[i + 1], f, i);
        }
    }
    return bl_builder_finish(&builder, 0, out);
}
