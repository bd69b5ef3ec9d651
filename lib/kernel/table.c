// What the finite pieces of `many` add, as one series for each of a row of windows. A window hands
// the series of its smooth parts down to its two halves, so the whole row takes linear time.
#include "kernel/convolution.h"

#include "function/builder/builder.h"
#include "function/series/chebyshev.h"

#include <float.h>

// Past these limits, and below the share of a piece, single points are cheaper than more windows.
enum { MAX_DEPTH = 96, SPARE_WINDOWS = 4096, WINDOWS_PER_PIECE = 16 };
static const double least_share = 1.0 / 8;
// Every node must stay clear of the rounding of its window's ends.
static const double least_doubles = 65536;

typedef struct {
    bl_convolution *job;
    bl_builder builder;
    size_t most_windows;
} tabulation;

typedef struct {
    bl_window window;
    bl_span span;
    int depth;
    size_t length;
    double series[BL_WINDOW_NODES];
} level;

static void inherit(const level *outer, level *inner) {
    const double width = outer->window.width;
    const double centre =
        ((inner->span.left - outer->span.left) + (inner->span.right - outer->span.right)) / width;
    bl_chebyshev_restrict(outer->length, outer->series, centre, inner->window.width / width,
                          inner->series);
    inner->length = outer->length;
}

static void add_smooth_parts(bl_convolution *job, level *l) {
    size_t n = 0;
    for (size_t i = 0; i < job->smooth.count; i++) {
        n = job->smooth.items[i].nodes > n ? job->smooth.items[i].nodes : n;
    }
    if (n > 0) {
        n = bl_chebyshev_length(n);
        double offset[BL_WINDOW_NODES];
        double c[BL_WINDOW_NODES];
        bl_chebyshev_points(n, offset);
        for (size_t i = 0; i < n; i++) {
            offset[i] = l->window.width / 2 * (1 + offset[i]);
        }
        bl_window_sum(job, &l->window, n, offset, c);
        bl_chebyshev_fit(n, c, c);
        for (size_t k = 0; k < n; k++) {
            l->series[k] = c[k] + (k < l->length ? l->series[k] : 0);
        }
        l->length = n > l->length ? n : l->length;
    }
    l->length = bl_chebyshev_chop(l->length, l->series, DBL_EPSILON / 32 * l->window.size);
}

// The most central place in the window where the end of a rough piece meets a rough edge of `few`,
// or NAN.
static double central_kink(const bl_convolution *job, const bl_window *window, double middle) {
    const blues_function_t *few = job->few;
    double best = NAN;
    for (size_t i = window->first_rough; i < window->end_rough; i++) {
        const bl_part *part = &job->rough.items[i];
        for (int side = BL_LEFT; side <= BL_RIGHT && part->cluster == NULL; side++) {
            const double y = bl_part_edge(job, part, (bl_side)side);
            const size_t piece = bl_function_find(few, middle - y);
            for (size_t edge = piece; edge <= piece + 1 && edge < few->piece_count; edge++) {
                const double z = y + few->edges[edge];
                if (job->patches.bridges[edge].f == NULL && z > window->ends[BL_LEFT].hi &&
                    z < window->ends[BL_RIGHT].hi && !(fabs(z - middle) >= fabs(best - middle))) {
                    best = z;
                }
            }
        }
    }
    return best;
}

// Where to split a window that has rough parts; NAN if that is not worth while.
static double choose_cut(const tabulation *t, const level *l) {
    const bl_convolution *job = t->job;
    const bl_window *window = &l->window;
    if (l->depth == MAX_DEPTH || job->table_sizes.count >= t->most_windows ||
        job->panels_left == 0) {
        return NAN;
    }
    const double middle = l->span.left + window->width / 2;
    const double kink = central_kink(job, window, middle);
    for (size_t i = window->first_rough; i < window->end_rough && isnan(kink); i++) {
        const bl_part *part = &job->rough.items[i];
        const double width = bl_part_edge(job, part, BL_RIGHT) - bl_part_edge(job, part, BL_LEFT);
        if (window->width < least_share * width) {
            return NAN;
        }
    }
    return isnan(kink) ? middle : kink;
}

static blues_status_t add_row(tabulation *t, const level *l, bool complete) {
    bl_builder_add_series(&t->builder, l->span.right, complete ? l->length : 0, l->series);
    BL_TRY(t->builder.status);
    return bl_doubles_push(&t->job->table_sizes, complete ? l->window.size : NAN);
}

// NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep.
static blues_status_t tabulate(tabulation *t, const level *outer, bl_span span) {
    level l = {.window = {.origin = bl_dd_of(span.left), .width = span.right - span.left},
               .span = span,
               .depth = outer != NULL ? outer->depth + 1 : 0};
    if (l.window.width <= least_doubles * (DBL_EPSILON * fabs(span.left) + DBL_MIN)) {
        return add_row(t, &l, false);
    }
    if (outer != NULL) {
        inherit(outer, &l);
    }
    BL_TRY(bl_window_sort(t->job, outer != NULL ? &outer->window : NULL, &l.window));
    const bool complete = l.window.first_rough == l.window.end_rough;
    const double cut = complete ? NAN : choose_cut(t, &l);
    if (complete || !isnan(cut)) {
        add_smooth_parts(t->job, &l);
    }
    if (isnan(cut)) {
        return add_row(t, &l, complete);
    }
    BL_TRY(tabulate(t, &l, (bl_span){span.left, cut}));
    return tabulate(t, &l, (bl_span){cut, span.right});
}

blues_status_t bl_convolution_tabulate(bl_convolution *job, size_t result_pieces) {
    const blues_function_t *many = job->many;
    const blues_function_t *few = job->few;
    // Beyond this range, `few` is closed and a point needs only a few clusters.
    const bl_span span = {many->edges[1] + few->edges[1],
                          many->edges[many->piece_count - 1] + few->edges[few->piece_count - 1]};
    if (!(span.left < span.right && span.right - span.left < INFINITY)) {
        return BLUES_OK;
    }
    tabulation t;
    t.job = job;
    t.most_windows = SPARE_WINDOWS + WINDOWS_PER_PIECE * (many->piece_count + result_pieces);
    bl_builder_start(&t.builder, span.left);
    bl_builder_note(&t.builder, tabulate(&t, NULL, span));
    return bl_builder_finish(&t.builder, 0, &job->table);
}
