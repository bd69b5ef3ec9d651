// The stretches on which a function is smooth: its pieces, and bridges over those edges that are
// only seams of a fit. Each knows how many points interpolate it on a part of a given radius.
#ifndef BL_KERNEL_PATCHES_H
#define BL_KERNEL_PATCHES_H

#include "function/function.h"

// The most points for any part.
enum { BL_PATCH_NODES = 32 };

typedef struct {
    // NULL for the bridge of an edge that has none.
    const blues_function_t *f;
    size_t piece;
    // For a series: what its values and their rounding are relative to.
    double bound;
    // n points interpolate it to rounding on any part whose radius is at most reach[n - 1].
    double reach[BL_PATCH_NODES];
} bl_patch;

typedef struct {
    const blues_function_t *f;
    // One of each for every piece; a bridge is over its left edge.
    bl_patch *pieces;
    bl_patch *bridges;
    blues_function_t *bridge_series;
    // The least reach of any of them.
    double reach[BL_PATCH_NODES];
} bl_patches;

// Free `out` whatever the outcome.
blues_status_t bl_patches_build(const blues_function_t *f, bl_patches *out);
void bl_patches_free(bl_patches *patches);

// A patch that holds all of [low, high], or NULL.
const bl_patch *bl_patches_find(const bl_patches *patches, bl_dd low, bl_dd high);

// Bounds the patch on its part of [low, high].
double bl_patch_bound(const bl_patch *patch, double low, double high);

// The points needed on a part of this radius: BL_PATCH_NODES + 1 if it is out of reach.
static inline size_t bl_nodes_needed(const double *reach, double radius) {
    size_t n = 1;
    while (n <= BL_PATCH_NODES && reach[n - 1] < radius) {
        n++;
    }
    return n;
}

static inline bool bl_is_below(bl_dd a, bl_dd b) {
    return a.hi < b.hi || (a.hi == b.hi && a.lo < b.lo);
}

#endif
