// Inverting an operator one factor after another, so that repeated and nearly repeated rates need
// no partial fractions.
#include "function/algebra/algebra.h"
#include "function/algebra/sweep.h"
#include "function/series/chebyshev.h"

// A sweep may make this many pieces, plus so many for each that it is given.
enum { SPARE_PIECES = 1 << 19, PIECES_PER_PIECE = 64 };

typedef struct {
    size_t count;
    const bl_point *items;
} point_list;

// The lists that a closed piece passes through.
typedef struct {
    bl_terms *forcing;
    bl_terms *half_solved;
    bl_terms *solution;
} piece_lists;

static bl_noisy real_part(bl_noisy a) {
    return (bl_noisy){bl_cdd_of(a.value.re), a.noise};
}

// a + factor b.
static bl_noisy add_multiple(bl_noisy a, bl_cdd factor, bl_noisy b) {
    return (bl_noisy){bl_cdd_add(a.value, bl_cdd_mul(factor, b.value)),
                      a.noise + bl_cdd_magnitude(factor) * b.noise};
}

static blues_status_t solve_terms(bl_sweep *sweep, const bl_terms *given, double from, double to,
                                  const piece_lists *lists) {
    const bl_terms *forcing = given;
    if (sweep->gain.hi != 1 || sweep->gain.lo != 0) {
        BL_TRY(bl_terms_append_scaled(lists->forcing, given->count, given->items, sweep->gain));
        forcing = lists->forcing;
    }
    const bool pair = !bl_cdd_is_real(sweep->rate);
    const bl_cdd rate = bl_cdd_conj(sweep->rate);
    bl_noisy value = sweep->value;
    bl_noisy slope = sweep->slope;
    if (isinf(to)) {
        value.noise += sweep->doubt;
        slope.noise += sweep->doubt * bl_cdd_magnitude(rate);
    }
    if (pair) {
        const bl_noisy start = add_multiple(slope, bl_cdd_neg(rate), value);
        BL_TRY(bl_terms_integrate(sweep->rate, forcing, from, to, &start, lists->half_solved));
        forcing = lists->half_solved;
    }
    BL_TRY(bl_terms_integrate(rate, forcing, from, to, &value, lists->solution));
    if (isfinite(to)) {
        sweep->amplitude = 0;
        value = bl_terms_value(lists->solution->count, lists->solution->items, to);
        sweep->value = real_part(value);
        if (pair) {
            const bl_noisy half = bl_terms_value(forcing->count, forcing->items, to);
            sweep->slope = real_part(add_multiple(half, rate, value));
        }
    }
    return bl_terms_collect(lists->solution, bl_span_between(from, to));
}

// Leaves the sweep as it was if it fails.
static blues_status_t sweep_terms(bl_sweep *sweep, const bl_terms *forcing, double to) {
    bl_scratch scratch[3];
    const piece_lists lists = {bl_scratch_start(&scratch[0]), bl_scratch_start(&scratch[1]),
                               bl_scratch_start(&scratch[2])};
    const blues_status_t status =
        solve_terms(sweep, forcing, bl_builder_edge(sweep->out), to, &lists);
    if (status == BLUES_OK) {
        bl_builder_add_collected(sweep->out, to, lists.solution);
    }
    bl_terms_release(lists.forcing);
    bl_terms_release(lists.half_solved);
    bl_terms_release(lists.solution);
    return status;
}

// The piece that the sweep comes to after `passed` others.
static size_t next_piece(const bl_sweep *sweep, const blues_function_t *f, size_t passed) {
    return sweep->from_left ? passed : f->piece_count - 1 - passed;
}

static blues_status_t sweep_piece(bl_sweep *sweep, const blues_function_t *f, size_t piece) {
    const double to = f->edges[sweep->from_left ? piece + 1 : piece];
    if (f->pieces[piece].closed) {
        const bl_terms terms = bl_piece_terms(f, piece);
        return sweep_terms(sweep, &terms, to);
    }
    if (f->numbers[f->pieces[piece].first] == 0 && bl_piece_bound(f, piece) == 0) {
        return sweep_terms(sweep, &(bl_terms){0}, to);
    }
    bl_sweep_series(sweep, f, piece);
    return BLUES_OK;
}

