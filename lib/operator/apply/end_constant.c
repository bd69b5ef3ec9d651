#include "operator/apply/end_constant.h"

#include "function/builder/builder.h"

#include <stdlib.h>

static bool is_constant(const bl_term *term) {
    return term->power == 0 && term->rate.re.hi == 0 && term->rate.im.hi == 0;
}

static size_t tail_piece(const blues_function_t *f, bl_side side) {
    return side == BL_LEFT ? 0 : f->piece_count - 1;
}

double bl_tail_constant(const blues_function_t *f, bl_side side) {
    if (isfinite(f->edges[side == BL_LEFT ? 0 : f->piece_count])) {
        return 0;
    }
    const bl_piece *tail = &f->pieces[tail_piece(f, side)];
    double constant = 0;
    for (size_t i = tail->first_term; i < tail->first_term + tail->term_count; i++) {
        constant += is_constant(&f->terms[i]) ? f->terms[i].coefficient.re.hi : 0;
    }
    return constant;
}

blues_status_t bl_drop_tail_constant(blues_function_t **f, bl_side side) {
    blues_function_t *old = *f;
    const bl_piece *tail = &old->pieces[tail_piece(old, side)];
    bl_builder builder;
    bl_builder_start(&builder, old->edges[0]);
    bl_terms kept = {0};
    for (size_t i = tail->first_term; i < tail->first_term + tail->term_count; i++) {
        if (!is_constant(&old->terms[i])) {
            bl_builder_note(&builder, bl_terms_push(&kept, old->terms[i]));
        }
    }
    for (size_t piece = 0; piece < old->piece_count; piece++) {
        if (&old->pieces[piece] == tail) {
            bl_builder_add_terms(&builder, old->edges[piece + 1], kept.count, kept.items);
        } else {
            bl_builder_add_piece(&builder, old->edges[piece + 1], old, piece);
        }
    }
    *f = NULL;
    const blues_status_t status = bl_builder_finish(&builder, old->error, f);
    free(kept.items);
    blues_function_free(old);
    return status;
}
