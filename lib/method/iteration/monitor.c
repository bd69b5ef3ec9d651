#include "method/iteration/monitor.h"

#include "function/algebra/algebra.h"

// By default an iterate may have this many pieces, and this many more for each of the source's.
enum { SPARE_PIECES = 2000, PIECES_PER_SOURCE_PIECE = 4 };

// The size of the iterate is measured again after a change of this share of it.
static const double REMEASURE = 0.01;

blues_status_t bl_distance(const blues_function_t *f, const blues_function_t *g, double *out) {
    const blues_status_t status = blues_function_distance(f, g, out);
    if (status == BLUES_ERROR_NOT_FINITE) {
        *out = INFINITY;
        return BLUES_OK;
    }
    return status;
}

void bl_forget_earlier_errors(blues_function_t *f, double source_error) {
    const bool is_shared = atomic_load(&f->references) > 1;
    if (f->form == BLUES_FORM_CHEBYSHEV && !is_shared) {
        f->error = fmin(f->error, (BL_STEP_ROUNDING + source_error) * fmin(f->size, 1));
    }
}

blues_status_t bl_monitor_begin(bl_monitor *monitor, int order) {
    bl_solver_begin(monitor->solver);
    return order < 0 ? BL_FAIL(BLUES_ERROR_ARGUMENT, "the order is %d; give 0 or more", order)
                     : BLUES_OK;
}

blues_status_t bl_require_order(int order) {
    if (order > BL_HIGHEST_ORDER) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "order is %d; give at most %d, or use blues_iterate_to_tolerance", order,
                       BL_HIGHEST_ORDER);
    }
    return BLUES_OK;
}

void bl_monitor_accept(const bl_monitor *monitor) {
    bl_report *report = &monitor->solver->report;
    blues_function_free(report->best);
    report->best = bl_retain(monitor->u[0]);
}

static blues_status_t append(bl_monitor *m, bl_order_record record) {
    bl_report *report = &m->solver->report;
    BL_TRY(bl_reserve(&report->history, &report->history_capacity, report->history_count + 1,
                      sizeof *report->history));
    report->steps = report->history_count;
    report->history[report->history_count++] = record;
    report->pieces = 0;
    for (int i = 0; i < m->count; i++) {
        report->pieces =
            m->u[i]->piece_count > report->pieces ? m->u[i]->piece_count : report->pieces;
    }
    m->changes.history = report->history;
    m->changes.order = (int)report->steps;
    if (report->steps == 0 || record.change <= m->smallest_change) {
        bl_monitor_accept(m);
        m->smallest_change = report->steps == 0 ? m->changes.height : record.change;
    }
    return BLUES_OK;
}

static blues_status_t record(bl_monitor *m, double change) {
    bl_order_record entry = {
        .change = change, .residual = NAN, .drift = m->scheme->drift(m->context)};
    if (m->has_reader && isfinite(change)) {
        // N U may have no density.
        const blues_status_t status = m->scheme->residual(m->context, &entry.residual);
        BL_TRY(status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CALLBACK ? status : BLUES_OK);
    }
    return append(m, entry);
}

blues_status_t bl_monitor_start(bl_monitor *monitor, const double *states, double persistence) {
    for (int i = 0; i < monitor->count; i++) {
        blues_function_t *state = NULL;
        double height = 0;
        BL_TRY(bl_function_constant(bl_dd_of(states[i]), -INFINITY, INFINITY, &state));
        const blues_status_t status = bl_distance(monitor->u[i], state, &height);
        blues_function_free(state);
        BL_TRY(status);
        monitor->changes.height = fmax(monitor->changes.height, height);
    }
    monitor->changes.persistence = persistence;
    return record(monitor, 0);
}

// Sets the largest change, and the size that it is measured against. That is the size of the
// unknown which has changed most for its size, scaled so that the ratio is the same.
static blues_status_t measure_change(bl_monitor *m, blues_function_t *const *previous,
                                     double *change, double *size) {
    double worst = 0;
    *size = 0;
    for (int i = 0; i < m->count; i++) {
        double own = 0;
        BL_TRY(bl_distance(m->u[i], previous[i], &own));
        if (m->peaks[i] == 0 || own > REMEASURE * m->peaks[i]) {
            BL_TRY(bl_distance(m->u[i], NULL, &m->peaks[i]));
            m->peaks[i] = isfinite(m->peaks[i]) ? m->peaks[i] : m->u[i]->size;
        }
        *change = fmax(*change, own);
        *size = fmax(*size, m->peaks[i]);
        worst = m->peaks[i] > 0 ? fmax(worst, own / m->peaks[i]) : worst;
    }
    *size = m->count > 1 && isnormal(worst) ? *change / worst : *size;
    m->changes.noise = BL_STEP_ROUNDING * *size + m->noise;
    if (m->changes.height == 0) {
        m->changes.height = *change;
    }
    return BLUES_OK;
}

