// Gauss-Legendre quadrature on [0, 1].
#ifndef BL_CORE_GAUSS_H
#define BL_CORE_GAUSS_H

#include <stddef.h>

long double bl_legendre(int degree, long double x);

// Sets `count` ascending nodes and their weights. They are wider than double where the platform
// allows, so that tables made from them are correctly rounded.
void bl_gauss_compute(int count, long double *nodes, long double *weights);

enum { BL_MAX_GAUSS_POINTS = 128 };

typedef struct {
    size_t n;
    const double *nodes;
    const double *weights;
} bl_gauss_rule;

// The shortest stored rule with at least `needed` points, or else the longest. Those of 2, 3 and 8
// points are among them.
bl_gauss_rule bl_gauss(size_t needed);

#endif
