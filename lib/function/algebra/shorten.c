// The passage of long formulas to Chebyshev form.
#include "function/algebra/algebra.h"
#include "function/builder/builder.h"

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
