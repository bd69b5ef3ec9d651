#include "kernel/clusters.h"

#include "function/evaluate/evaluate.h"
#include "function/series/chebyshev.h"
#include "kernel/panels.h"

#include <stdlib.h>
#include <string.h>

enum { LEAF_PIECES = 12 };

// Two doubles, which every instruction set takes at once.
typedef double pair __attribute__((vector_size(2 * sizeof(double))));

// The Chebyshev moments of a cluster on its range, each in two shares.
typedef struct {
    double origin;
    double width;
    size_t count;
    pair sums[BL_PATCH_NODES];
} moments;

// Adds an even number of point masses, at start + offsets[i].
static void add_masses(moments *m, double start, size_t n, const double *offsets,
                       const double *masses) {
    const double scale = 2 / m->width;
    for (size_t i = 0; i < n; i += 2) {
        const pair t = (start - m->origin + (pair){offsets[i], offsets[i + 1]}) * scale - 1;
        pair even = {masses[i], masses[i + 1]};
        pair odd = even * t;
        for (size_t k = 0; k < m->count; k += 2) {
            m->sums[k] += even;
            m->sums[k + 1] += odd;
            even = 2 * t * odd - even;
            odd = 2 * t * even - odd;
        }
    }
}

// Returns the integral of |f|. Across one piece the partner needs fewer points than the cluster
// has.
static double add_piece(moments *m, const blues_function_t *f, size_t piece, const double *reach) {
    const double width = f->edges[piece + 1] - f->edges[piece];
    bl_profile profile = bl_profile_of(f, piece);
    profile.length += bl_nodes_needed(reach, width / 2);
    bl_panels panels;
    bl_panels_start(&panels, &profile, width);
    double gross = 0;
    while (bl_panels_next(&panels)) {
        const double end = f->edges[piece + (panels.side == BL_RIGHT)];
        double masses[BL_MAX_GAUSS_POINTS];
        bl_piece_eval(f, piece, 0, end, panels.n, panels.offsets, masses);
        for (size_t i = 0; i < panels.n; i++) {
            masses[i] *= panels.weights[i];
            gross += fabs(masses[i]);
        }
        add_masses(m, end, panels.n, panels.offsets, masses);
    }
    return gross;
}

static double add_child(moments *m, const blues_function_t *f, const bl_clusters *tree,
                        const bl_cluster *child) {
    const double radius = (f->edges[child->end] - f->edges[child->first]) / 2;
    double offsets[BL_PATCH_NODES];
    bl_chebyshev_points(child->mass_count, offsets);
    for (size_t j = 0; j < child->mass_count; j++) {
        offsets[j] = radius * (1 + offsets[j]);
    }
    add_masses(m, f->edges[child->first], child->mass_count, offsets,
               tree->masses.items + child->first_mass);
    return child->gross;
}

// The masses at the Chebyshev points that have these moments. The points are symmetric about 0.
static void find_masses(const moments *m, double *masses) {
    double t[BL_PATCH_NODES];
    bl_chebyshev_points(m->count, t);
    for (size_t j = 0; j < m->count / 2; j++) {
        // Tk and Tk+1, for even k.
        const double step = 4 * t[j] * t[j] - 2;
        pair current = {1, t[j]};
        pair previous = {step / 2, t[j]};
        pair sum = {-(m->sums[0][0] + m->sums[0][1]) / 2, 0};
        for (size_t k = 0; k < m->count; k += 2) {
            sum += current *
                   (pair){m->sums[k][0] + m->sums[k][1], m->sums[k + 1][0] + m->sums[k + 1][1]};
            const pair next = step * current - previous;
            previous = current;
            current = next;
        }
        masses[j] = 2 * (sum[0] + sum[1]) / (double)m->count;
        masses[m->count - 1 - j] = 2 * (sum[0] - sum[1]) / (double)m->count;
    }
}

static void condense(const blues_function_t *f, const double *reach, bl_clusters *tree,
                     size_t index) {
    bl_cluster *cluster = &tree->items[index];
    moments m;
    m.origin = f->edges[cluster->first];
    m.width = f->edges[cluster->end] - m.origin;
    m.count = cluster->mass_count;
    memset(m.sums, 0, m.count * sizeof *m.sums);
    if (2 * index + 1 < tree->count) {
        cluster->gross = add_child(&m, f, tree, &tree->items[2 * index + 1]);
        cluster->gross += add_child(&m, f, tree, &tree->items[2 * index + 2]);
    } else {
        for (size_t piece = cluster->first; piece < cluster->end; piece++) {
            cluster->gross += add_piece(&m, f, piece, reach);
        }
    }
    find_masses(&m, tree->masses.items + cluster->first_mass);
}

blues_status_t bl_clusters_build(const blues_function_t *f, const double *reach, bl_clusters *out) {
    size_t leaves = 1;
    while (leaves * LEAF_PIECES < f->piece_count) {
        leaves *= 2;
    }
    *out = (bl_clusters){.items = bl_allocate(2 * leaves - 1, sizeof *out->items)};
    if (out->items == NULL) {
        return bl_out_of_memory();
    }
    out->count = 2 * leaves - 1;
    out->items[0] = (bl_cluster){.first = 1, .end = f->piece_count - 1};
    bl_doubles *masses = &out->masses;
    for (size_t i = 0; i < out->count; i++) {
        bl_cluster *cluster = &out->items[i];
        const size_t needed =
            bl_nodes_needed(reach, (f->edges[cluster->end] - f->edges[cluster->first]) / 2);
        cluster->first_mass = masses->count;
        cluster->mass_count =
            bl_chebyshev_length(needed < BL_PATCH_NODES ? needed : BL_PATCH_NODES);
        masses->count += cluster->mass_count;
        if (i + 1 < leaves) {
            const size_t middle = cluster->first + (cluster->end - cluster->first) / 2;
            out->items[2 * i + 1] = (bl_cluster){.first = cluster->first, .end = middle};
            out->items[2 * i + 2] = (bl_cluster){.first = middle, .end = cluster->end};
        }
    }
    BL_TRY(bl_reserve(&masses->items, &masses->capacity, masses->count, sizeof *masses->items));
    for (size_t i = out->count; i-- > 0;) {
        condense(f, reach, out, i);
    }
    return BLUES_OK;
}

void bl_clusters_free(bl_clusters *tree) {
    free(tree->items);
    free(tree->masses.items);
}
