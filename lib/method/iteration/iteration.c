#include "method/iteration/iteration.h"

#include "method/paper/paper.h"
#include "source/source.h"

#include <blues/method.h>

// Up to this order an iterate stays a formula for as long as the algebra can hold it.
enum { LAST_FULL_FORMULA = 3 };

static blues_status_t choose_scheme(bl_iteration *run, bool stops, bl_end_plan *plan) {
    const bl_settings *settings = &run->solver->settings;
    bl_report *report = &run->solver->report;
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

blues_status_t bl_iteration_start(bl_iteration *run, const blues_source_t *source, bool stops) {
    BL_TRY((stops ? bl_problem_require_kernel : bl_problem_require_linear)(run->problem));
    run->source = bl_retain(source);
    if (source == NULL) {
        BL_TRY(bl_source_create(NULL, 0, NULL, &run->source));
    }
    bl_end_plan plan = {0};
    BL_TRY(choose_scheme(run, stops, &plan));
    if (stops || bl_iteration_is_plain(run)) {
        BL_TRY(blues_approximate(run->problem, run->source, &run->u));
    } else {
        BL_TRY(bl_two_sided_start(&run->two_sided, run->problem, run->source, &plan,
                                  &run->solver->settings));
        BL_TRY(bl_two_sided_iterate(&run->two_sided, &run->u));
    }
    return bl_monitor_start(run);
}

// The error bounds of Chebyshev pieces multiply from order to order, but the iteration damps the
// errors themselves: only those of the source and the last step remain.
static void forget_earlier_errors(const bl_iteration *run, blues_function_t *f) {
    const bool is_shared = atomic_load(&f->references) > 1;
    if (f->form == BLUES_FORM_CHEBYSHEV && !is_shared) {
        const double share = BL_STEP_ROUNDING + bl_function_relative_error(run->source->density);
        f->error = fmin(f->error, share * fmin(f->size, 1));
    }
}

static blues_status_t next_plain(bl_iteration *run, blues_function_t **out) {
    if (run->changes.order >= LAST_FULL_FORMULA) {
        BL_TRY(bl_function_shorten(&run->u));
    }
    BL_TRY(bl_plain_step(run->problem, run->source, run->u, out));
    forget_earlier_errors(run, *out);
    return BLUES_OK;
}

static blues_status_t next_two_sided(bl_iteration *run, blues_function_t **out) {
    bl_half *halves = run->two_sided.halves;
    if (run->changes.order >= LAST_FULL_FORMULA) {
        BL_TRY(bl_function_shorten(&halves[BL_LEFT].w));
        BL_TRY(bl_function_shorten(&halves[BL_RIGHT].w));
    }
    BL_TRY(bl_two_sided_step(&run->two_sided));
    forget_earlier_errors(run, halves[BL_LEFT].w);
    forget_earlier_errors(run, halves[BL_RIGHT].w);
    return bl_two_sided_iterate(&run->two_sided, out);
}

blues_status_t bl_iteration_advance(bl_iteration *run) {
    if (run->trend == BL_TREND_SETTLED) {
        return bl_monitor_repeat(run);
    }
    blues_function_t *next = NULL;
    blues_status_t status = (bl_iteration_is_plain(run) ? next_plain : next_two_sided)(run, &next);
    if (status == BLUES_ERROR_NOT_FINITE && run->changes.order > 0) {
        return BL_FAIL(BLUES_ERROR_DIVERGED,
                       "the iteration diverges, as order %d is not finite; use blues_solve (%s)",
                       run->changes.order + 1, blues_error_message());
    }
    BL_TRY(status);
    blues_function_t *previous = run->u;
    run->u = next;
    status = bl_monitor_step(run, previous);
    blues_function_free(previous);
    return status;
}

void bl_iteration_clear(bl_iteration *run) {
    bl_two_sided_clear(&run->two_sided);
    blues_function_free(run->u);
    blues_source_free(run->source);
}
