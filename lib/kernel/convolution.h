// What the parts of a convolution by quadrature share.
#ifndef BL_KERNEL_CONVOLUTION_H
#define BL_KERNEL_CONVOLUTION_H

#include "kernel/clusters.h"
#include "kernel/panels.h"

// A cluster of `many`, or one of its pieces, as seen from a window of z.
typedef struct {
    // NULL for a piece.
    const bl_cluster *cluster;
    size_t piece;
    // Bounds what it adds to the window.
    double bound;
    // How many points of the window interpolate that; 0 if it is too rough there.
    size_t nodes;
    // For a cluster with nodes: the patch of `few` that it meets.
    const bl_patch *patch;
} bl_part;

typedef struct {
    bl_part *items;
    size_t count;
    size_t capacity;
} bl_parts;

// The integral of many(y) few(z - y). Convolution commutes, so the operands are named by their
// number of pieces.
typedef struct {
    const blues_function_t *many;
    const blues_function_t *few;
    // One for each piece of `few`.
    bl_profile *profiles;
    size_t panels_left;
    // The rest is empty unless `many` has enough pieces to repay it.
    bl_patches patches;
    bl_clusters clusters;
    // The parts that the latest window can sum, and a stack of those that windows leave.
    bl_parts smooth;
    bl_parts rough;
    // What the finite pieces of `many` add, and for each piece of that the size that its rounding
    // is relative to: NAN where it is left to be integrated point by point.
    blues_function_t *table;
    bl_doubles table_sizes;
} bl_convolution;

// The range of z from `origin` on; a point if it has no width.
typedef struct {
    bl_dd origin;
    double width;
    // The sum of the bounds of its smooth parts and of those of the windows around it.
    double size;
    // Set by bl_window_sort: its ends, less the rounding of an edge, and its rough parts.
    bl_dd ends[2];
    size_t first_rough;
    size_t end_rough;
} bl_window;

// window.c

// Sorts the rough parts of `outer`, or all the finite pieces if it is NULL: those that are smooth
// in the window replace job->smooth, and the others are pushed on job->rough.
blues_status_t bl_window_sort(bl_convolution *job, const bl_window *outer, bl_window *window);

// Sets value[i] to the sum of job->smooth at origin + offset[i].
void bl_window_sum(bl_convolution *job, const bl_window *window, size_t n, const double *offset,
                   double *value);

// table.c

// Makes job->table, for a result that will have about so many pieces.
blues_status_t bl_convolution_tabulate(bl_convolution *job, size_t result_pieces);

// integral.c

// As the `eval` of a bl_sampling.
blues_status_t bl_convolution_eval(bl_convolution *job, double origin, size_t n,
                                   const double *offset, double *value, double *size);

// places.c

// Appends to `edges` the places where the convolution is not smooth, at least one, and to
// `landmarks` others that leave no narrow feature unseen.
blues_status_t bl_convolution_places(const bl_convolution *job, bl_doubles *edges,
                                     bl_doubles *landmarks);

// The most nodes of a window, and the longest polynomial of a piece that a window can sum.
enum { BL_WINDOW_NODES = 48, BL_WINDOW_PIECE_LENGTH = BL_WINDOW_NODES - BL_PATCH_NODES };

// Where the part starts or ends.
static inline double bl_part_edge(const bl_convolution *job, const bl_part *part, bl_side side) {
    if (part->cluster == NULL) {
        return job->many->edges[part->piece + (side == BL_RIGHT)];
    }
    return job->many->edges[side == BL_LEFT ? part->cluster->first : part->cluster->end];
}

static inline void bl_convolution_spend(bl_convolution *job) {
    job->panels_left -= job->panels_left > 0;
}

#endif
