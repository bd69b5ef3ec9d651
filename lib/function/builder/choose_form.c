// Deciding whether terms stay a formula or become Chebyshev pieces.
#include "function/builder/assembly.h"

#include <float.h>

enum {
    // The most terms that a piece evaluates: in a closed function, and beside Chebyshev pieces.
    MOST_TERMS = 500,
    MOST_MIXED_TERMS = 64,
    // The highest power that a sum of terms keeps.
    MOST_POWER = 160,
    // A tail that had to be moved outwards is moved until it is this short.
    SHORT_TAIL_TERMS = 20,
    MOST_FADED_POWER = 6
};

// Terms that cancel more than this are not evaluated as they stand.
static const double MOST_CANCELLATION = 2048;
// Accuracy is judged against max(1, size), so a sum below 1 may cancel more, up to this.
static const double MOST_SMALL_CANCELLATION = 32768;
// Beside Chebyshev pieces, terms are kept down to this share of their sum.
static const double MIXED_NEGLIGIBLE = 0x1p-60;
static const double MODE_NEGLIGIBLE = 0x1p-53;
// A tail that has fallen this far is cut short whatever its terms.
static const double FADED = 0x1p-100;
// The ratio between the distances tried for the start of a tail.
static const double TAIL_STRIDE = 1.4;

static double cancellation(bl_condition condition) {
    return condition.gross > condition.size ? condition.gross / condition.size : 1;
}

static bool cancels_too_much(bl_condition condition) {
    return cancellation(condition) > MOST_SMALL_CANCELLATION ||
           condition.gross > MOST_CANCELLATION * bl_greater(condition.size, 1);
}

// For terms whose negligible ones are marked.
static void keep_closed(bl_builder *builder, double edge, bl_terms *terms, bl_condition condition) {
    const bl_span span = {bl_builder_edge(builder), edge};
    double error = DBL_EPSILON * condition.gross;
    double lasting = 0;
    for (size_t i = 0; i < terms->count; i++) {
        bl_term *term = &terms->items[i];
        const bool fades = bl_term_fades(term, span);
        if (term->noise > BL_NOISE_CAP) {
            const double peak = bl_term_peak(term, span);
            error += peak < INFINITY ? term->noise * peak : 0;
            // An end state that came from Chebyshev pieces stays in doubt.
            term->noise = bl_lesser(term->noise, fades ? BL_NOISE_CAP : 2 * BL_DATA_ROUNDING);
        }
        if (!fades && term->power == 0) {
            lasting += bl_cdd_magnitude(term->coefficient);
        }
    }
    builder->error = bl_greater(builder->error, error + DBL_EPSILON / 2 * lasting);
    builder->function.size =
        bl_greater(builder->function.size, bl_greater(condition.size, lasting));
    bl_builder_store_terms(builder, edge, terms);
}

static size_t count_fading(const bl_terms *terms, bl_span span) {
    size_t count = 0;
    for (size_t i = 0; i < terms->count; i++) {
        count += bl_term_fades(&terms->items[i], span);
    }
    return count;
}

// The distance over which the fastest fading term changes; infinite if none fades.
static double shortest_scale(const bl_terms *terms, bl_span span) {
    double fastest = 0;
    for (size_t i = 0; i < terms->count; i++) {
        if (bl_term_fades(&terms->items[i], span)) {
            fastest = bl_greater(fastest, bl_cdd_magnitude(terms->items[i].rate));
        }
    }
    return 1 / fastest;
}

static void drop_high_powers(bl_terms *tail, bl_span span) {
    size_t kept = 0;
    for (size_t i = 0; i < tail->count; i++) {
        if (tail->items[i].power <= MOST_FADED_POWER || !bl_term_fades(&tail->items[i], span)) {
            tail->items[kept++] = tail->items[i];
        }
    }
    tail->count = kept;
}

// Moves the finite edge of `span` outwards until `tail`, the terms from there on, is simple,
// or `to_the_end` until it has faded.
static blues_status_t find_tail(const bl_terms *terms, bool to_the_end, bl_span *span,
                                bl_terms *tail, bl_condition *condition) {
    const bl_condition whole = bl_terms_condition(terms, *span);
    const double size = bl_greater(whole.size, DBL_EPSILON * whole.gross);
    const bool rightwards = span->right == INFINITY;
    double *edge = rightwards ? &span->left : &span->right;
    const double start = *edge;
    double distance = shortest_scale(terms, *span);
    distance = distance < INFINITY ? distance : 0;
    for (;;) {
        *edge = rightwards ? start + distance : start - distance;
        tail->count = 0;
        BL_TRY(bl_terms_append(tail, terms->count, terms->items));
        BL_TRY(bl_terms_collect(tail, *span));
        *condition = bl_terms_condition(tail, *span);
        bl_terms_prune(tail, *span, MIXED_NEGLIGIBLE / cancellation(*condition));
        const bool simple = count_fading(tail, *span) <= SHORT_TAIL_TERMS &&
                            cancellation(*condition) <= BL_HARMLESS_LOSS / 8.0;
        const bool faded = !(condition->gross > FADED * size);
        if (faded) {
            drop_high_powers(tail, *span);
        }
        if (faded || (simple && !to_the_end)) {
            (void)bl_terms_mark(tail->count, tail->items, *span, MODE_NEGLIGIBLE);
            return BLUES_OK;
        }
        distance *= TAIL_STRIDE;
    }
}

