// A closure magnifies errors on its plateau exponentially, and F(base + v) is rounded relative to
// the base, however small v is. The integral of the Jacobian from base to base + v is the same
// number, rounded relative to v.
#include "solver/base/tuning.h"
#include "solver/collocation/jump.h"

enum { GAUSS_POINTS = 2, BATCH = BL_WORK_POINTS / GAUSS_POINTS };

static bool is_near_base(const bl_collocation *system, int component, double v) {
    return fabs(v) < bl_tuning.plateau_extent * fabs(system->frame->bases[component]);
}

double bl_rounding_size(const bl_collocation *system, int component, double u) {
    const double v = u - system->frame->bases[component];
    return system->frame->guards_plateau && is_near_base(system, component, v)
               ? fmin(fabs(u), fabs(v) * (system->bvp->equations.has_differences ? 1e4 : 4))
               : fabs(u);
}

typedef struct {
    size_t n;
    const double *z;
    const double *jets;
    const double *v;
} jet_table;

static blues_status_t integrate_batch(const bl_collocation *system, const jet_table *table,
                                      size_t count, const size_t *points, double *values) {
    const bl_shape *shape = system->shape;
    const bl_equations *equations = &system->bvp->equations;
    const size_t variables = (size_t)shape->variables;
    double z[BATCH];
    double *start = system->point_work;
    double *change = start + variables * count;
    double *mean = change + variables * count;
    double *work = mean + equations->entry_count * count;
    for (size_t i = 0; i < count; i++) {
        z[i] = table->z[points[i]];
        for (size_t v = 0; v < variables; v++) {
            const bl_variable of = shape->of_variable[v];
            const double own = table->jets[v * table->n + points[i]];
            const bool is_constant = of.unknown >= shape->components;
            const bool is_value = !is_constant && of.derivative == 0;
            start[v * count + i] = is_value      ? system->frame->bases[of.unknown]
                                   : is_constant ? own
                                                 : 0;
            change[v * count + i] = is_value ? table->v[(size_t)of.unknown * table->n + points[i]]
                                             : own - start[v * count + i];
        }
    }
    const bl_segments segments = bl_equation_segments(system, count, z, start, change);
    BL_TRY(bl_mean_jacobian(&segments, bl_gauss(GAUSS_POINTS), work, mean));
    BL_TRY(equations->eval(equations->context, count, z, start, work, NULL));
    for (size_t i = 0; i < count; i++) {
        for (size_t e = 0, k = 0; e < (size_t)shape->components; e++) {
            double sum = work[e * count + i] - system->frame->plateau_values[e];
            double size = 0;
            for (; k < equations->entry_count && equations->entries[k].equation == (int)e; k++) {
                const size_t at = (size_t)equations->entries[k].variable * count + i;
                sum += mean[k * count + i] * change[at];
                size += fabs(mean[k * count + i]) * (fabs(start[at]) + fabs(change[at]));
            }
            // A larger gap means that F bends too sharply for the rule.
            double *value = &values[e * table->n + points[i]];
            *value = fabs(sum - *value) <= 16 * DBL_EPSILON * size ? sum : *value;
        }
    }
    return BLUES_OK;
}

blues_status_t bl_guard_plateau(const bl_collocation *system, size_t n, const double *z,
                                const double *jets, const double *v, double *values) {
    const jet_table table = {n, z, jets, v};
    size_t points[BATCH];
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        bool is_on_plateau = true;
        for (int c = 0; c < system->shape->components; c++) {
            is_on_plateau = is_on_plateau && (system->frame->bases[c] == 0 ||
                                              is_near_base(system, c, v[(size_t)c * n + i]));
        }
        if (is_on_plateau) {
            points[count++] = i;
        }
        if (count == BATCH || (count > 0 && i + 1 == n)) {
            BL_TRY(integrate_batch(system, &table, count, points, values));
            count = 0;
        }
    }
    return BLUES_OK;
}
