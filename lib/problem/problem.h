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
    // Why there is no kernel, in static storage.
    const char *no_kernel_reason;
};

// A problem with no kernel yet, from checked ends; it linearises N at each infinite one.
blues_status_t bl_problem_create(const blues_operator_t *n, const bl_boundary *left,
                                 const bl_boundary *right, blues_problem_t **out);

// Gives a problem under construction the L that is the sum of coefficients[j] (d/dz)^j, with its
// kernel and R.
blues_status_t bl_problem_set_linear(blues_problem_t *problem, int order,
                                     const bl_dd *coefficients);

// Hands over `problem` if `status` is BLUES_OK, and frees it otherwise.
blues_status_t bl_problem_finish(blues_status_t status, blues_problem_t *problem,
                                 blues_problem_t **out);

// Each fails with BLUES_ERROR_UNSUPPORTED, saying why, unless the problem has B, or B and L.
blues_status_t bl_problem_require_kernel(const blues_problem_t *problem);
blues_status_t bl_problem_require_linear(const blues_problem_t *problem);

#endif
