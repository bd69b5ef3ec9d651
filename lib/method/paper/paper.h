// The paper's method: the approximation U = B * psi, the mass that it needs, and the plain scheme.
#ifndef BL_METHOD_PAPER_PAPER_H
#define BL_METHOD_PAPER_PAPER_H

#include "problem/problem.h"
#include <blues/source.h>

// B * source plus the right end state, whatever the source's mass.
blues_status_t bl_superpose(const blues_problem_t *problem, const blues_source_t *source,
                            blues_function_t **out);

// The mass for which B * source has both end states. Any will do, and `*is_any` is set, for a
// pulse whose kernel has no plateau.
blues_status_t bl_needed_mass(const blues_problem_t *problem, bool *is_any, bl_dd *out);

// Whether `mass`, that of `source`, is `needed` as far as rounding and the source's error can tell.
bool bl_mass_matches(const blues_source_t *source, bl_dd mass, bl_dd needed);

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

// Whether B decays towards both ends, so that every order has the end states.
bool bl_plain_keeps_end_states(const blues_problem_t *problem);

// The order after `u` in the plain scheme.
blues_status_t bl_plain_step(const blues_problem_t *problem, const blues_source_t *source,
                             const blues_function_t *u, blues_function_t **out);

#endif
