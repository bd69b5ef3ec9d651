// What the pieces of `many` add to a window of z. A part whose share is smooth there is summed at a
// few nodes; the others are left to narrower windows, as in the fast multipole method.
#include "kernel/convolution.h"

#include "function/evaluate/evaluate.h"
#include "function/series/chebyshev.h"

#include <float.h>

enum { BATCH = 256, MOST_BOUNDED_PIECES = 8 };

// A part below this share of the window's size is left out.
static const double negligible = DBL_EPSILON / 256;
// Offsets round relative to a piece, so it may be only this much wider than those it meets.
static const double most_mismatch = 4;

// The arguments of `few` that join the window to the range of y from `low` to `high`.
typedef struct {
    bl_dd low;
    bl_dd high;
} gap;

static gap gap_to(const bl_window *window, double low, double high) {
    return (gap){bl_dd_sub(window->ends[BL_LEFT], bl_dd_of(high)),
                 bl_dd_sub(window->ends[BL_RIGHT], bl_dd_of(low))};
}

// The first piece of `few` that the gap may touch.
static size_t first_partner(const bl_convolution *job, gap x) {
    const size_t piece = bl_function_find(job->few, x.low.hi);
    return piece - (piece > 0 && job->few->edges[piece] == x.low.hi && x.low.lo < 0);
}

static bool touches(const bl_convolution *job, size_t partner, gap x) {
    return partner < job->few->piece_count &&
           !bl_is_below(x.high, bl_dd_of(job->few->edges[partner]));
}

// Infinite if it would be slow to find.
static double bound_across(const bl_convolution *job, gap x) {
    const size_t first = first_partner(job, x);
    double bound = 0;
    for (size_t i = first; touches(job, i, x); i++) {
        if (i == first + MOST_BOUNDED_PIECES) {
            return INFINITY;
        }
        bound = bl_greater(bound, bl_patch_bound(&job->patches.pieces[i], x.low.hi, x.high.hi));
    }
    return bound;
}

// 0 if out of reach.
static size_t nodes_for(const bl_patch *patch, double width) {
    const size_t n = patch != NULL ? bl_nodes_needed(patch->reach, width / 2) : 0;
    return n <= BL_PATCH_NODES ? n : 0;
}

static bl_part view_cluster(const bl_convolution *job, const bl_window *window,
                            const bl_cluster *cluster) {
    const double a = job->many->edges[cluster->first];
    const double b = job->many->edges[cluster->end];
    const gap x = gap_to(window, a, b);
    bl_part part = {.cluster = cluster, .patch = bl_patches_find(&job->patches, x.low, x.high)};
    if (part.patch != NULL && (b - a) / 2 <= part.patch->reach[BL_PATCH_NODES - 1]) {
        part.nodes = nodes_for(part.patch, window->width);
    }
    const double height =
        part.patch != NULL ? bl_patch_bound(part.patch, x.low.hi, x.high.hi) : bound_across(job, x);
    part.bound = cluster->gross > 0 ? height * cluster->gross : 0;
    return part;
}

static bool can_integrate(const bl_convolution *job, gap x, double width) {
    for (size_t i = first_partner(job, x); touches(job, i, x); i++) {
        if (width / 2 > job->patches.pieces[i].reach[BL_PATCH_NODES - 1] ||
            width > most_mismatch * (job->few->edges[i + 1] - job->few->edges[i])) {
            return false;
        }
    }
    return true;
}

// By parts, a polynomial adds integrals of `few` up to its two ends. So its share is smooth
// wherever `few` is smooth as seen from those, whatever lies between.
static bl_part view_piece(const bl_convolution *job, const bl_window *window, size_t piece) {
    const bl_profile profile = bl_profile_of(job->many, piece);
    const double *ends = job->many->edges + piece;
    const gap x = gap_to(window, ends[0], ends[1]);
    bl_part part = {.piece = piece};
    double height = bound_across(job, x);
    bool smooth = profile.rate == 0 && profile.length <= BL_WINDOW_PIECE_LENGTH &&
                  isfinite(height) && can_integrate(job, x, ends[1] - ends[0]);
    size_t most = 0;
    for (size_t side = 0; side < 2 && smooth; side++) {
        const gap seen = gap_to(window, ends[side], ends[side]);
        const bl_patch *patch = bl_patches_find(&job->patches, seen.low, seen.high);
        const size_t n = nodes_for(patch, window->width);
        smooth = n > 0;
        most = n > most ? n : most;
        height = smooth && patch->f != job->few ? bl_greater(height, patch->bound) : height;
    }
    const double gross = bl_piece_bound(job->many, piece) * (ends[1] - ends[0]);
    part.nodes = smooth ? most + profile.length : 0;
    part.bound = gross > 0 ? height * gross : 0;
    return part;
}

