// The two-sided scheme. On each side of the source's centre, with L linearised at that end state,
//     L (U_next - state) = source + L (U - state) - N U.
#ifndef BL_METHOD_TWO_SIDED_TWO_SIDED_H
#define BL_METHOD_TWO_SIDED_TWO_SIDED_H

#include "method/two_sided/half.h"
#include "solver/solver.h"

typedef struct {
    const blues_source_t *source;
    // Indexed by bl_side.
    bl_half halves[2];
    bl_join_conditions conditions;
    // The point mass at the split that the current iterate needs beyond the source's. It is 0
    // unless a zero rate ties the end states to the mass.
    double spare_mass;
} bl_two_sided;

// `scheme` starts as {0}, and is cleared even after a failure. It borrows the problem and source.
blues_status_t bl_two_sided_start(bl_two_sided *scheme, const blues_problem_t *problem,
                                  const blues_source_t *source, const bl_end_plan *plan,
                                  const bl_settings *settings);
void bl_two_sided_clear(bl_two_sided *scheme);

// Goes on to the next order.
blues_status_t bl_two_sided_step(bl_two_sided *scheme);

// The current U.
blues_status_t bl_two_sided_iterate(const bl_two_sided *scheme, blues_function_t **out);

#endif
