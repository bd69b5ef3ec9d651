// A closure magnifies errors on its plateau exponentially, and N(base + v) is rounded relative to
// the base, however small v is. The integral of the Jacobian from base to base + v is the same
// number, rounded relative to v, and Simpson's rule gives it to an error of order v^5.
#include "solver/collocation/collocation.h"

#include <float.h>

enum { BATCH = 32, JET = BL_MAX_ORDER + 1, SIMPSON_POINTS = 3 };

// Up to this fraction of the base, Simpson's rule is as exact as a double.
static const double plateau_extent = 2e-3;

static bool on_plateau(const bl_system *system, double v) {
    return system->guards_plateau && fabs(v) < plateau_extent * fabs(system->base);
}

double bl_rounding_size(const bl_system *system, double u) {
    const double v = u - system->base;
    return on_plateau(system, v) ? fmin(fabs(u), fabs(v) * (system->op->has_differences ? 1e4 : 4))
                                 : fabs(u);
}

typedef struct {
    size_t n;
    const double *z;
    const double *jets;
    const double *v;
} jet_table;

static double change_of(const jet_table *table, size_t j, size_t point) {
    return j == 0 ? table->v[point] : table->jets[j * table->n + point];
}

static blues_status_t integrate_batch(const bl_system *system, const jet_table *table, size_t count,
                                      const size_t *points, double *values) {
    const size_t total = SIMPSON_POINTS * count;
    const size_t order = (size_t)system->op->order;
    double z[SIMPSON_POINTS * BATCH];
    double jets[JET * SIMPSON_POINTS * BATCH];
    double along[SIMPSON_POINTS * BATCH];
    double jacobian[JET * SIMPSON_POINTS * BATCH];
    for (size_t stage = 0; stage < SIMPSON_POINTS; stage++) {
        for (size_t i = 0; i < count; i++) {
            const size_t at = stage * count + i;
            z[at] = table->z[points[i]];
            for (size_t j = 0; j <= order; j++) {
                jets[j * total + at] = (j == 0 ? system->base : 0) +
                                       0.5 * (double)stage * change_of(table, j, points[i]);
            }
        }
    }
    BL_TRY(bl_operator_eval(system->op, total, z, jets, along, jacobian));
    for (size_t i = 0; i < count; i++) {
        double sum = along[i] - system->plateau_value;
        double size = fabs(jacobian[i] * system->base);
        for (size_t j = 0; j <= order; j++) {
            const double *slopes = jacobian + j * total + i;
            const double part = (slopes[0] + 4 * slopes[count] + slopes[2 * count]) / 6 *
                                change_of(table, j, points[i]);
            sum += part;
            size += fabs(part);
        }
        // A larger gap means that N bends too sharply for the rule, or that a derivative is large.
        if (fabs(sum - values[points[i]]) <= 16 * DBL_EPSILON * size) {
            values[points[i]] = sum;
        }
    }
    return BLUES_OK;
}

blues_status_t bl_guard_plateau(const bl_system *system, size_t n, const double *z,
                                const double *jets, const double *v, double *values) {
    const jet_table table = {n, z, jets, v};
    size_t points[BATCH];
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        if (on_plateau(system, v[i])) {
            points[count++] = i;
        }
        if (count == BATCH || (count > 0 && i + 1 == n)) {
            BL_TRY(integrate_batch(system, &table, count, points, values));
            count = 0;
        }
    }
    return BLUES_OK;
}