static bool expand(void *terms, bl_span cell, bl_series *out) {
    return bl_terms_to_series(terms, cell, 0, out);
}

static double noise_of(const bl_terms *terms, bl_span span) {
    double noise = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        noise += bl_term_fades(term, span) ? term->noise * bl_term_peak(term, span) : 0;
    }
    return noise;
}

static void tabulate(bl_builder *builder, double edge, const bl_terms *terms, bool to_the_end) {
    bl_span span = {bl_builder_edge(builder), edge};
    bl_terms whole = *terms;
    builder->error = bl_greater(builder->error, noise_of(terms, span));
    if (bl_span_is_finite(span)) {
        bl_builder_cover(builder, edge, expand, &whole);
        return;
    }
    bl_scratch scratch;
    bl_terms *tail = bl_scratch_start(&scratch);
    bl_condition condition = {0};
    bl_builder_note(builder, find_tail(terms, to_the_end, &span, tail, &condition));
    if (edge == INFINITY) {
        bl_builder_cover(builder, span.left, expand, &whole);
    }
    if (bl_builder_can_step(builder, span.right)) {
        keep_closed(builder, span.right, tail, condition);
    }
    bl_builder_cover(builder, edge, expand, &whole);
    bl_terms_release(tail);
}

// Chebyshev pieces are no help with terms that never fade, and would overflow if they grow.
static bool can_tabulate(const bl_terms *terms, bl_span span) {
    for (size_t i = 0; i < terms->count; i++) {
        if (!bl_span_is_finite(span) && bl_term_decay(&terms->items[i], span) < 0) {
            return false;
        }
    }
    return count_fading(terms, span) > 1;
}

static int highest_power(const bl_terms *terms) {
    int highest = 0;
    for (size_t i = 0; i < terms->count; i++) {
        highest = terms->items[i].power > highest ? terms->items[i].power : highest;
    }
    return highest;
}

void bl_builder_add_collected(bl_builder *builder, double edge, bl_terms *terms) {
    if (!bl_builder_can_step(builder, edge)) {
        return;
    }
    if (builder->draft) {
        bl_builder_store_terms(builder, edge, terms);
        return;
    }
    const bl_span span = {bl_builder_edge(builder), edge};
    const size_t most = builder->mixed ? MOST_MIXED_TERMS : MOST_TERMS;
    bl_condition condition = bl_terms_condition(terms, span);
    if (terms->count <= 4 * most) {
        bl_builder_note(builder, bl_terms_merge(terms, span, &condition));
    }
    const double cancelled = cancellation(condition);
    size_t evaluated = bl_terms_mark(terms->count, terms->items, span, MODE_NEGLIGIBLE);
    if (evaluated < terms->count) {
        bl_terms_prune(terms, span,
                       builder->mixed ? MIXED_NEGLIGIBLE / cancelled : BL_TERM_NEGLIGIBLE);
        evaluated = bl_terms_mark(terms->count, terms->items, span, MODE_NEGLIGIBLE);
    }
    if (builder->status != BLUES_OK) {
        return;
    }
    const bool too_long =
        evaluated > most || terms->count > 2 * most || highest_power(terms) > MOST_POWER;
    if ((too_long || cancels_too_much(condition)) && can_tabulate(terms, span)) {
        tabulate(builder, edge, terms, false);
    } else {
        keep_closed(builder, edge, terms, condition);
    }
}

void bl_builder_add_terms(bl_builder *builder, double right_edge, size_t count,
                          const bl_term *terms) {
    if (!bl_builder_can_step(builder, right_edge)) {
        return;
    }
    bl_scratch scratch;
    bl_terms *list = bl_scratch_start(&scratch);
    builder->status = bl_terms_append(list, count, terms);
    if (builder->status == BLUES_OK) {
        builder->status =
            bl_terms_collect(list, bl_span_between(bl_builder_edge(builder), right_edge));
    }
    bl_builder_add_collected(builder, right_edge, list);
    bl_terms_release(list);
}

void bl_builder_add_piece(bl_builder *builder, double right_edge, const blues_function_t *f,
                          size_t piece) {
    if (f->pieces[piece].closed) {
        const bl_terms terms = bl_piece_terms(f, piece);
        bl_builder_add_terms(builder, right_edge, terms.count, terms.items);
    } else if (bl_builder_can_step(builder, right_edge)) {
        bl_series series;
        bl_piece_restrict(f, piece, (bl_span){bl_builder_edge(builder), right_edge}, &series);
        bl_builder_add_series(builder, right_edge, series.count, series.c);
    }
}

void bl_builder_tabulate(bl_builder *table, const blues_function_t *f, size_t piece) {
    const bl_span span = bl_piece_span(f, piece);
    const bl_terms terms = bl_piece_terms(f, piece);
    bl_builder_start(table, span.left);
    if (isfinite(span.left) || isfinite(span.right)) {
        tabulate(table, span.right, &terms, true);
    } else {
        bl_builder_add_piece(table, span.right, f, piece);
    }
}
