// Gauss-Legendre quadrature on [0, 1].
#ifndef BL_KERNEL_GAUSS_H
#define BL_KERNEL_GAUSS_H

#include <stddef.h>

enum { BL_MAX_GAUSS_POINTS = 128 };

typedef struct {
    size_t n;
    const double *nodes;
    const double *weights;
} bl_gauss_rule;

// The shortest rule with at least `needed` points, or else the longest.
bl_gauss_rule bl_gauss(size_t needed);

#endif
