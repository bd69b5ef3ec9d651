// A tree over the finite pieces of a function. To a smooth partner, each cluster of pieces looks
// like a few point masses: the thinner the cluster, the fewer.
#ifndef BL_KERNEL_CLUSTERS_H
#define BL_KERNEL_CLUSTERS_H

#include "kernel/patches.h"

typedef struct {
    // Pieces first to end - 1.
    size_t first;
    size_t end;
    // A range of the tree's masses, which lie at the Chebyshev points of the cluster's range.
    size_t first_mass;
    size_t mass_count;
    // Bounds the integral of |f|.
    double gross;
} bl_cluster;

// Cluster i has the children 2 i + 1 and 2 i + 2, if those are below `count`.
typedef struct {
    size_t count;
    bl_cluster *items;
    bl_doubles masses;
} bl_clusters;

// For a function on the line, and a partner with this reach. Free `out` whatever the outcome.
blues_status_t bl_clusters_build(const blues_function_t *f, const double *reach, bl_clusters *out);
void bl_clusters_free(bl_clusters *tree);

#endif
