// The matrix Green's function of y' = A y + B f.
//
// With D = d/dz and the rates r1, r2, ... of A, Newton's interpolation formula gives
//
//     (D - A)^-1 = 1 / (D - r1) + (A - r1) / ((D - r1)(D - r2)) + ...
//
// So a forcing passes through a chain of scalar sweeps, and y is a weighted sum of the links. No
// eigenvector is needed, and repeated, defective and zero rates are no special case.
#ifndef BL_KERNEL_MATRIX_H
#define BL_KERNEL_MATRIX_H

#include "core/dense.h"
#include "function/algebra/algebra.h"

typedef struct {
    int size;
    bl_row a[BL_MAX_DEGREE];
    bl_span domain;
    // The modes to sweep, with each complex rate followed by its conjugate.
    int count;
    bl_cdd rates[BL_MAX_DEGREE];
    bool from_left[BL_MAX_DEGREE];
} bl_matrix_kernel;

// Puts the fast rates first, which keeps the weights small and the zero rates last.
void bl_matrix_sort(bl_matrix_kernel *kernel);

// Replaces v by its product with A - rates[k], and with the conjugate factor if there is one.
void bl_matrix_apply_factor(const bl_matrix_kernel *kernel, int k, bl_dd *v);

// The response to a forcing along `direction` has y[i] = the sum of weights[i][k] links[k]. Returns
// the number of links that have any weight.
int bl_matrix_weights(const bl_matrix_kernel *kernel, const bl_dd *direction, bl_row *weights);

// The first `count` links for the forcing density + points. They come in as NULL, and the caller
// frees them even after a failure.
blues_status_t bl_matrix_links(const bl_matrix_kernel *kernel, const blues_function_t *density,
                               size_t point_count, const bl_point *points, int count,
                               blues_function_t **links);

#endif
