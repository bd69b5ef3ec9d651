// Solving again where a finite end was too hard: in the distance from it, where it has run out of
// doubles, and with a slip length, where the equations degenerate at its value.
#include "solver/run.h"

#include "core/locale.h"
#include "solver/base/tuning.h"
#include "solver/path/halves.h"
#include "solver/path/slip.h"

// Start from {0}, and release.
typedef struct {
    bl_recentred shifted;
    bl_halves halves;
    bl_slip slip;
    bl_seed seed;
    bl_stage stage;
} retry;

static void release(retry *r) {
    bl_recentred_release(&r->shifted);
    bl_halves_release(&r->halves);
    bl_slip_release(&r->slip);
    bl_candidate_release(&r->seed.values);
    bl_stage_release(&r->stage);
    *r = (retry){0};
}

static bool may_retry(blues_status_t status) {
    return status != BLUES_OK && !bl_is_fatal(status);
}

// Rough stages, until the slip is within its share of the tolerance.
static blues_status_t shrink_slip(bl_run *run, retry *r, bl_candidate *solution) {
    const bl_driver driver = bl_run_driver(run);
    const double shortest = bl_tuning.thinnest_piece * r->slip.length;
    for (;;) {
        double miss = 0;
        solution->shapes_mesh = false;
        BL_TRY(bl_slip_miss(&r->slip, solution, &miss));
        if (miss <= bl_tuning.slip_share * run->tolerance) {
            return BLUES_OK;
        }
        if (r->slip.length < shortest || bl_should_recentre(run)) {
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                           "the solution does not reach the value at its end");
        }
        BL_TRY(bl_slip_set(&r->slip, r->slip.length / bl_tuning.slip_shrinkage));
        // Newton's method must see the layer, which is as high as the miss.
        const double tolerance = fmin(bl_tuning.stage_tolerance, fmax(miss / 8, run->tolerance));
        const bl_stage_task task = {&r->slip.bvp, solution, tolerance, true, false};
        BL_TRY(driver.solve(driver.context, &task, &r->stage));
        bl_candidate_move(&r->stage.solution, solution);
    }
}

// The error that the slip leaves is judged by what it misses at the end, and by what a shorter one
// changes.
static blues_status_t solve_by_slip(bl_run *run, retry *r, bl_candidate *latest) {
    const double *ends = r->slip.bvp.ends;
    BL_TRY(bl_slip_set(&r->slip, bl_tuning.first_slip * (isfinite(ends[BL_RIGHT] - ends[BL_LEFT])
                                                             ? ends[BL_RIGHT] - ends[BL_LEFT]
                                                             : 1)));
    BL_TRY(bl_count_and_solve(run, &r->slip.bvp, &r->seed, latest));
    BL_TRY(shrink_slip(run, r, latest));
    bl_candidate *former = &r->stage.solution;
    bl_report *report = &run->solver->report;
    double error = INFINITY;
    for (int round = 0; !(error + report->error <= run->solver->settings.tolerance); round++) {
        if (round > bl_tuning.slip_halvings) {
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the solution does not settle at its end");
        }
        double miss = 0;
        double change = INFINITY;
        bl_candidate_move(latest, former);
        BL_TRY(bl_slip_set(&r->slip, r->slip.length / 2));
        BL_TRY(bl_run_take_up(run, &r->slip.bvp, run->tolerance, former));
        BL_TRY(bl_attempt(run, former, latest));
        BL_TRY(bl_slip_miss(&r->slip, latest, &miss));
        BL_TRY(round > 0 ? bl_relative_distance(run, latest, former, &change) : BLUES_OK);
        error = fmax(miss, bl_tuning.slip_margin * change);
    }
    report->error += bl_reported_error(run, error);
    for (int c = 0; c < run->shape.components; c++) {
        latest->unknowns[c].f->error += error;
    }
    return BLUES_OK;
}

static blues_status_t solve_view(bl_run *run, retry *r, const bl_bvp *view, bl_candidate *out) {
    BL_TRY(bl_slip_start(&r->slip, view));
    return r->slip.count > 0 ? solve_by_slip(run, r, out)
                             : bl_count_and_solve(run, view, &r->seed, out);
}

static blues_status_t solve_in_halves(bl_run *run, retry *r, const bl_bvp *bvp, const bl_seed *seed,
                                      bl_candidate *out) {
    BL_TRY(bl_halves_start(&r->halves, bvp));
    BL_TRY(bl_halves_carry_in(&r->halves, &seed->values, &r->seed.values));
    for (int u = 0; u < r->seed.values.count; u++) {
        r->seed.is_given[u] = seed->is_given[bl_halves_unknown(&r->halves, u)];
        run->noise_scales[u] = 0;
    }
    BL_TRY(solve_view(run, r, &r->halves.bvp, out));
    return bl_halves_carry_out(&r->halves, out);
}

