// Conservation laws, in which the end states fix the source's mass.
#ifndef BL_METHOD_TWO_SIDED_CONSERVATION_H
#define BL_METHOD_TWO_SIDED_CONSERVATION_H

#include "problem/problem.h"
#include <blues/source.h>

typedef struct {
    // N u is the derivative of a flux.
    bool holds;
    // The difference of that flux between the end states, and how well it is known.
    double mass;
    double tolerance;
} bl_conservation;

// The problem must have a kernel.
blues_status_t bl_find_conservation(const blues_problem_t *problem, bl_conservation *out);

// False if `law` rules out any solution for a source of this mass.
bool bl_conservation_allows(const bl_conservation *law, double mass);

// Fails with BLUES_ERROR_ILL_POSED if a conservation law rules out the mass of `source`.
blues_status_t bl_check_conserved_mass(const blues_problem_t *problem,
                                       const blues_source_t *source);

#endif
