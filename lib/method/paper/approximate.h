// The approximation of order 0, and the mass that it needs.
#ifndef BL_METHOD_PAPER_APPROXIMATE_H
#define BL_METHOD_PAPER_APPROXIMATE_H

#include "problem/problem.h"
#include <blues/source.h>

// B * source plus the right end state, whatever the source's mass.
blues_status_t bl_superpose(const blues_problem_t *problem, const blues_source_t *source,
                            blues_function_t **out);

// B(-inf) - B(+inf): not 0 if the kernel has a plateau.
bl_dd bl_kernel_rise(const blues_kernel_t *kernel);

// The mass for which B * source has both end states. Any will do, and `*is_any` is set, for a
// pulse whose kernel has no plateau.
blues_status_t bl_needed_mass(const blues_problem_t *problem, bool *is_any, bl_dd *out);

// Whether `mass`, that of `source`, is `needed` as far as rounding and the source's error can tell.
bool bl_mass_matches(const blues_source_t *source, bl_dd mass, bl_dd needed);

#endif
