// Measuring each order of a run, for its report and its verdict.
#include "method/iteration/iteration.h"

#include "kernel/kernel.h"
#include "source/source.h"

// By default an iterate may have this many pieces, and this many more for each of the source's.
enum { SPARE_PIECES = 2000, PIECES_PER_SOURCE_PIECE = 4 };

// The size of the iterate is measured again after a change of this share of it.
static const double REMEASURE = 0.01;

// A quantity has settled once it moves by less than this share.
static const double SETTLED = 1e-3;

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
static blues_status_t measure_residual(const bl_iteration *run, double *out) {
    blues_source_t *applied = NULL;
    blues_status_t status = blues_operator_apply(run->problem->nonlinear, run->u, &applied);
    if (status == BLUES_OK) {
        status = distance(applied->density, run->source->density, out);
    }
    blues_source_free(applied);
    return status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CALLBACK ? status : BLUES_OK;
}

static blues_status_t append(bl_iteration *run, bl_order_record record) {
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

static blues_status_t record(bl_iteration *run, double change) {
    const double drift = bl_function_limit(run->u, 0, BL_LEFT) - run->problem->ends[BL_LEFT].state;
    bl_order_record entry = {.change = change, .residual = NAN, .drift = drift};
    if (run->has_reader && isfinite(change)) {
        BL_TRY(measure_residual(run, &entry.residual));
    }
    return append(run, entry);
}

static blues_status_t measure_height(bl_iteration *run) {
    blues_function_t *state = NULL;
    BL_TRY(bl_function_constant(bl_dd_of(run->problem->ends[BL_RIGHT].state), -INFINITY, INFINITY,
                                &state));
    const blues_status_t status = distance(run->u, state, &run->changes.height);
    blues_function_free(state);
    return status;
}

// Where the end rates lie far apart, each order carries the correction only a short way along the
// tail: measured, over about the square root of their ratio. Scaling L up shortens each step too.
static double persistence(const bl_iteration *run) {
    double slowest = INFINITY;
    double fastest = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_factored *modes = &run->problem->ends[side].linearised.factored;
        for (int j = 0; j < modes->order; j++) {
            const double rate = bl_cdd_modulus(modes->rates[j]);
            slowest = rate > 0 ? fmin(slowest, rate) : slowest;
            fastest = fmax(fastest, rate);
        }
    }
    const bl_half *halves = run->two_sided.halves;
    const double stiffness = fmax(halves[BL_LEFT].stiffness, halves[BL_RIGHT].stiffness);
    return 2 * fmax(1, stiffness) * sqrt(fmax(1, fastest / slowest));
}

blues_status_t bl_monitor_start(bl_iteration *run) {
    BL_TRY(measure_height(run));
    run->changes.persistence = persistence(run);
    return record(run, 0);
}

static blues_status_t measure_change(bl_iteration *run, const blues_function_t *previous,
                                     double *out) {
    BL_TRY(distance(run->u, previous, out));
    if (run->peak == 0 || *out > REMEASURE * run->peak) {
        BL_TRY(distance(run->u, NULL, &run->peak));
    }
    const bl_half *halves = run->two_sided.halves;
    run->changes.noise =
        BL_STEP_ROUNDING * run->peak + halves[BL_LEFT].noise + halves[BL_RIGHT].noise;
    if (run->changes.height == 0) {
        run->changes.height = *out;
    }
    return BLUES_OK;
}

static blues_status_t fail_diverged(const bl_iteration *run) {
    const bl_order_record *last = &run->changes.history[run->changes.order];
    if (bl_iteration_is_plain(run) && last[-1].drift != 0 && isinf(last->change)) {
        return BL_FAIL(BLUES_ERROR_DIVERGED,
                       "the plain iteration diverges: order %d missed the left end state by %g, so "
                       "order %d is unbounded; use BLUES_SCHEME_TWO_SIDED, or blues_solve",
                       run->changes.order - 1, last[-1].drift, run->changes.order);
    }
    return BL_FAIL(BLUES_ERROR_DIVERGED,
                   "the %s iteration diverges: its changes %s, and are %.3g at order %d for a "
                   "function of height %.3g; use blues_solve",
                   bl_iteration_is_plain(run) ? "plain" : "two-sided",
                   run->trend == BL_TREND_STALLED ? "have stopped falling" : "grow", last->change,
                   run->changes.order, run->changes.height);
}

// A spare point mass counts as an error. If it settles while the iteration converges, the limit
// solves the equation for another source.
static blues_status_t estimate_error(bl_iteration *run) {
    const double distance_left = bl_estimate_error(&run->changes, run->trend);
    const double spare = run->two_sided.spare_mass;
    const double movement = spare - run->last_spare_mass;
    run->last_spare_mass = spare;
    const double effect = fabs(spare) * run->problem->kernel->function->size;
    if (distance_left < SETTLED * effect && fabs(movement) < SETTLED * fabs(spare)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "a zero rate ties the end states to the source, and this one does not give "
                       "them: it lacks a point mass of %.6g at z = %g; change the source's mass or "
                       "an end state",
                       spare, run->two_sided.halves->split);
    }
    run->solver->report.error =
        fmax(fmax(distance_left, effect) / fmax(1, run->peak), run->u->error);
    return BLUES_OK;
}

static blues_status_t check_pieces(const bl_iteration *run) {
    const size_t source_pieces = run->source->density->piece_count + run->source->point_count;
    size_t limit = run->solver->settings.max_pieces;
    limit = limit > 0 ? limit : SPARE_PIECES + PIECES_PER_SOURCE_PIECE * source_pieces;
    if (run->u->piece_count > limit) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "order %d has %zu pieces, more than the limit of %zu; raise it with "
                       "blues_solver_set_max_pieces, or use blues_solve",
                       run->changes.order, run->u->piece_count, limit);
    }
    return BLUES_OK;
}

blues_status_t bl_monitor_step(bl_iteration *run, const blues_function_t *previous) {
    double change = 0;
    BL_TRY(measure_change(run, previous, &change));
    BL_TRY(record(run, change));
    run->trend = bl_find_trend(&run->changes);
    if (run->trend == BL_TREND_GROWING || run->trend == BL_TREND_STALLED) {
        run->solver->report.error = INFINITY;
        return fail_diverged(run);
    }
    BL_TRY(estimate_error(run));
    BL_TRY(check_pieces(run));
    return bl_solver_progress(run->solver, change);
}

blues_status_t bl_monitor_repeat(bl_iteration *run) {
    bl_order_record same = run->changes.history[run->changes.order];
    same.change = 0;
    BL_TRY(append(run, same));
    return bl_solver_progress(run->solver, 0);
}
