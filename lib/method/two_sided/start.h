// What the two-sided scheme settles before its first step.
#ifndef BL_METHOD_TWO_SIDED_START_H
#define BL_METHOD_TWO_SIDED_START_H

#include "method/two_sided/half.h"

// The centre of |source|, taken piece by piece: the centre of mass if it has one sign, and
// `fallback` if it is 0.
blues_status_t bl_find_split(const blues_source_t *source, double fallback, double *out);

// Sets each half's w from B * source. Any mass that the end states lack is added at the split.
blues_status_t bl_start_halves(const blues_problem_t *problem, const blues_source_t *source,
                               bl_half *halves);

// Scales L up where the coefficient of the highest derivative, along w, strays far from its end
// value: short waves would otherwise grow from order to order.
blues_status_t bl_choose_stiffness(bl_half *half);

#endif
