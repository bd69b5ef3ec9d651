#include "core/mean_jacobian.h"

#include "core/error.h"

blues_status_t bl_mean_jacobian(const bl_segments *segments, bl_gauss_rule rule, double *scratch,
                                double *mean) {
    // The nodes of one segment lie side by side.
    const size_t n = segments->n;
    double *z = scratch;
    double *x = z + n * rule.n;
    double *jacobian = x + segments->inputs * n * rule.n;
    for (size_t k = 0; k < rule.n; k++) {
        for (size_t i = 0; i < n; i++) {
            z[i * rule.n + k] = segments->z[i];
        }
        for (size_t i = 0; i < segments->inputs * n; i++) {
            x[i * rule.n + k] = segments->start[i] + rule.nodes[k] * segments->change[i];
        }
    }
    BL_TRY(segments->jacobian(segments->context, n * rule.n, z, x, jacobian));
    for (size_t i = 0; i < segments->entries * n; i++) {
        // As a correction to one value, so that a constant comes out exactly.
        const double *along = jacobian + i * rule.n;
        double correction = 0;
        for (size_t k = 1; k < rule.n; k++) {
            correction += rule.weights[k] * (along[k] - along[0]);
        }
        mean[i] = along[0] + correction;
    }
    return BLUES_OK;
}