// For a closed piece whose solution has no usable closed form.
__attribute__((noinline)) static blues_status_t
sweep_tabulated(bl_sweep *sweep, const blues_function_t *f, size_t piece) {
    bl_builder table;
    bl_builder_tabulate(&table, f, piece);
    blues_status_t status = table.status;
    for (size_t i = 0; i < table.function.piece_count && status == BLUES_OK; i++) {
        status = sweep_piece(sweep, &table.function, next_piece(sweep, &table.function, i));
    }
    bl_builder_release(&table);
    return status;
}

// Passes the points at z, which make the highest derivative that the sweep carries jump.
static void pass_points(bl_sweep *sweep, point_list *points, double z) {
    bl_noisy *jumping = bl_cdd_is_real(sweep->rate) ? &sweep->value : &sweep->slope;
    while (points->count > 0) {
        const bl_point *point = &points->items[sweep->from_left ? 0 : points->count - 1];
        if (point->z != z) {
            return;
        }
        const bl_noisy mass = {bl_cdd_of(point->mass), BL_TERM_ROUNDING * fabs(point->mass.hi)};
        const bl_dd gain = sweep->from_left ? sweep->gain : bl_dd_neg(sweep->gain);
        *jumping = add_multiple(*jumping, bl_cdd_of(gain), mass);
        points->items += sweep->from_left;
        points->count--;
    }
}

// Each point lies on an edge of f.
static void run_sweep(bl_sweep *sweep, const blues_function_t *f, point_list points) {
    sweep->budget = SPARE_PIECES + PIECES_PER_PIECE * f->piece_count;
    bl_builder_expect(sweep->out, f->piece_count, 0);
    for (size_t i = 0; i < f->piece_count && sweep->out->status == BLUES_OK; i++) {
        const size_t piece = next_piece(sweep, f, i);
        const blues_status_t status = sweep_piece(sweep, f, piece);
        bl_builder_note(sweep->out, status == BLUES_ERROR_PRECISION
                                        ? sweep_tabulated(sweep, f, piece)
                                        : status);
        pass_points(sweep, &points, f->edges[sweep->from_left ? piece + 1 : piece]);
    }
    if (!sweep->from_left) {
        bl_builder_reverse(sweep->out);
    }
}

static void start_draft(bl_builder *draft, double edge) {
    bl_builder_start(draft, edge);
    draft->draft = true;
}

// A sweep needs an edge at each point, and a finite one to start its free mode from.
static bool needs_cuts(const blues_function_t *f, point_list points) {
    for (size_t i = 0; i < points.count; i++) {
        if (f->edges[bl_function_find(f, points.items[i].z)] != points.items[i].z) {
            return true;
        }
    }
    return f->piece_count == 1 && f->pieces[0].term_count > 0;
}

static void cut_at_points(bl_builder *draft, const blues_function_t *f, point_list points) {
    if (f->piece_count == 1 && points.count == 0) {
        bl_builder_add_piece(draft, f->terms[0].anchor, f, 0);
    }
    for (size_t piece = 0, i = 0; piece < f->piece_count; piece++) {
        for (; i < points.count && points.items[i].z < f->edges[piece + 1]; i++) {
            bl_builder_add_piece(draft, points.items[i].z, f, piece);
        }
        bl_builder_add_piece(draft, f->edges[piece + 1], f, piece);
    }
}

// Slowest first: an end state then comes straight from the source's mass. Of two that tie, one from
// the left comes last, since it needs no draft.
static bool comes_before(bl_cdd rate, bool from_left, const bl_sweep *other) {
    const double speeds[] = {bl_cdd_magnitude(rate), bl_cdd_magnitude(other->rate)};
    return speeds[0] < speeds[1] || (speeds[0] == speeds[1] && !from_left && other->from_left);
}

