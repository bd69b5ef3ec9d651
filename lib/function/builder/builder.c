// The builder's storage.
#include "function/builder/assembly.h"
#include "function/series/chebyshev.h"

#include <float.h>
#include <string.h>

void bl_builder_start(bl_builder *builder, double left_edge) {
    builder->status = BLUES_OK;
    blues_function_t *f = &builder->function;
    f->form = BLUES_FORM_CLOSED;
    f->error = 0;
    f->piece_count = 0;
    f->edges = builder->edges;
    f->pieces = builder->pieces;
    f->modes = builder->modes;
    f->terms = builder->terms;
    f->numbers = builder->numbers;
    f->size = 0;
    f->smoothness = (bl_smoothness){0, 0};
    builder->error = 0;
    builder->mixed = false;
    builder->draft = false;
    builder->edge_capacity = BL_INLINE_PIECES + 1;
    builder->piece_capacity = BL_INLINE_PIECES;
    builder->mode_count = 0;
    builder->mode_capacity = BL_INLINE_TERMS;
    builder->term_count = 0;
    builder->term_capacity = BL_INLINE_TERMS;
    builder->number_count = 0;
    builder->number_capacity = BL_INLINE_NUMBERS;
    builder->edges[0] = left_edge;
}

void bl_builder_note(bl_builder *builder, blues_status_t status) {
    if (builder->status == BLUES_OK) {
        builder->status = status;
    }
}

bool bl_builder_can_step(bl_builder *builder, double edge) {
    const double last = bl_builder_edge(builder);
    if (builder->status != BLUES_OK || edge == last) {
        return false;
    }
    if (!(edge > last) && !(builder->draft && edge < last)) {
        builder->status =
            BL_FAIL(BLUES_ERROR_ARGUMENT,
                    "a piece would run from %g to %g; give edges that increase", last, edge);
    }
    return builder->status == BLUES_OK;
}

static blues_status_t grow(const void *borrowed, void *items, size_t *capacity, size_t needed,
                           size_t size) {
    // A piece holds its ranges in 32 bits, and room grows by less than double.
    if (needed > INT32_MAX) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the function needs over %d numbers; give it fewer pieces", INT32_MAX);
    }
    return bl_reserve_beyond(borrowed, items, capacity, needed, size);
}

static inline bool reserve(bl_builder *builder, const void *borrowed, void *items, size_t *capacity,
                           size_t needed, size_t size) {
    if (needed > *capacity && builder->status == BLUES_OK) {
        builder->status = grow(borrowed, items, capacity, needed, size);
    }
    return builder->status == BLUES_OK;
}

static inline bool reserve_pieces(bl_builder *builder, size_t count) {
    blues_function_t *f = &builder->function;
    return reserve(builder, builder->edges, &f->edges, &builder->edge_capacity,
                   f->piece_count + count + 1, sizeof *f->edges) &&
           reserve(builder, builder->pieces, &f->pieces, &builder->piece_capacity,
                   f->piece_count + count, sizeof *f->pieces);
}

static inline bool reserve_numbers(bl_builder *builder, size_t count) {
    return reserve(builder, builder->numbers, &builder->function.numbers, &builder->number_capacity,
                   builder->number_count + count, sizeof(double));
}

void bl_builder_expect(bl_builder *builder, size_t pieces, size_t coefficients) {
    (void)(reserve_pieces(builder, pieces) && reserve_numbers(builder, coefficients));
}

static inline double *add_numbers(bl_builder *builder, size_t count) {
    if (!reserve_numbers(builder, count)) {
        return NULL;
    }
    builder->number_count += count;
    return builder->function.numbers + (builder->number_count - count);
}

// The caller fills it in place, as a copy of fresh fields stalls the processor. NULL on failure.
static inline bl_piece *add_piece(bl_builder *builder, double edge) {
    blues_function_t *f = &builder->function;
    if (!reserve_pieces(builder, 1)) {
        return NULL;
    }
    f->edges[f->piece_count + 1] = edge;
    return &f->pieces[f->piece_count++];
}