static blues_status_t fail_diverged(const bl_monitor *m, double change) {
    const char *name = m->solver->report.scheme == BLUES_SCHEME_PLAIN ? "plain" : "two-sided";
    return BL_FAIL(BLUES_ERROR_DIVERGED,
                   "the %s iteration diverges: its changes %s, and are %.3g at order %d for a "
                   "function of height %.3g; %s",
                   name, m->trend == BL_TREND_STALLED ? "have stopped falling" : "grow", change,
                   m->changes.order, m->changes.height, m->remedy);
}

static blues_status_t check_pieces(const bl_monitor *m) {
    const size_t pieces = m->solver->report.pieces;
    size_t limit = m->solver->settings.max_pieces;
    limit = limit > 0 ? limit : SPARE_PIECES + PIECES_PER_SOURCE_PIECE * m->source_pieces;
    if (pieces > limit) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "order %d has %zu pieces, more than the limit of %zu; raise it with "
                       "blues_solver_set_max_pieces, or %s",
                       m->changes.order, pieces, limit, m->remedy);
    }
    return BLUES_OK;
}

static void estimate_error(bl_monitor *m, double size) {
    m->distance_left = bl_estimate_error(&m->changes, m->trend);
    double error = m->distance_left / fmax(m->is_relative ? DBL_MIN : 1, size);
    for (int i = 0; i < m->count; i++) {
        error = fmax(error, m->is_relative ? bl_function_relative_error(m->u[i]) : m->u[i]->error);
    }
    m->solver->report.error = error;
}

// Records the order that followed `previous`, and fails if the run should not go on.
static blues_status_t judge(bl_monitor *m, blues_function_t *const *previous) {
    double change = 0;
    double size = 0;
    BL_TRY(measure_change(m, previous, &change, &size));
    BL_TRY(record(m, change));
    m->trend = bl_find_trend(&m->changes);
    m->solver->report.error = INFINITY;
    if (!bl_trend_diverges(m->trend)) {
        estimate_error(m, size);
    }
    BL_TRY(m->scheme->review != NULL ? m->scheme->review(m->context) : BLUES_OK);
    BL_TRY(bl_trend_diverges(m->trend) ? fail_diverged(m, change) : check_pieces(m));
    return bl_solver_progress(m->solver, change);
}

// A further order of a run that has settled is the same function.
static blues_status_t repeat(bl_monitor *m) {
    bl_order_record same = m->changes.history[m->changes.order];
    same.change = 0;
    BL_TRY(append(m, same));
    return bl_solver_progress(m->solver, 0);
}

blues_status_t bl_monitor_fail_not_finite(const bl_monitor *monitor) {
    return BL_FAIL(BLUES_ERROR_DIVERGED,
                   "the iteration diverges, as order %d is not finite; %s (%s)",
                   monitor->changes.order + 1, monitor->remedy, blues_error_message());
}

blues_status_t bl_monitor_advance(bl_monitor *monitor) {
    if (monitor->trend == BL_TREND_SETTLED) {
        return repeat(monitor);
    }
    blues_function_t *other[BL_MAX_DEGREE] = {NULL};
    blues_status_t status = monitor->scheme->step(monitor->context, other);
    if (status == BLUES_OK) {
        for (int i = 0; i < monitor->count; i++) {
            blues_function_t *previous = monitor->u[i];
            monitor->u[i] = other[i];
            other[i] = previous;
        }
        status = judge(monitor, other);
    } else if (status == BLUES_ERROR_NOT_FINITE && monitor->changes.order > 0) {
        status = bl_monitor_fail_not_finite(monitor);
    }
    for (int i = 0; i < monitor->count; i++) {
        blues_function_free(other[i]);
    }
    return status;
}

blues_status_t bl_monitor_reach(bl_monitor *monitor, int order) {
    while (monitor->changes.order < order) {
        BL_TRY(bl_monitor_advance(monitor));
    }
    return BLUES_OK;
}

void bl_monitor_clear(bl_monitor *monitor) {
    for (int i = 0; i < BL_MAX_DEGREE; i++) {
        blues_function_free(monitor->u[i]);
    }
}
