// The mean of a Jacobian along straight segments. Times the change along one, it is
// F(start + change) - F(start), rounded relative to that change however large F(start) is.
#ifndef BL_CORE_MEAN_JACOBIAN_H
#define BL_CORE_MEAN_JACOBIAN_H

#include "core/gauss.h"
#include <blues/status.h>

// Every table has a row for each input or entry, and a column for each point.
typedef struct {
    // Sets the `entries` rows of `out` from the `inputs` rows of `x`, at the n points z.
    blues_status_t (*jacobian)(const void *context, size_t n, const double *z, const double *x,
                               double *out);
    const void *context;
    size_t inputs;
    size_t entries;
    // Segment i < n runs from column i of `start` by column i of `change`, at z[i].
    size_t n;
    const double *z;
    const double *start;
    const double *change;
} bl_segments;

// Sets the table `mean`, from one call of the Jacobian. `scratch` has room for
// (1 + inputs + entries) n rule.n doubles.
blues_status_t bl_mean_jacobian(const bl_segments *segments, bl_gauss_rule rule, double *scratch,
                                double *mean);

#endif
