// The error of the BLUES approximation to the Fisher front, over the kernel's length k and the
// corner source's length K.
#ifndef EXAMPLES_SWEEP_PLANE_H
#define EXAMPLES_SWEEP_PLANE_H

#include <blues/blues.h>
#include <stdbool.h>

typedef struct {
    double k;
    double K;
    // ILL_POSED where the source is too broad for the upstream closure.
    blues_status_t status;
    // max |approximation - solution|, if the status is BLUES_OK.
    double error;
} plane_cell;

// Fills side * side cells, evenly spaced in log k and log K, with K changing fastest. For
// `threads`, 0 leaves the choice to OpenMP.
void plane_sweep(int side, int threads, plane_cell *cells);

bool plane_has_threads(void);

#endif