static blues_status_t push(bl_parts *parts, const bl_part *part) {
    if (parts->count == parts->capacity) {
        BL_TRY(bl_reserve(&parts->items, &parts->capacity, parts->count + 1, sizeof *part));
    }
    parts->items[parts->count++] = *part;
    return BLUES_OK;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the tree.
static blues_status_t sort_part(bl_convolution *job, bl_window *window, bl_part part) {
    if (part.bound <= negligible * window->size) {
        return BLUES_OK;
    }
    bl_convolution_spend(job);
    if (part.nodes > 0) {
        window->size += part.bound;
        return push(&job->smooth, &part);
    }
    const bl_cluster *cluster = part.cluster;
    if (cluster == NULL ||
        job->many->edges[cluster->end] - job->many->edges[cluster->first] < window->width / 2) {
        return push(&job->rough, &part);
    }
    const size_t child = 2 * (size_t)(cluster - job->clusters.items) + 1;
    if (child >= job->clusters.count) {
        for (size_t piece = cluster->first; piece < cluster->end; piece++) {
            BL_TRY(sort_part(job, window, view_piece(job, window, piece)));
        }
        return BLUES_OK;
    }
    // The larger first, since beside it the other may be negligible.
    const bl_part halves[] = {view_cluster(job, window, &job->clusters.items[child]),
                              view_cluster(job, window, &job->clusters.items[child + 1])};
    const bool second_is_larger = halves[1].bound > halves[0].bound;
    BL_TRY(sort_part(job, window, halves[second_is_larger]));
    return sort_part(job, window, halves[!second_is_larger]);
}

blues_status_t bl_window_sort(bl_convolution *job, const bl_window *outer, bl_window *window) {
    const bl_dd end = bl_dd_add(window->origin, bl_dd_of(window->width));
    const double slack =
        window->width > 0 ? 4 * DBL_EPSILON * bl_greater(fabs(window->origin.hi), fabs(end.hi)) : 0;
    window->ends[BL_LEFT] = bl_dd_add(window->origin, bl_dd_of(slack));
    window->ends[BL_RIGHT] = bl_dd_sub(end, bl_dd_of(slack));
    window->size = outer != NULL ? outer->size : 0;
    window->first_rough = job->rough.count = outer != NULL ? outer->end_rough : 0;
    job->smooth.count = 0;
    if (outer == NULL) {
        BL_TRY(sort_part(job, window, view_cluster(job, window, job->clusters.items)));
    }
    for (size_t i = outer != NULL ? outer->first_rough : 0; i < window->first_rough; i++) {
        const bl_part *part = &job->rough.items[i];
        BL_TRY(sort_part(job, window,
                         part->cluster != NULL ? view_cluster(job, window, part->cluster)
                                               : view_piece(job, window, part->piece)));
    }
    window->end_rough = window->first_rough;
    for (size_t i = window->first_rough; i < job->rough.count; i++) {
        if (job->rough.items[i].bound > negligible * window->size) {
            job->rough.items[window->end_rough++] = job->rough.items[i];
        }
    }
    return BLUES_OK;
}

// The nodes of a window, and the sums at them.
typedef struct {
    bl_dd origin;
    size_t n;
    const double *offset;
    double *value;
} nodes;

static void add_cluster(const bl_convolution *job, const bl_part *part, const nodes *at) {
    const bl_cluster *cluster = part->cluster;
    const size_t m = cluster->mass_count;
    const double *masses = job->clusters.masses.items + cluster->first_mass;
    const double a = job->many->edges[cluster->first];
    const double radius = (job->many->edges[cluster->end] - a) / 2;
    const bl_dd x = bl_dd_sub(at->origin, bl_dd_of(a));
    double y[BL_PATCH_NODES];
    bl_chebyshev_points(m, y);
    for (size_t j = 0; j < m; j++) {
        y[j] = radius * (1 + y[j]) - x.lo;
    }
    for (size_t first = 0, count = 0; first < at->n; first += count) {
        double g[BATCH];
        for (count = 0; first + count < at->n && (count + 1) * m <= BATCH; count++) {
            const double offset = at->offset[first + count];
            for (size_t j = 0; j < m; j += 2) {
                g[count * m + j] = offset - y[j];
                g[count * m + j + 1] = offset - y[j + 1];
            }
        }
        bl_piece_eval(part->patch->f, part->patch->piece, 0, x.hi, count * m, g, g);
        for (size_t i = 0; i < count; i++) {
            double sums[] = {0, 0};
            for (size_t j = 0; j < m; j += 2) {
                sums[0] += masses[j] * g[i * m + j];
                sums[1] += masses[j + 1] * g[i * m + j + 1];
            }
            at->value[first + i] += sums[0] + sums[1];
        }
    }
}

// How far into a piece, whose start is at the argument x of `few`, the argument falls to `edge`.
static double depth_of(bl_dd x, double offset, double edge, double width) {
    return bl_greater(0, bl_lesser(((x.hi - edge) + x.lo) + offset, width));
}

static void add_overlap(const bl_convolution *job, size_t piece, size_t partner, const nodes *at) {
    const double a = job->many->edges[piece];
    const double width = job->many->edges[piece + 1] - a;
    const bl_dd x = bl_dd_sub(at->origin, bl_dd_of(a));
    const size_t length = bl_nodes_needed(job->patches.pieces[partner].reach, width / 2) +
                          bl_profile_of(job->many, piece).length;
    const bl_gauss_rule rule = bl_gauss(length / 2);
    for (size_t next = 0; next < at->n;) {
        double f[BATCH];
        double g[BATCH];
        double spans[BL_WINDOW_NODES];
        size_t owners[BL_WINDOW_NODES];
        size_t count = 0;
        for (; next < at->n && (count + 1) * rule.n <= BATCH; next++) {
            const double offset = at->offset[next];
            const double start = depth_of(x, offset, job->few->edges[partner + 1], width);
            spans[count] = depth_of(x, offset, job->few->edges[partner], width) - start;
            for (size_t j = 0; j < rule.n; j++) {
                f[count * rule.n + j] = start + spans[count] * rule.nodes[j];
                g[count * rule.n + j] = (x.lo + offset) - f[count * rule.n + j];
            }
            owners[count] = next;
            count += spans[count] > 0;
        }
        bl_piece_eval(job->many, piece, 0, a, count * rule.n, f, f);
        bl_piece_eval(job->few, partner, 0, x.hi, count * rule.n, g, g);
        for (size_t i = 0; i < count; i++) {
            double sum = 0;
            for (size_t j = 0; j < rule.n; j++) {
                sum += rule.weights[j] * f[i * rule.n + j] * g[i * rule.n + j];
            }
            at->value[owners[i]] += spans[i] * sum;
        }
    }
}

void bl_window_sum(bl_convolution *job, const bl_window *window, size_t n, const double *offset,
                   double *value) {
    const nodes at = {window->origin, n, offset, value};
    for (size_t i = 0; i < n; i++) {
        value[i] = 0;
    }
    // The smallest tend to be last.
    for (size_t i = job->smooth.count; i-- > 0;) {
        const bl_part *part = &job->smooth.items[i];
        if (part->bound <= negligible * window->size) {
            continue;
        }
        if (part->cluster != NULL) {
            add_cluster(job, part, &at);
            continue;
        }
        const gap x =
            gap_to(window, job->many->edges[part->piece], job->many->edges[part->piece + 1]);
        for (size_t partner = first_partner(job, x); touches(job, partner, x); partner++) {
            if (job->profiles[partner].length > 0) {
                add_overlap(job, part->piece, partner, &at);
            }
        }
    }
}