static int plan_sweeps(const bl_factored *op, const bool *from_left, bl_sweep *sweeps) {
    int count = 0;
    for (int j = 0; j < op->order; j += bl_cdd_is_real(op->rates[j]) ? 1 : 2) {
        int place = count++;
        for (; place > 0 && comes_before(op->rates[j], from_left[j], &sweeps[place - 1]); place--) {
            sweeps[place] = sweeps[place - 1];
        }
        sweeps[place] = (bl_sweep){.rate = op->rates[j], .gain = {1, 0}, .from_left = from_left[j]};
    }
    sweeps[0].gain = bl_dd_div(bl_dd_of(1), op->leading);
    return count;
}

static blues_status_t require_convergence(const bl_sweep *sweep, const blues_function_t *density) {
    const double decay = bl_function_decay(density, sweep->from_left ? BL_LEFT : BL_RIGHT);
    const double needed = sweep->from_left ? sweep->rate.re.hi : 0 - sweep->rate.re.hi;
    if (decay <= needed + BL_DATA_ROUNDING * fabs(needed)) {
        return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                       "the convolution diverges: the source decays at the rate %g towards "
                       "%cinfinity; give one that decays at a rate above %g",
                       decay, sweep->from_left ? '-' : '+', needed);
    }
    return BLUES_OK;
}

// Runs the sweeps through two drafts in turn. The last writes straight to `result` if it can.
static void run_sweeps(int count, bl_sweep *sweeps, const blues_function_t *f, point_list points,
                       bl_builder *result) {
    bl_builder drafts[2];
    bl_builder *held = NULL;
    if (needs_cuts(f, points)) {
        held = &drafts[0];
        start_draft(held, -INFINITY);
        cut_at_points(held, f, points);
        bl_builder_note(result, held->status);
        f = &held->function;
    }
    for (int j = 0; j < count && result->status == BLUES_OK; j++) {
        bl_builder *next = NULL;
        if (j + 1 < count || !sweeps[j].from_left) {
            next = held == &drafts[0] ? &drafts[1] : &drafts[0];
            start_draft(next, sweeps[j].from_left ? -INFINITY : INFINITY);
        }
        sweeps[j].out = next != NULL ? next : result;
        run_sweep(&sweeps[j], f, j == 0 ? points : (point_list){0, NULL});
        bl_builder_note(result, sweeps[j].out->status);
        f = &sweeps[j].out->function;
        sweeps[j].out = NULL;
        if (held != NULL) {
            bl_builder_release(held);
        }
        held = next;
    }
    if (held != NULL) {
        for (size_t i = 0; i < f->piece_count && result->status == BLUES_OK; i++) {
            bl_builder_add_piece(result, f->edges[i + 1], f, i);
        }
        bl_builder_release(held);
    }
}

static blues_status_t invert_on_line(const bl_factored *op, const bool *from_left,
                                     const blues_function_t *density, point_list points,
                                     blues_function_t **out) {
    bl_sweep sweeps[BL_MAX_ORDER];
    const int count = plan_sweeps(op, from_left, sweeps);
    for (int j = 0; j < count; j++) {
        BL_TRY(require_convergence(&sweeps[j], density));
    }
    bl_builder result;
    bl_builder_start(&result, -INFINITY);
    result.mixed = density->form != BLUES_FORM_CLOSED;
    result.function.smoothness =
        (bl_smoothness){op->order, bl_cdd_magnitude(sweeps[count - 1].rate)};
    run_sweeps(count, sweeps, density, points, &result);
    // The source's relative error carries over. Beside point masses, a small density may be noise.
    const double inherited =
        points.count > 0 ? density->error : bl_function_relative_error(density);
    double error = result.mixed ? inherited : 0;
    for (int j = 0; j < count; j++) {
        error += sweeps[j].neglected;
    }
    return bl_builder_finish(&result, error * bl_lesser(result.function.size, 1), out);
}

blues_status_t bl_function_invert(const bl_factored *op, const bool *from_left,
                                  const blues_function_t *density, size_t point_count,
                                  const bl_point *points, blues_function_t **out) {
    *out = NULL;
    blues_function_t *padded = NULL;
    BL_TRY(bl_function_on_line(density, &padded));
    const blues_status_t status =
        invert_on_line(op, from_left, padded, (point_list){point_count, points}, out);
    blues_function_free(padded);
    return status;
}
