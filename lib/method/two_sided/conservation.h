// Conservation laws, in which the end states fix the source's mass.
#ifndef BL_METHOD_TWO_SIDED_CONSERVATION_H
#define BL_METHOD_TWO_SIDED_CONSERVATION_H

#include "problem/problem.h"
#include <blues/source.h>

// Fails with BLUES_ERROR_ILL_POSED if N u is the derivative of a flux, and the mass of `source` is
// not the difference of that flux between the end states.
blues_status_t bl_check_conserved_mass(const blues_problem_t *problem,
                                       const blues_source_t *source);

#endif
