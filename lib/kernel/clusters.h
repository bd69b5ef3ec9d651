// A tree over the finite pieces of a function. To a smooth partner, each cluster of pieces looks
// like a few point masses, so a convolution at one point costs the logarithm of the piece count.
#ifndef BL_KERNEL_CLUSTERS_H
#define BL_KERNEL_CLUSTERS_H

#include "kernel/panels.h"

typedef struct {
    // Pieces first to end - 1.
    size_t first;
    size_t end;
    // At the Chebyshev points of the cluster's range.
    double masses[BL_SMOOTH_LENGTH];
    // Bounds the integral of |f|.
    double gross;
} bl_cluster;

// Cluster i has the children 2 i + 1 and 2 i + 2, if those are below `count`.
typedef struct {
    size_t count;
    bl_cluster *items;
    // The Chebyshev points on [0, 1].
    double places[BL_SMOOTH_LENGTH];
} bl_clusters;

// A function on the line with few pieces gets no clusters. The caller frees `items`.
blues_status_t bl_clusters_build(const blues_function_t *f, bl_clusters *out);

#endif
