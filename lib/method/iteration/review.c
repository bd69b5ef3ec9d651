// What the monitor needs to know of one equation on the line.
#include "method/iteration/iteration.h"

#include "kernel/kernel.h"
#include "source/source.h"

// A quantity has settled once it moves by less than this share.
static const double SETTLED = 1e-3;

blues_status_t bl_iteration_residual(void *context, double *out) {
    const bl_iteration *run = context;
    blues_source_t *applied = NULL;
    BL_TRY(blues_operator_apply(run->problem->nonlinear, run->monitor.u[0], &applied));
    const blues_status_t status = bl_distance(applied->density, run->source->density, out);
    blues_source_free(applied);
    return status;
}

double bl_iteration_drift(const void *context) {
    const bl_iteration *run = context;
    return bl_function_limit(run->monitor.u[0], 0, BL_LEFT) - run->problem->ends[BL_LEFT].state;
}

// Scaling L up shortens each step too.
double bl_iteration_persistence(const bl_iteration *run) {
    bl_cdd rates[2 * BL_MAX_ORDER];
    int count = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_factored *modes = &run->problem->ends[side].linearised.factored;
        for (int j = 0; j < modes->order; j++) {
            rates[count++] = modes->rates[j];
        }
    }
    const bl_half *halves = run->two_sided.halves;
    const double stiffness = fmax(halves[BL_LEFT].stiffness, halves[BL_RIGHT].stiffness);
    return fmax(1, stiffness) * bl_persistence(count, rates);
}

static blues_status_t explain_drift(const bl_iteration *run) {
    const bl_changes *changes = &run->monitor.changes;
    const bl_order_record *last = &changes->history[changes->order];
    if (bl_iteration_is_plain(run) && last[-1].drift != 0 && isinf(last->change)) {
        return BL_FAIL(BLUES_ERROR_DIVERGED,
                       "the plain iteration diverges: order %d missed the left end state by %g, so "
                       "order %d is unbounded; use BLUES_SCHEME_TWO_SIDED, or blues_solve",
                       changes->order - 1, last[-1].drift, changes->order);
    }
    return BLUES_OK;
}

// A spare point mass counts as an error. If it settles while the iteration converges, the limit
// solves the equation for another source.
static blues_status_t count_spare_mass(bl_iteration *run) {
    const bl_monitor *monitor = &run->monitor;
    const double spare = run->two_sided.spare_mass;
    const double movement = spare - run->last_spare_mass;
    run->last_spare_mass = spare;
    const double effect = fabs(spare) * run->problem->kernel->function->size;
    double *error = &monitor->solver->report.error;
    *error = fmax(*error, effect / fmax(1, monitor->peaks[0]));
    if (monitor->distance_left < SETTLED * effect && fabs(movement) < SETTLED * fabs(spare)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "a zero rate ties the end states to the source, and this one does not give "
                       "them: it lacks a point mass of %.6g at z = %g; change the source's mass or "
                       "an end state",
                       spare, run->two_sided.halves->split);
    }
    return BLUES_OK;
}

blues_status_t bl_iteration_review(void *context) {
    bl_iteration *run = context;
    return bl_trend_diverges(run->monitor.trend) ? explain_drift(run) : count_spare_mass(run);
}
