// Carrying a function onto another domain, with its values kept.
#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"

// z -> to + scale (z - from).
typedef struct {
    double from;
    double to;
    double scale;
} line;

static double image(line map, double z) {
    return map.to + map.scale * (z - map.from);
}

static void stretch_terms(bl_builder *builder, double edge, bl_terms original, line map) {
    bl_scratch scratch;
    bl_terms *terms = bl_scratch_start(&scratch);
    bl_builder_note(builder, bl_terms_append(terms, original.count, original.items));
    for (size_t i = 0; i < terms->count; i++) {
        bl_term *term = &terms->items[i];
        term->anchor = image(map, term->anchor);
        term->rate = bl_cdd_times(term->rate, bl_dd_of(1 / map.scale));
        term->coefficient = bl_cdd_times(term->coefficient, bl_dd_of(pow(map.scale, -term->power)));
    }
    bl_builder_add_terms(builder, edge, terms->count, terms->items);
    bl_terms_release(terms);
}

blues_status_t bl_function_stretch(const blues_function_t *f, double a, double b,
                                   blues_function_t **out) {
    const double left = f->edges[0];
    const double right = f->edges[f->piece_count];
    if (a == left && b == right) {
        *out = bl_retain(f);
        return BLUES_OK;
    }
    const line map =
        isinf(a) ? (line){right, b, 1} : (line){left, a, isinf(b) ? 1 : (b - a) / (right - left)};
    bl_builder builder;
    bl_builder_start(&builder, a);
    bl_builder_inherit(&builder, f, 1);
    builder.function.smoothness.rate /= map.scale;
    for (size_t i = 0; i < f->piece_count; i++) {
        const bl_piece *piece = &f->pieces[i];
        const double edge = i + 1 < f->piece_count ? fmin(image(map, f->edges[i + 1]), b) : b;
        if (piece->closed) {
            stretch_terms(&builder, edge, bl_piece_terms(f, i), map);
        } else {
            bl_builder_add_series(&builder, edge, piece->count, f->numbers + piece->first);
        }
    }
    return bl_builder_finish(&builder, f->error, out);
}
