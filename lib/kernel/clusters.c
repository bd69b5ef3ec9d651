#include "kernel/clusters.h"

#include "function/evaluate/evaluate.h"
#include "function/series/chebyshev.h"

enum { MIN_PIECES = 32, LEAF_PIECES = 6, LENGTH = BL_SMOOTH_LENGTH };

// Adds point masses at start + offsets[i] to the Chebyshev moments of the range [0, width].
static void add_moments(double *moments, double width, double start, size_t n,
                        const double *offsets, const double *masses) {
    for (size_t i = 0; i < n; i++) {
        const double t = 2 * (start + offsets[i]) / width - 1;
        double current = masses[i];
        double next = masses[i] * t;
        for (size_t k = 0; k < LENGTH; k++) {
            moments[k] += current;
            const double after = 2 * t * next - current;
            current = next;
            next = after;
        }
    }
}

static void add_piece(const blues_function_t *f, size_t piece, bl_cluster *cluster,
                      double *moments) {
    const double origin = f->edges[cluster->first];
    bl_profile profile = bl_profile_of(f, piece);
    profile.length += LENGTH;
    bl_panels panels;
    bl_panels_start(&panels, &profile, f->edges[piece + 1] - f->edges[piece]);
    while (bl_panels_next(&panels)) {
        const double end = f->edges[piece + (panels.side == BL_RIGHT)];
        double masses[BL_MAX_GAUSS_POINTS];
        bl_piece_eval(f, piece, 0, end, panels.n, panels.offsets, masses);
        for (size_t i = 0; i < panels.n; i++) {
            masses[i] *= panels.weights[i];
            cluster->gross += fabs(masses[i]);
        }
        add_moments(moments, f->edges[cluster->end] - origin, end - origin, panels.n,
                    panels.offsets, masses);
    }
}

static void add_child(const blues_function_t *f, const bl_clusters *tree, const bl_cluster *child,
                      bl_cluster *cluster, double *moments) {
    const double origin = f->edges[cluster->first];
    double offsets[LENGTH];
    for (size_t j = 0; j < LENGTH; j++) {
        offsets[j] = tree->places[j] * (f->edges[child->end] - f->edges[child->first]);
    }
    add_moments(moments, f->edges[cluster->end] - origin, f->edges[child->first] - origin, LENGTH,
                offsets, child->masses);
    cluster->gross += child->gross;
}

static void condense(const blues_function_t *f, bl_clusters *tree, size_t index, const double *t) {
    bl_cluster *cluster = &tree->items[index];
    double moments[LENGTH] = {0};
    cluster->gross = 0;
    if (2 * index + 1 < tree->count) {
        add_child(f, tree, &tree->items[2 * index + 1], cluster, moments);
        add_child(f, tree, &tree->items[2 * index + 2], cluster, moments);
    } else {
        for (size_t piece = cluster->first; piece < cluster->end; piece++) {
            add_piece(f, piece, cluster, moments);
        }
    }
    moments[0] /= 2;
    for (size_t j = 0; j < LENGTH; j++) {
        cluster->masses[j] = 2 * bl_chebyshev_value(LENGTH, moments, t[j]) / LENGTH;
    }
}

blues_status_t bl_clusters_build(const blues_function_t *f, bl_clusters *out) {
    *out = (bl_clusters){0};
    if (f->piece_count < MIN_PIECES) {
        return BLUES_OK;
    }
    size_t leaves = 1;
    while (leaves * LEAF_PIECES < f->piece_count) {
        leaves *= 2;
    }
    out->items = bl_allocate(2 * leaves - 1, sizeof *out->items);
    if (out->items == NULL) {
        return bl_out_of_memory();
    }
    out->count = 2 * leaves - 1;
    double t[LENGTH];
    bl_chebyshev_points(LENGTH, t);
    for (size_t j = 0; j < LENGTH; j++) {
        out->places[j] = (1 + t[j]) / 2;
    }
    out->items[0] = (bl_cluster){.first = 1, .end = f->piece_count - 1};
    for (size_t i = 0; i + 1 < leaves; i++) {
        const bl_cluster *parent = &out->items[i];
        const size_t middle = parent->first + (parent->end - parent->first) / 2;
        out->items[2 * i + 1] = (bl_cluster){.first = parent->first, .end = middle};
        out->items[2 * i + 2] = (bl_cluster){.first = middle, .end = parent->end};
    }
    for (size_t i = out->count; i-- > 0;) {
        condense(f, out, i, t);
    }
    return BLUES_OK;
}
