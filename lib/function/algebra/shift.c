// Moving a function along z. Edges round at their new places, and each piece is then adjusted to
// keep its integral.
#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"
#include "function/series/chebyshev.h"

// Pieces whose edges round together hand their integral to a neighbour, up to this share of the
// function's. With no finite neighbour, a share that is only rounding is let go.
static const double MOST_HANDED_ON = 1e-6;
static const double MOST_LET_GO = 1e-14;

typedef struct {
    const blues_function_t *f;
    double distance;
    bl_builder builder;
    // The integral of collapsed pieces that no neighbour has taken yet.
    bl_dd orphaned;
    // The sum of the magnitudes of the integrals of all collapsed pieces, and the place of one.
    double collapsed;
    double collapsed_at;
} mover;

static bl_span moved_span(const mover *m, size_t piece) {
    return (bl_span){m->f->edges[piece] + m->distance, m->f->edges[piece + 1] + m->distance};
}

static bl_dd width_of(bl_span span) {
    return bl_dd_two_sum(span.right, -span.left);
}

static bl_dd integral_of(bl_builder *builder, const blues_function_t *f, size_t piece) {
    bl_dd integral = bl_dd_of(0);
    bl_builder_note(builder, bl_piece_moment(f, piece, 0, 0, bl_piece_span(f, piece), &integral));
    return integral;
}

// Takes up the collapsed pieces from `piece` on, and returns the first that is not.
static size_t skip_collapsed(mover *m, size_t piece) {
    for (; piece < m->f->piece_count && moved_span(m, piece).left == moved_span(m, piece).right;
         piece++) {
        const bl_dd integral = integral_of(&m->builder, m->f, piece);
        m->orphaned = bl_dd_add(m->orphaned, integral);
        m->collapsed += fabs(integral.hi);
        m->collapsed_at = m->f->edges[piece];
    }
    return piece;
}

static void move_series(mover *m, size_t piece) {
    const bl_span span = bl_piece_span(m->f, piece);
    const bl_span moved = moved_span(m, piece);
    const double squeeze = bl_dd_div(width_of(span), width_of(moved)).hi;
    bl_series series;
    bl_piece_restrict(m->f, piece, span, &series);
    for (size_t k = 0; k < series.count; k++) {
        series.c[k] *= squeeze;
    }
    series.c[0] += m->orphaned.hi / width_of(moved).hi;
    m->orphaned = bl_dd_of(0);
    m->builder.error =
        bl_greater(m->builder.error, fabs(squeeze - 1) * bl_piece_bound(m->f, piece));
    bl_builder_add_series(&m->builder, moved.right, series.count, series.c);
}

// By scaling, which keeps the shape, unless the integral is itself mostly cancellation.
static blues_status_t restore_integral(mover *m, size_t piece, bl_terms *terms) {
    const bl_span moved = moved_span(m, piece);
    const bl_dd width = width_of(moved);
    const double stretch = bl_dd_sub(width, width_of(bl_piece_span(m->f, piece))).hi;
    if (stretch == 0 && m->orphaned.hi == 0) {
        return BLUES_OK;
    }
    const bl_dd wanted = bl_dd_add(integral_of(&m->builder, m->f, piece), m->orphaned);
    bl_dd present = bl_dd_of(0);
    BL_TRY(bl_terms_integral(terms, moved, &present));
    const bl_dd missing = bl_dd_sub(wanted, present);
    const double slack = 16 * fabs(stretch * present.hi) / width.hi + fabs(m->orphaned.hi);
    m->orphaned = bl_dd_of(0);
    if (present.hi == 0 || fabs(missing.hi) > slack) {
        return bl_terms_push(terms, (bl_term){.coefficient = bl_cdd_of(bl_dd_div(missing, width))});
    }
    const bl_dd factor = bl_dd_div(wanted, present);
    for (size_t i = 0; i < terms->count; i++) {
        terms->items[i].coefficient = bl_cdd_times(terms->items[i].coefficient, factor);
    }
    return BLUES_OK;
}

static void move_terms(mover *m, size_t piece) {
    const bl_span moved = moved_span(m, piece);
    const bl_terms original = bl_piece_terms(m->f, piece);
    bl_scratch scratch;
    bl_terms *terms = bl_scratch_start(&scratch);
    blues_status_t status = bl_terms_append(terms, original.count, original.items);
    for (size_t i = 0; i < terms->count; i++) {
        terms->items[i].anchor += m->distance;
    }
    if (terms->count > 0 && bl_span_is_finite(moved)) {
        status = restore_integral(m, piece, terms);
    }
    bl_builder_note(&m->builder, status);
    bl_builder_add_terms(&m->builder, moved.right, terms->count, terms->items);
    bl_terms_release(terms);
}

// The sum of the magnitudes of the pieces' integrals, where they have one.
static double gross_integral(mover *m) {
    const blues_function_t *f = m->f;
    double sum = 0;
    for (size_t i = 0; i < f->piece_count; i++) {
        if ((i > 0 || bl_function_decay(f, BL_LEFT) > 0) &&
            (i + 1 < f->piece_count || bl_function_decay(f, BL_RIGHT) > 0)) {
            sum += fabs(integral_of(&m->builder, f, i).hi);
        }
    }
    return sum;
}

static blues_status_t check_collapse(mover *m) {
    const double gross = gross_integral(m);
    if (m->collapsed > MOST_HANDED_ON * gross || fabs(m->orphaned.hi) > MOST_LET_GO * gross) {
        return BL_FAIL(BLUES_ERROR_PRECISION,
                       "the part near z = %g is too narrow for doubles once it is shifted by %g; "
                       "widen it, use a point mass, or move the origin of z",
                       m->collapsed_at, m->distance);
    }
    return BLUES_OK;
}

blues_status_t bl_function_shift(const blues_function_t *f, double distance,
                                 blues_function_t **out) {
    *out = NULL;
    for (size_t i = 0; i <= f->piece_count; i++) {
        if (isfinite(f->edges[i]) && !isfinite(f->edges[i] + distance)) {
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "z = %g overflows when shifted by %g; shift by less", f->edges[i],
                           distance);
        }
    }
    mover m = {.f = f, .distance = distance};
    bl_builder_start(&m.builder, f->edges[0] + distance);
    bl_builder_inherit(&m.builder, f, 1);
    m.builder.function.smoothness.order = 0;
    for (size_t piece = skip_collapsed(&m, 0); piece < f->piece_count;) {
        const size_t next = skip_collapsed(&m, piece + 1);
        (f->pieces[piece].closed ? move_terms : move_series)(&m, piece);
        piece = next;
    }
    if (m.collapsed > 0 && m.builder.status == BLUES_OK) {
        bl_builder_note(&m.builder, check_collapse(&m));
    }
    return bl_builder_finish(&m.builder, 0, out);
}
