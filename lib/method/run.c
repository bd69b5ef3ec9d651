#include "method/run.h"

#include "kernel/kernel.h"
#include "method/plain.h"
#include "method/shorten.h"
#include "source/source.h"

#include <blues/method.h>
#include <float.h>

// By default an iterate may have this many pieces, and this many more for each of the source's.
enum { SPARE_PIECES = 2000, PIECES_PER_SOURCE_PIECE = 4 };

// Up to this order an iterate stays a formula for as long as the algebra can hold it.
enum { LAST_FULL_FORMULA = 3 };

// The size of the iterate is measured again after a change of this share of it.
static const double REMEASURE = 0.01;

// A quantity has settled once it moves by less than this share.
static const double SETTLED = 1e-3;

// Successive orders differ by this many rounding units when nothing else is left.
static const double ROUNDING_UNITS = 16;

static bool is_plain(const bl_run *run) {
    return run->solver->report.scheme == BLUES_SCHEME_PLAIN;
}

// max |f - g|, which may be infinite.
static blues_status_t distance(const blues_function_t *f, const blues_function_t *g, double *out) {
    const blues_status_t status = blues_function_distance(f, g, out);
    if (status == BLUES_ERROR_NOT_FINITE) {
        *out = INFINITY;
        return BLUES_OK;
    }
    return status;
}

// max |N U - source| over the densities, or NAN where N U has none.
static blues_status_t measure_residual(const bl_run *run, double *out) {
    blues_source_t *applied = NULL;
    blues_status_t status = blues_operator_apply(run->problem->nonlinear, run->u, &applied);
    if (status == BLUES_OK) {
        status = distance(applied->density, run->source->density, out);
    }
    blues_source_free(applied);
    return status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CALLBACK ? status : BLUES_OK;
}

static blues_status_t append(bl_run *run, bl_order_record record) {
    bl_report *report = &run->solver->report;
    BL_TRY(bl_reserve(&report->history, &report->history_capacity, report->history_count + 1,
                      sizeof *report->history));
    report->steps = report->history_count;
    report->history[report->history_count++] = record;
    report->pieces = run->u->piece_count;
    run->changes.history = report->history;
    run->changes.order = (int)report->steps;
    if (report->steps == 0 || record.change <= run->smallest_change) {
        blues_function_free(report->best);
        report->best = bl_retain(run->u);
        run->smallest_change = report->steps == 0 ? run->changes.height : record.change;
    }
    return BLUES_OK;
}

static blues_status_t record(bl_run *run, double change) {
    const double drift = bl_function_limit(run->u, 0, BL_LEFT) - run->problem->ends[BL_LEFT].state;
    bl_order_record entry = {.change = change, .residual = NAN, .drift = drift};
    if (run->has_reader && isfinite(change)) {
        BL_TRY(measure_residual(run, &entry.residual));
    }
    return append(run, entry);
}

