#include "method/iteration/iteration.h"

#include "method/paper/paper.h"
#include "source/source.h"

#include <blues/method.h>

static blues_status_t choose_scheme(bl_iteration *run, bool stops, bl_end_plan *plan) {
    const bl_settings *settings = &run->settings;
    bl_report *report = &run->monitor.solver->report;
    const bool is_automatic = settings->scheme == BLUES_SCHEME_AUTOMATIC;
    report->scheme = settings->scheme;
    if (is_automatic) {
        const bool keeps = bl_plain_keeps_end_states(run->problem);
        report->scheme = keeps ? BLUES_SCHEME_PLAIN : BLUES_SCHEME_TWO_SIDED;
    }
    if (!stops && settings->scheme == BLUES_SCHEME_PLAIN &&
        settings->closure == BLUES_CLOSURE_PIN) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the plain scheme cannot impose the pin u(%g) = %g; use "
                       "BLUES_SCHEME_TWO_SIDED, or drop the pin with blues_solver_set_closure",
                       settings->pin_z, settings->pin_value);
    }
    if (stops || settings->scheme == BLUES_SCHEME_PLAIN) {
        return BLUES_OK;
    }
    BL_TRY(bl_plan_ends(run->problem, run->source, settings->closure, plan));
    if (plan->pin_is_surplus) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the end states leave no free mode, so the iteration cannot impose the pin "
                       "u(%g) = %g; drop it with blues_solver_set_closure, or use blues_solve",
                       settings->pin_z, settings->pin_value);
    }
    report->closure = plan->closure;
    if (plan->closure != BLUES_CLOSURE_NONE) {
        report->scheme = BLUES_SCHEME_TWO_SIDED;
    }
    return BLUES_OK;
}

static blues_status_t next_plain(bl_iteration *run, blues_function_t **out) {
    blues_function_t **u = &run->monitor.u[0];
    if (run->monitor.changes.order >= BL_LAST_FULL_FORMULA) {
        BL_TRY(bl_function_shorten(u));
    }
    BL_TRY(bl_plain_step(run->problem, run->source, *u, out));
    bl_forget_earlier_errors(*out, bl_function_relative_error(run->source->density));
    return BLUES_OK;
}

static blues_status_t next_two_sided(bl_iteration *run, blues_function_t **out) {
    bl_half *halves = run->two_sided.halves;
    if (run->monitor.changes.order >= BL_LAST_FULL_FORMULA) {
        BL_TRY(bl_function_shorten(&halves[BL_LEFT].w));
        BL_TRY(bl_function_shorten(&halves[BL_RIGHT].w));
    }
    BL_TRY(bl_two_sided_step(&run->two_sided));
    bl_forget_earlier_errors(halves[BL_LEFT].w, bl_function_relative_error(run->source->density));
    bl_forget_earlier_errors(halves[BL_RIGHT].w, bl_function_relative_error(run->source->density));
    run->monitor.noise = halves[BL_LEFT].noise + halves[BL_RIGHT].noise;
    return bl_two_sided_iterate(&run->two_sided, out);
}

static blues_status_t step(void *run, blues_function_t **next) {
    return (bl_iteration_is_plain(run) ? next_plain : next_two_sided)(run, next);
}

static const bl_scheme on_line = {step, bl_iteration_residual, bl_iteration_drift,
                                  bl_iteration_review};

blues_status_t bl_iteration_start(bl_iteration *run, const blues_source_t *source, bool stops) {
    bl_monitor *monitor = &run->monitor;
    BL_TRY((stops ? bl_problem_require_kernel : bl_problem_require_linear)(run->problem));
    run->source = bl_retain(source);
    if (source == NULL) {
        BL_TRY(bl_source_create(NULL, 0, NULL, &run->source));
    }
    bl_end_plan plan = {0};
    BL_TRY(choose_scheme(run, stops, &plan));
    if (stops || bl_iteration_is_plain(run)) {
        BL_TRY(blues_approximate(run->problem, run->source, monitor->u));
    } else {
        BL_TRY(
            bl_two_sided_start(&run->two_sided, run->problem, run->source, &plan, &run->settings));
        BL_TRY(bl_two_sided_iterate(&run->two_sided, monitor->u));
    }
    monitor->scheme = &on_line;
    monitor->context = run;
    monitor->remedy = "use blues_solve";
    monitor->source_pieces = run->source->density->piece_count + run->source->point_count;
    monitor->count = 1;
    return bl_monitor_start(monitor, &run->problem->ends[BL_RIGHT].state,
                            bl_iteration_persistence(run));
}

void bl_iteration_clear(bl_iteration *run) {
    bl_two_sided_clear(&run->two_sided);
    bl_monitor_clear(&run->monitor);
    blues_source_free(run->source);
}
