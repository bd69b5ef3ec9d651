// Convolution by quadrature, for a kernel with no known L.
#ifndef BL_KERNEL_NUMERIC_H
#define BL_KERNEL_NUMERIC_H

#include "function/sample/sample.h"
#include "kernel/clusters.h"
#include <blues/source.h>

// The integral of many(y) few(z - y). Convolution commutes, so the operands are named by their
// number of pieces.
typedef struct {
    const blues_function_t *many;
    const blues_function_t *few;
    bl_clusters clusters;
    // One for each piece of `few`.
    bl_profile *profiles;
    size_t panels_left;
} bl_convolution;

blues_status_t bl_convolve_numerically(const blues_function_t *b, const blues_source_t *source,
                                       blues_function_t **out);

// Sets the value at z, and the size that its rounding is relative to.
blues_status_t bl_convolution_at(bl_convolution *job, bl_dd z, double *value, double *size);

// Appends to `edges` the places where the convolution is not smooth, at least one, and to
// `landmarks` others that leave no narrow feature unseen.
blues_status_t bl_convolution_places(const bl_convolution *job, bl_doubles *edges,
                                     bl_doubles *landmarks);

#endif
