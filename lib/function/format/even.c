// Whether a closed form is its own mirror image.
#include "function/builder/assembly.h"
#include "function/format/paper.h"

#include <float.h>

// The halves may differ by this share of the function's size.
static const double ALIKE = 2e-13;

static bool is_continuous(const blues_function_t *f, double size) {
    for (size_t i = 1; i < f->piece_count; i++) {
        bl_dd values[2];
        bl_jet_beside(f, f->edges[i], BL_LEFT, 0, &values[BL_LEFT]);
        bl_jet_beside(f, f->edges[i], BL_RIGHT, 0, &values[BL_RIGHT]);
        if (!(fabs(values[BL_LEFT].hi - values[BL_RIGHT].hi) <= ALIKE * size)) {
            return false;
        }
    }
    return true;
}

static void add_mirrored(bl_builder *builder, const blues_function_t *f, size_t piece,
                         double centre) {
    const bl_terms original = bl_piece_terms(f, piece);
    bl_terms terms = {0};
    bl_builder_note(builder, bl_terms_append(&terms, original.count, original.items));
    for (size_t i = 0; i < terms.count; i++) {
        bl_term *term = &terms.items[i];
        term->anchor = centre + (centre - term->anchor);
        term->rate = bl_cdd_neg(term->rate);
        term->coefficient =
            term->power % 2 == 0 ? term->coefficient : bl_cdd_neg(term->coefficient);
    }
    bl_builder_add_terms(builder, centre + (centre - f->edges[piece]), terms.count, terms.items);
    free(terms.items);
}

static blues_status_t mirror_distance(const blues_function_t *f, double centre, double *out) {
    bl_builder builder;
    bl_builder_start(&builder, centre + (centre - f->edges[f->piece_count]));
    for (size_t piece = f->piece_count; piece-- > 0;) {
        add_mirrored(&builder, f, piece, centre);
    }
    blues_function_t *image = NULL;
    BL_TRY(bl_builder_finish(&builder, 0, &image));
    const blues_status_t status = blues_function_distance(f, image, out);
    blues_function_free(image);
    return status;
}

blues_status_t bl_find_evenness(const blues_function_t *f, bl_paper_form *form) {
    const size_t n = f->piece_count;
    const size_t outer = f->edges[0] == -INFINITY ? 1 : 0;
    if (n < 2 || (outer == 1) != (f->edges[n] == INFINITY) || !is_continuous(f, form->size)) {
        return BLUES_OK;
    }
    // Tails too faint to count must still decay alike.
    const double decays[] = {bl_function_decay(f, BL_LEFT), bl_function_decay(f, BL_RIGHT)};
    if (decays[0] != decays[1] && !(fabs(decays[0] / decays[1] - 1) <= 4 * DBL_EPSILON)) {
        return BLUES_OK;
    }
    double distance = INFINITY;
    form->centre = f->edges[outer] / 2 + f->edges[n - outer] / 2;
    const blues_status_t status = mirror_distance(f, form->centre, &distance);
    form->is_even = distance <= ALIKE * form->size;
    return status == BLUES_ERROR_MEMORY ? status : BLUES_OK;
}
