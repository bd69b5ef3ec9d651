#include "function/format/paper.h"

#include "function/builder/assembly.h"
#include "function/format/exponentials.h"
#include "function/format/number.h"

#include <float.h>

// A term that a fit leaves is its rounding, if it is this small beside the function.
static const double FIT_ROUNDING = 1e-11;

// How many times larger than the function the terms are.
static double loss(const bl_terms *terms, bl_span span, double size) {
    double gross = 0;
    for (size_t i = 0; i < terms->count; i++) {
        gross += bl_term_fades(&terms->items[i], span) ? bl_term_peak(&terms->items[i], span) : 0;
    }
    return size > 0 ? fmax(gross / size, 1) : 1;
}

// Cancellation may take one whole digit of three or more; others that it takes are added.
static int guarded(int digits, double lost) {
    const int cancelled = (int)fmin(floor(log10(lost)), BL_ALL_DIGITS);
    const int spared = digits >= 3 ? 1 : 0;
    return digits + (cancelled > spared ? cancelled - spared : 0);
}

int bl_paper_digits(const bl_paper_form *form, size_t piece, int digits) {
    const bl_terms terms = bl_piece_terms(form->f, piece);
    const int wanted = guarded(digits, loss(&terms, bl_piece_span(form->f, piece), form->size));
    return wanted < BL_ALL_DIGITS ? wanted : BL_ALL_DIGITS;
}

static void drop_below(bl_terms *terms, bl_span span, double floor) {
    for (size_t i = 0; i < terms->count; i++) {
        terms->items[i].negligible = bl_term_peak(&terms->items[i], span) <= floor;
    }
    bl_terms_drop_marked(terms);
}

static blues_status_t undo_series(bl_terms *terms, bl_span span, int digits, double size,
                                  bl_terms *spare) {
    for (size_t first = 0; first < terms->count;) {
        const size_t length = bl_group_length(terms->count - first, terms->items + first);
        BL_TRY(bl_undo_series(terms, first, length, span, spare));
        const double lost = loss(spare, span, size);
        first += length;
        if (spare->count > 0 && lost < pow(10, digits) && guarded(digits, lost) <= BL_ALL_DIGITS) {
            const bl_terms plain = *spare;
            *spare = *terms;
            *terms = plain;
            drop_below(terms, span, size * fmin(FIT_ROUNDING, pow(10, -digits - 1)));
            first = 0;
        }
    }
    return BLUES_OK;
}

// Marks the highest powers of each group, as far as they are below its last digit.
static void cut_series(bl_terms *terms, bl_span span, int digits, double size) {
    for (size_t first = 0, length = 0; first < terms->count; first += length) {
        bl_term *group = terms->items + first;
        length = bl_group_length(terms->count - first, group);
        double largest = 0;
        for (size_t i = 0; i < length; i++) {
            largest = fmax(largest, bl_term_peak(&group[i], span));
            group[i].negligible = false;
        }
        double allowed = fmin(largest, size) * fmax(pow(10, -digits) / 2, DBL_EPSILON / 16);
        for (size_t i = length - 1; i > 0 && allowed >= 0; i--) {
            allowed -= bl_term_peak(&group[i], span);
            group[i].negligible = allowed >= 0;
        }
    }
}

// `lists` are the result and a spare.
static blues_status_t rewrite(const blues_function_t *f, size_t piece, const bl_paper_form *form,
                              int digits, bl_terms *lists) {
    const bl_terms original = bl_piece_terms(f, piece);
    bl_span span = bl_piece_span(f, piece);
    BL_TRY(bl_terms_append(lists, original.count, original.items));
    BL_TRY(undo_series(lists, span, digits, form->size, &lists[1]));
    if (form->is_even && span.left < form->centre) {
        span.left = form->centre;
        BL_TRY(bl_terms_collect(lists, span));
    }
    bl_terms_prune(lists, span, DBL_EPSILON / 2);
    cut_series(lists, span, digits, form->size);
    bl_terms_drop_marked(lists);
    for (size_t i = 0; i < lists->count && form->is_even; i++) {
        lists->items[i].anchor -= form->centre;
    }
    return BLUES_OK;
}

blues_status_t bl_paper_form_of(const bl_formula *formula, bl_paper_form *out) {
    const blues_function_t *f = formula->f;
    *out = (bl_paper_form){0};
    if (blues_function_distance(f, NULL, &out->size) != BLUES_OK) {
        out->size = f->size;
    }
    BL_TRY(formula->point_count == 0 ? bl_find_evenness(f, out) : BLUES_OK);
    const double origin = out->is_even ? out->centre : 0;
    bl_builder builder;
    bl_builder_start(&builder, out->is_even ? 0 : f->edges[0]);
    for (size_t piece = out->is_even ? bl_function_find(f, origin) : 0; piece < f->piece_count;
         piece++) {
        bl_terms lists[2] = {{0}};
        bl_builder_note(&builder, rewrite(f, piece, out, formula->digits, lists));
        if (bl_builder_can_step(&builder, f->edges[piece + 1] - origin)) {
            bl_builder_store_terms(&builder, f->edges[piece + 1] - origin, lists);
        }
        free(lists[0].items);
        free(lists[1].items);
    }
    return bl_builder_finish(&builder, 0, &out->f);
}
