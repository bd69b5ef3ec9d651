// The problem handle.
#ifndef BL_PROBLEM_PROBLEM_H
#define BL_PROBLEM_PROBLEM_H

#include "problem/linearise.h"
#include <blues/problem.h>

typedef struct {
    double z;
    // At a finite end: the sum of weights[i][j] u^(j) is values[i], for i < count.
    int count;
    double weights[BL_MAX_ORDER][BL_MAX_ORDER];
    double values[BL_MAX_ORDER];
    // At an infinite end.
    double state;
    bl_linearisation linearised;
} bl_boundary;

struct blues_problem {
    bl_references references;
    blues_operator_t *nonlinear;
    // Indexed by bl_side.
    bl_boundary ends[2];
    // NULL off the whole line, or where no L could be picked.
    blues_kernel_t *kernel;
    // u -> L (u - right state) - N u; NULL if there is no L.
    blues_operator_t *residual;
};

#endif