// `is_hard` says which ends need doubles as dense as they are at 0.
static blues_status_t solve_again(bl_run *run, retry *r, const bl_bvp *bvp, const bl_seed *seed,
                                  const bool *is_hard, bl_candidate *out) {
    const double origin = bvp->ends[is_hard[BL_LEFT] ? BL_LEFT : BL_RIGHT];
    r->seed = *seed;
    r->seed.values = (bl_candidate){0};
    if ((origin == 0 && !(is_hard[BL_LEFT] && is_hard[BL_RIGHT])) || !bl_can_recentre(bvp)) {
        BL_TRY(bl_candidate_copy(&seed->values, seed->values.count, &r->seed.values));
        return solve_view(run, r, bvp, out);
    }
    if (is_hard[BL_LEFT] && is_hard[BL_RIGHT] && bl_can_halve(bvp)) {
        return solve_in_halves(run, r, bvp, seed, out);
    }
    BL_TRY(bl_recentred_start(&r->shifted, bvp, origin));
    BL_TRY(bl_recentred_carry_in(&r->shifted, &seed->values, &r->seed.values));
    BL_TRY(solve_view(run, r, &r->shifted.bvp, out));
    return bl_recentred_carry_out(&r->shifted, out);
}

// A whole layer may fit between an end and the next double, and the function that is returned would
// then only jump.
static blues_status_t require_room(const bl_bvp *bvp, const bl_candidate *solution) {
    for (int c = 0; c < bvp->layout.components - bvp->layout.auxiliary_components; c++) {
        for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
            const double z[2] = {bvp->ends[side], nextafter(bvp->ends[side], bvp->ends[!side])};
            double values[2] = {0};
            BL_TRY(isfinite(z[0]) ? bl_candidate_eval(solution, c, 0, 2, z, values) : BLUES_OK);
            if (fabs(values[1] - values[0]) >
                bl_tuning.last_double_share * bl_candidate_size(solution, c)) {
                return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                               "a layer is thinner than doubles can show");
            }
        }
    }
    return BLUES_OK;
}

// Adds the ends that the last try crowded, and says whether any is new.
static bool note_crowding(bl_run *run, bool *is_hard) {
    bool is_new = false;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        is_new = is_new || (run->is_crowded[side] && !is_hard[side]);
        is_hard[side] = is_hard[side] || run->is_crowded[side];
        run->is_crowded[side] = false;
    }
    return is_new;
}

static blues_status_t try_again(bl_run *run, retry *r, const bl_bvp *bvp, const bl_seed *seed,
                                bl_end_choices choices, bl_candidate *out) {
    BL_TRY(bl_slip_start(&r->slip, bvp));
    bool is_hard[2] = {r->slip.slips_at[BL_LEFT], r->slip.slips_at[BL_RIGHT]};
    bool is_worth_it = note_crowding(run, is_hard) || r->slip.count > 0;
    blues_status_t status = BLUES_ERROR_NO_CONVERGENCE;
    while (is_worth_it && may_retry(status)) {
        release(r);
        run->is_warm = false;
        run->task.choices = choices;
        if (is_hard[BL_LEFT] && is_hard[BL_RIGHT]) {
            run->may_recentre[BL_LEFT] = run->may_recentre[BL_RIGHT] = false;
        }
        bl_run_set_limits(run, bvp);
        status = solve_again(run, r, bvp, seed, is_hard, out);
        is_worth_it = note_crowding(run, is_hard);
    }
    return status == BLUES_OK ? require_room(bvp, out) : status;
}

blues_status_t bl_solve_with_hard_ends(bl_run *run, const bl_bvp *bvp, const bl_seed *seed,
                                       bl_candidate *out) {
    bl_end_choices choices = run->task.choices;
    // A march has finite ends where its problem has none.
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        run->may_recentre[side] = isfinite(bvp->ends[side]) && bl_can_recentre(bvp);
    }
    const blues_status_t status = bl_count_and_solve(run, bvp, seed, out);
    if (!may_retry(status) || (status != BLUES_ERROR_NO_CONVERGENCE && !bl_should_recentre(run))) {
        return status;
    }
    retry *r = calloc(1, sizeof *r);
    if (r == NULL) {
        return bl_out_of_memory();
    }
    // If this fails too, it is the first failure that is reported, in the user's own variables.
    char message[BL_MESSAGE_SIZE];
    bl_format(message, sizeof message, "%s", blues_error_message());
    const bl_setback setback = run->setback;
    const bool mesh_failed = run->mesh_failed;
    bl_report *report = &run->solver->report;
    const bl_report first = *report;
    report->best = NULL;
    choices.closure =
        choices.closure == BLUES_CLOSURE_PIN ? BLUES_CLOSURE_UPSTREAM : choices.closure;
    const blues_status_t again = try_again(run, r, bvp, seed, choices, out);
    release(r);
    free(r);
    blues_function_free(report->best);
    report->best = first.best;
    if (!may_retry(again)) {
        return again;
    }
    report->error = first.error;
    run->setback = setback;
    run->mesh_failed = mesh_failed;
    return BL_FAIL(status, "%s", message);
}