static void add_mode(bl_builder *builder, size_t count, const bl_term *group) {
    while (count > 0 && group[count - 1].negligible) {
        count--;
    }
    if (count == 0 || !reserve(builder, builder->modes, &builder->function.modes,
                               &builder->mode_capacity, builder->mode_count + 1, sizeof(bl_mode))) {
        return;
    }
    const bl_mode mode = {.anchor = group->anchor,
                          .rate = group->rate.re.hi,
                          .frequency = group->rate.im.hi,
                          .first = builder->number_count,
                          .length = (size_t)group[count - 1].power + 1};
    const size_t parts = mode.frequency != 0 ? 2 : 1;
    double *numbers = add_numbers(builder, parts * mode.length);
    if (numbers == NULL) {
        return;
    }
    builder->function.modes[builder->mode_count++] = mode;
    for (size_t power = 0; power < mode.length; power++) {
        const bool present = (size_t)group->power == power && !group->negligible;
        numbers[power] = present ? group->coefficient.re.hi : 0;
        if (parts == 2) {
            numbers[mode.length + power] = present ? 0 - group->coefficient.im.hi : 0;
        }
        group += (size_t)group->power == power;
    }
}

void bl_builder_store_terms(bl_builder *builder, double edge, const bl_terms *terms) {
    blues_function_t *f = &builder->function;
    if (terms->count == 0 && f->piece_count > 0 && !builder->draft &&
        f->pieces[f->piece_count - 1].closed && f->pieces[f->piece_count - 1].term_count == 0) {
        f->edges[f->piece_count] = edge;
        return;
    }
    if (!reserve(builder, builder->terms, &f->terms, &builder->term_capacity,
                 builder->term_count + terms->count, sizeof *f->terms)) {
        return;
    }
    const size_t first_mode = builder->mode_count;
    const size_t first_term = builder->term_count;
    for (size_t i = 0; i < terms->count; i++) {
        f->terms[builder->term_count++] = terms->items[i];
    }
    for (size_t i = 0, length = 0; i < terms->count && !builder->draft; i += length) {
        length = bl_group_length(terms->count - i, terms->items + i);
        add_mode(builder, length, terms->items + i);
    }
    bl_piece *piece = add_piece(builder, edge);
    if (piece != NULL) {
        *piece = (bl_piece){.closed = true,
                            .first = (uint32_t)first_mode,
                            .count = (uint32_t)(builder->mode_count - first_mode),
                            .first_term = (uint32_t)first_term,
                            .term_count = (uint32_t)terms->count};
    }
}

void bl_builder_add_series(bl_builder *builder, double right_edge, size_t count,
                           const double *coefficients) {
    if (!bl_builder_can_step(builder, right_edge)) {
        return;
    }
    const double left_edge = bl_builder_edge(builder);
    const double bound = bl_chebyshev_bound(count, coefficients);
    if (count > BL_MAX_SERIES_LENGTH) {
        builder->status =
            BL_FAIL(BLUES_ERROR_LIMIT, "a series of %zu terms is too long; split its piece", count);
        return;
    }
    if (!isfinite(bound) || !isfinite(right_edge - left_edge)) {
        builder->status = BL_FAIL(BLUES_ERROR_NOT_FINITE,
                                  "the result overflows between z = %g and %g; rescale z or the "
                                  "function",
                                  left_edge, right_edge);
        return;
    }
    const size_t first = builder->number_count;
    const size_t length = count > 0 ? count : 1;
    double *numbers = add_numbers(builder, length);
    bl_piece *piece = add_piece(builder, right_edge);
    if (numbers == NULL || piece == NULL) {
        return;
    }
    *piece = (bl_piece){.first = (uint32_t)first, .count = (uint32_t)length};
    numbers[0] = 0;
    if (count > 0) {
        memcpy(numbers, coefficients, count * sizeof *numbers);
    }
    builder->function.form = BLUES_FORM_CHEBYSHEV;
    builder->function.size = bl_greater(builder->function.size, bound);
    builder->error = bl_greater(builder->error, DBL_EPSILON * bound);
}

void bl_builder_inherit(bl_builder *builder, const blues_function_t *f, double weight) {
    // A closed operand is used through its terms, which carry their own bounds.
    if (f->form == BLUES_FORM_CLOSED) {
        return;
    }
    bl_smoothness *smoothness = &builder->function.smoothness;
    if (!builder->mixed || f->smoothness.order < smoothness->order) {
        smoothness->order = f->smoothness.order;
    }
    smoothness->rate = bl_greater(smoothness->rate, f->smoothness.rate);
    builder->error = bl_greater(builder->error, fabs(weight) * f->error * f->size);
    builder->mixed = true;
}

void bl_builder_reverse(bl_builder *builder) {
    blues_function_t *f = &builder->function;
    for (size_t i = 0, j = f->piece_count; i < j; i++, j--) {
        const double edge = f->edges[i];
        f->edges[i] = f->edges[j];
        f->edges[j] = edge;
        const bl_piece piece = f->pieces[i];
        f->pieces[i] = f->pieces[j - 1];
        f->pieces[j - 1] = piece;
    }
}