static blues_status_t choose_scheme(bl_run *run, bool stops, bl_end_plan *plan) {
    const bl_settings *settings = &run->solver->settings;
    bl_report *report = &run->solver->report;
    const bool is_automatic = settings->scheme == BLUES_SCHEME_AUTOMATIC;
    report->scheme = settings->scheme;
    if (is_automatic) {
        const bool keeps = bl_plain_keeps_end_states(run->problem);
        report->scheme = keeps ? BLUES_SCHEME_PLAIN : BLUES_SCHEME_TWO_SIDED;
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

static blues_status_t measure_height(bl_run *run) {
    blues_function_t *state = NULL;
    BL_TRY(bl_function_constant(bl_dd_of(run->problem->ends[BL_RIGHT].state), -INFINITY, INFINITY,
                                &state));
    const blues_status_t status = distance(run->u, state, &run->changes.height);
    blues_function_free(state);
    return status;
}

// Where the end rates lie far apart, each order carries the correction only a short way along the
// tail: measured, over about the square root of their ratio. Scaling L up shortens each step too.
static double persistence(const bl_run *run) {
    double slowest = INFINITY;
    double fastest = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_factored *modes = &run->problem->ends[side].linearised.factored;
        for (int j = 0; j < modes->order; j++) {
            const double rate = hypot(modes->rates[j].re.hi, modes->rates[j].im.hi);
            slowest = rate > 0 ? fmin(slowest, rate) : slowest;
            fastest = fmax(fastest, rate);
        }
    }
    const bl_half *halves = run->two_sided.halves;
    const double stiffness = fmax(halves[BL_LEFT].stiffness, halves[BL_RIGHT].stiffness);
    return 2 * fmax(1, stiffness) * sqrt(fmax(1, fastest / slowest));
}

blues_status_t bl_run_start(bl_run *run, const blues_source_t *source, bool stops) {
    BL_TRY(stops ? bl_problem_require_kernel(run->problem)
                 : bl_problem_require_linear(run->problem));
    run->source = bl_retain(source);
    if (source == NULL) {
        BL_TRY(bl_source_create(NULL, 0, NULL, &run->source));
    }
    const bl_settings *settings = &run->solver->settings;
    const size_t source_pieces = run->source->density->piece_count + run->source->point_count;
    run->max_pieces = settings->max_pieces > 0
                          ? settings->max_pieces
                          : SPARE_PIECES + PIECES_PER_SOURCE_PIECE * source_pieces;
    bl_end_plan plan = {0};
    BL_TRY(choose_scheme(run, stops, &plan));
    if (stops || is_plain(run)) {
        BL_TRY(blues_approximate(run->problem, run->source, &run->u));
    } else {
        BL_TRY(bl_two_sided_start(&run->two_sided, run->problem, run->source, &plan, settings));
        BL_TRY(bl_two_sided_iterate(&run->two_sided, &run->u));
    }
    BL_TRY(measure_height(run));
    run->changes.persistence = persistence(run);
    return record(run, 0);
}

// The algebra's error bounds multiply from order to order, but the iteration damps the errors
// themselves: only those of the source and the last step remain. `f` is new, and not yet shared.
static void forget_earlier_errors(const bl_run *run, blues_function_t *f) {
    f->error = fmin(f->error, ROUNDING_UNITS * DBL_EPSILON + run->source->density->error);
}

static blues_status_t next_plain(bl_run *run, blues_function_t **out) {
    if (run->changes.order >= LAST_FULL_FORMULA) {
        BL_TRY(bl_shorten(&run->u));
    }
    BL_TRY(bl_plain_step(run->problem, run->source, run->u, out));
    forget_earlier_errors(run, *out);
    return BLUES_OK;
}

static blues_status_t next_two_sided(bl_run *run, blues_function_t **out) {
    bl_half *halves = run->two_sided.halves;
    if (run->changes.order >= LAST_FULL_FORMULA) {
        BL_TRY(bl_shorten(&halves[BL_LEFT].w));
        BL_TRY(bl_shorten(&halves[BL_RIGHT].w));
    }
    BL_TRY(bl_two_sided_step(&run->two_sided));
    forget_earlier_errors(run, halves[BL_LEFT].w);
    forget_earlier_errors(run, halves[BL_RIGHT].w);
    return bl_two_sided_iterate(&run->two_sided, out);
}

static blues_status_t fail_diverged(const bl_run *run) {
    const bl_order_record *last = &run->changes.history[run->changes.order];
    if (is_plain(run) && last[-1].drift != 0 && isinf(last->change)) {
        return BL_FAIL(BLUES_ERROR_DIVERGED,
                       "the plain iteration diverges: order %d missed the left end state by %g, so "
                       "order %d is unbounded; use BLUES_SCHEME_TWO_SIDED, or blues_solve",
                       run->changes.order - 1, last[-1].drift, run->changes.order);
    }
    return BL_FAIL(BLUES_ERROR_DIVERGED,
                   "the %s iteration diverges: its changes %s, from %.3g at best to %.3g at order "
                   "%d; use blues_solve",
                   is_plain(run) ? "plain" : "two-sided",
                   run->trend == BL_TREND_STALLED ? "have stopped falling" : "grow",
                   run->smallest_change, last->change, run->changes.order);
}

// Replaces the iterate with the next one, and measures the change.
static blues_status_t step(bl_run *run, double *change) {
    blues_function_t *next = NULL;
    blues_status_t status = is_plain(run) ? next_plain(run, &next) : next_two_sided(run, &next);
    if (status == BLUES_ERROR_NOT_FINITE && run->changes.order > 0) {
        return BL_FAIL(BLUES_ERROR_DIVERGED,
                       "the iteration diverges, as order %d is not finite; use blues_solve (%s)",
                       run->changes.order + 1, blues_error_message());
    }
    BL_TRY(status);
    status = distance(next, run->u, change);
    blues_function_free(run->u);
    run->u = next;
    BL_TRY(status);
    if (*change > REMEASURE * run->peak) {
        BL_TRY(distance(run->u, NULL, &run->peak));
    }
    const bl_half *halves = run->two_sided.halves;
    run->changes.noise =
        ROUNDING_UNITS * DBL_EPSILON * run->peak + halves[BL_LEFT].noise + halves[BL_RIGHT].noise;
    if (run->changes.height == 0) {
        run->changes.height = *change;
    }
    return BLUES_OK;
}

// A spare point mass counts as an error. If it settles while the iteration converges, the limit
// solves the equation for another source.
static blues_status_t estimate_error(const bl_run *run, double spare_before) {
    const double distance_left = bl_estimate_error(&run->changes, run->trend);
    const double spare = run->two_sided.spare_mass;
    const double effect = fabs(spare) * run->problem->kernel->function->size;
    if (distance_left < SETTLED * effect && fabs(spare - spare_before) < SETTLED * fabs(spare)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "a zero rate ties the end states to the source, and this one does not give "
                       "them: it lacks a point mass of %.6g at z = %g; change the source's mass or "
                       "an end state",
                       spare, run->two_sided.halves->split);
    }
    run->solver->report.error = fmax(distance_left, effect) / fmax(1, run->peak);
    return BLUES_OK;
}

blues_status_t bl_run_advance(bl_run *run) {
    if (run->trend == BL_TREND_SETTLED) {
        bl_order_record same = run->changes.history[run->changes.order];
        same.change = 0;
        BL_TRY(append(run, same));
        return bl_solver_progress(run->solver, 0);
    }
    const double spare_before = run->two_sided.spare_mass;
    double change = 0;
    BL_TRY(step(run, &change));
    BL_TRY(record(run, change));
    run->trend = bl_find_trend(&run->changes);
    if (run->trend == BL_TREND_GROWING || run->trend == BL_TREND_STALLED) {
        return fail_diverged(run);
    }
    BL_TRY(estimate_error(run, spare_before));
    if (run->u->piece_count > run->max_pieces) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "order %d has %zu pieces, more than the limit of %zu; raise it with "
                       "blues_solver_set_max_pieces, or use blues_solve",
                       run->changes.order, run->u->piece_count, run->max_pieces);
    }
    return bl_solver_progress(run->solver, change);
}

void bl_run_clear(bl_run *run) {
    bl_two_sided_clear(&run->two_sided);
    blues_function_free(run->u);
    blues_source_free(run->source);
}
