// What errors are measured against: each unknown's own size, unless rounding forbids that.
#include "solver/run.h"

#include "solver/base/tuning.h"

// The most that noise may raise each unknown's scale to.
static void find_ceilings(const bl_run *run, const double *natural, double *ceilings) {
    const bl_collocation *system = &run->system;
    if (run->is_released && run->shape.unknowns == 1) {
        ceilings[0] = 1;
        return;
    }
    bl_probe_balances(&run->estimator, natural, ceilings);
    for (int u = 0; u < run->shape.unknowns; u++) {
        if (!bl_is_auxiliary(&run->shape, u)) {
            const bool is_small = system->sizes[u] < bl_tuning.small_unknown * ceilings[u];
            ceilings[u] *= is_small ? bl_tuning.balance_rounding / run->task.tolerance : 0;
        }
    }
}

void bl_rescale(bl_run *run, const double *x, double *natural) {
    bl_collocation *system = &run->system;
    const bl_shape *shape = &run->shape;
    const double share = bl_tuning.held_rounding / run->task.tolerance;
    bool is_needed = false;
    bl_probe_terms(&run->estimator, x, natural);
    for (int u = 0; u < shape->unknowns; u++) {
        natural[u] = isfinite(natural[u]) ? natural[u] : 0;
        is_needed = is_needed || bl_is_auxiliary(shape, u) || system->sizes[u] < share * natural[u];
    }
    double ceilings[BL_STATE_ROOM];
    if (is_needed) {
        find_ceilings(run, natural, ceilings);
    }
    for (int u = 0; u < shape->unknowns; u++) {
        const double least =
            is_needed ? fmin(ceilings[u], bl_is_auxiliary(shape, u) ? INFINITY : share * natural[u])
                      : 0;
        bl_collocation_set_least_scale(system, u, fmax(least, run->noise_scales[u]));
    }
}

bool bl_allow_noise(bl_run *run, double error) {
    bl_collocation *system = &run->system;
    double natural[BL_STATE_ROOM];
    double ceilings[BL_STATE_ROOM] = {0};
    bool helps = false;
    bl_probe_terms(&run->estimator, run->newton.iterate, natural);
    find_ceilings(run, natural, ceilings);
    for (int u = 0; u < run->shape.unknowns; u++) {
        const double scale =
            fmin(ceilings[u], 4 * error * bl_scale(system, u) / run->solver->settings.tolerance);
        if (scale > 1.01 * bl_scale(system, u) || (scale == 1 && bl_scale(system, u) < 1)) {
            run->noise_scales[u] = scale;
            bl_collocation_set_least_scale(system, u, scale);
            helps = true;
        }
    }
    return helps;
}

double bl_reported_error(const bl_run *run, double error) {
    const bl_collocation *system = &run->system;
    return run->is_released ? error * bl_scale(system, 0) / fmax(1, system->sizes[0]) : error;
}

blues_status_t bl_relative_distance(const bl_run *run, const bl_candidate *a, const bl_candidate *b,
                                    double *out) {
    *out = 0;
    for (int u = 0; u < a->count; u++) {
        const bl_profile *own = &a->unknowns[u];
        double distance = fabs(own->offset - b->unknowns[u].offset);
        BL_TRY(own->f != NULL ? blues_function_distance(own->f, b->unknowns[u].f, &distance)
                              : BLUES_OK);
        *out = fmax(*out, distance / bl_scale(&run->system, u));
    }
    return BLUES_OK;
}
