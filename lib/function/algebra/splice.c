// Constants, and functions made of parts of others.
#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"

blues_status_t bl_function_constant(bl_dd value, double a, double b, blues_function_t **out) {
    bl_builder builder;
    bl_builder_start(&builder, a);
    bl_builder_add_terms(&builder, b, 1, &(bl_term){.coefficient = bl_cdd_of(value)});
    return bl_builder_finish(&builder, 0, out);
}

// Adds f up to `edge`, with 0 wherever f is not defined.
static void add_padded(bl_builder *builder, const blues_function_t *f, double edge) {
    if (bl_builder_can_step(builder, edge)) {
        if (bl_builder_edge(builder) < f->edges[0]) {
            bl_builder_add_terms(builder, bl_lesser(f->edges[0], edge), 0, NULL);
        }
        const double start = bl_builder_edge(builder);
        for (size_t i = bl_function_find(f, start); i < f->piece_count && f->edges[i] < edge; i++) {
            if (f->edges[i + 1] > start) {
                bl_builder_add_piece(builder, bl_lesser(f->edges[i + 1], edge), f, i);
            }
        }
    }
    bl_builder_add_terms(builder, edge, 0, NULL);
}

blues_status_t bl_function_on(const blues_function_t *f, double a, double b,
                              blues_function_t **out) {
    if (a == f->edges[0] && b == f->edges[f->piece_count]) {
        *out = bl_retain(f);
        return BLUES_OK;
    }
    bl_builder builder;
    bl_builder_start(&builder, a);
    bl_builder_inherit(&builder, f, 1);
    add_padded(&builder, f, b);
    return bl_builder_finish(&builder, 0, out);
}

blues_status_t bl_function_on_line(const blues_function_t *f, blues_function_t **out) {
    return f != NULL ? bl_function_on(f, -INFINITY, INFINITY, out)
                     : bl_function_constant(bl_dd_of(0), -INFINITY, INFINITY, out);
}

blues_status_t bl_function_join(const blues_function_t *left, double z,
                                const blues_function_t *right, blues_function_t **out) {
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_inherit(&builder, left, 1);
    bl_builder_inherit(&builder, right, 1);
    add_padded(&builder, left, z);
    add_padded(&builder, right, INFINITY);
    return bl_builder_finish(&builder, 0, out);
}

blues_status_t bl_function_drop_at_end(blues_function_t **f, bl_side side, bl_term_test *goes,
                                       const void *context) {
    blues_function_t *old = *f;
    const size_t end = bl_end_piece(old, side);
    const bl_terms terms = bl_piece_terms(old, end);
    bl_builder builder;
    bl_builder_start(&builder, old->edges[0]);
    bl_terms kept = {0};
    for (const bl_term *term = terms.items; term < terms.items + terms.count; term++) {
        bl_builder_note(&builder, goes(term, context) ? BLUES_OK : bl_terms_push(&kept, *term));
    }
    for (size_t piece = 0; piece < old->piece_count; piece++) {
        if (piece == end) {
            bl_builder_add_terms(&builder, old->edges[piece + 1], kept.count, kept.items);
        } else {
            bl_builder_add_piece(&builder, old->edges[piece + 1], old, piece);
        }
    }
    const blues_status_t status = bl_builder_finish(&builder, old->error, f);
    free(kept.items);
    blues_function_free(old);
    return status;
}
