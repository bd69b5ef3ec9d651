// The adaptive loop: solve, estimate, and then accept, mend the mesh, or refuse.
#include "solver/run.h"

#include "core/locale.h"
#include "solver/base/tuning.h"

typedef struct {
    bl_run *run;
    // Whether the mesh is still as the last solve left it.
    bool is_kept;
    bl_estimate estimate;
    // How the error has answered refinement that no single piece called for.
    int blind_rounds;
    double blind_error;
    double last_error;
    // The last answer that was within the tolerance, but rough.
    bl_candidate witness;
} attempt;

// Solves again on the finer rule, and records the pieces that must be split.
static blues_status_t assess(bl_run *run, bl_estimate *out) {
    run->is_hurried = false;
    if (!run->is_sharp) {
        bl_sharpen(run);
        BL_TRY(bl_correct(run, bl_tuning.fine_newton_share * run->task.tolerance, true));
    }
    BL_TRY(bl_estimator_assess(&run->estimator, &run->mesh, run->ends, run->newton.iterate,
                               run->remaining, out));
    run->solver->report.conditioning = out->conditioning;
    return BLUES_OK;
}

static blues_status_t refuse_precision(const bl_run *run, double reachable) {
    return BL_FAIL(BLUES_ERROR_PRECISION,
                   "the tolerance %g is below what rounding allows: the conditioning is %.2g, and "
                   "the error stays near %.2g; ask for a tolerance above that",
                   run->solver->settings.tolerance, run->solver->report.conditioning,
                   bl_reported_error(run, reachable));
}

static blues_status_t check_conditioning(const bl_run *run, const bl_estimate *estimate) {
    // A Jacobian by differences cannot come nearer to singular than its own error.
    const double singular =
        bl_tuning.singular_conditioning / (run->task.bvp->equations.has_differences ? 30 : 1);
    if (estimate->conditioning <=
        (estimate->is_resolved ? singular : bl_tuning.hopeless_conditioning)) {
        return BLUES_OK;
    }
    if (bl_ends_give_initial_values(run->ends)) {
        return BL_FAIL(BLUES_ERROR_PRECISION,
                       "errors grow by a factor of %.2g from the initial values, which is more "
                       "than doubles can carry; use a shorter interval",
                       estimate->conditioning);
    }
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "the problem is singular to working precision (conditioning %.2g), so it has "
                   "no solution or many; change a parameter or a condition, or fix a free "
                   "translation with a pin",
                   estimate->conditioning);
}

// Whether all that is left of the error is rounding, and that is too much.
static bool is_lost_in_rounding(const bl_run *run, const bl_estimate *estimate) {
    const bool settled =
        bl_total_error(estimate) < fmax(bl_tuning.noise_margin * estimate->rounding, 1e-9);
    return estimate->is_resolved && settled &&
           estimate->rounding > bl_tuning.rounding_share * run->solver->settings.tolerance;
}

// Where the error is too large although every piece looks resolved, the worst pieces are split
// first, and then all.
static blues_status_t record_blindly(attempt *a) {
    bl_run *run = a->run;
    const double error = bl_total_error(&a->estimate);
    // An early error that grows shows late, so the pieces that look worst may not be its cause.
    const bool may_grow = bl_ends_give_initial_values(run->ends);
    const bool is_idle = may_grow && a->estimate.is_resolved &&
                         fabs(error - a->last_error) < bl_tuning.idle_change * error;
    a->last_error = error;
    if (is_idle) {
        bl_mesh_clear_records(&run->mesh);
    }
    const int rounds = error < a->blind_error / 4 ? 1 : a->blind_rounds + 1;
    if (!bl_mesh_suspect(&run->mesh,
                         rounds > 1 || is_idle ? INFINITY : error / run->task.tolerance)) {
        return BLUES_OK;
    }
    // Until a growing solution is roughly right, its error says nothing of rounding.
    const bool is_futile =
        rounds > bl_tuning.futile_rounds && !(may_grow && error > bl_tuning.idle_change);
    a->blind_rounds = is_futile ? 0 : rounds;
    a->blind_error = error;
    return is_futile && !bl_allow_noise(run, error) ? refuse_precision(run, error) : BLUES_OK;
}

static blues_status_t mend(attempt *a) {
    bl_run *run = a->run;
    double extensions[2] = {0};
    bool tail_changes = false;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (a->estimate.cuts[side] > bl_tuning.part_share * run->task.tolerance) {
            run->mesh_failed = tail_changes = true;
            BL_TRY(bl_ends_mend(run->ends, &run->system, run->newton.iterate, side,
                                a->estimate.cuts[side], &extensions[side]));
        }
    }
    BL_TRY(tail_changes ? BLUES_OK : record_blindly(a));
    return bl_run_refine(run, extensions);
}

// Keeps the iterate in the report if it is the best so far.
static blues_status_t keep_if_best(bl_run *run, double error) {
    bl_report *report = &run->solver->report;
    if (report->best != NULL && !(bl_reported_error(run, error) < report->error)) {
        return BLUES_OK;
    }
    bl_candidate iterate = {0};
    const blues_status_t status =
        bl_ends_export(run->ends, &run->system, run->newton.iterate, error, &iterate);
    if (status == BLUES_OK) {
        blues_function_free(report->best);
        report->best = bl_retain(iterate.unknowns[0].f);
        report->error = bl_reported_error(run, error);
    }
    bl_candidate_release(&iterate);
    return status;
}

// A rough solution counts only once a mesh that is finer at its rough places gives it again. Adds
// its distance from the witness, which it replaces.
static blues_status_t confirm(attempt *a, double *error) {
    bl_run *run = a->run;
    bl_candidate former = {0};
    bl_candidate_move(&a->witness, &former);
    blues_status_t status =
        bl_ends_export(run->ends, &run->system, run->newton.iterate, *error, &a->witness);
    double largest = INFINITY;
    status = status == BLUES_OK && former.count > 0
                 ? bl_relative_distance(run, &a->witness, &former, &largest)
                 : status;
    bl_candidate_release(&former);
    *error += largest;
    return status;
}

// Sets *error to the estimate with every check added, or to INFINITY if it cannot be trusted.
static blues_status_t judge(attempt *a, double *error) {
    bl_run *run = a->run;
    const double tolerance = run->solver->settings.tolerance;
    *error = INFINITY;
    BL_TRY(check_conditioning(run, &a->estimate));
    *error = a->estimate.is_resolved ? bl_total_error(&a->estimate) : INFINITY;
    BL_TRY(*error <= tolerance && a->estimate.is_rough ? confirm(a, error) : BLUES_OK);
    run->was_checked = *error <= tolerance;
    return *error <= tolerance ? bl_ends_verify(run->ends, &run->system, run->newton.iterate, error)
                               : BLUES_OK;
}

// A kept mesh resolved a solution much like this one, so it goes straight to the check.
static blues_status_t correct_on_kept(bl_run *run) {
    const double goal = bl_tuning.coarse_newton_share * run->task.tolerance;
    run->is_sharp = false;
    BL_TRY(bl_correct(run, fmin(goal, bl_tuning.loosest_newton), true));
    return bl_keep_iterate(run);
}

// Whether the estimate shows the margins that bl_resolve would have asked for.
static bool looks_resolved(const bl_run *run, const bl_estimate *estimate) {
    const double tolerance = run->task.tolerance;
    return estimate->discretisation <= bl_tuning.rounding_share * tolerance &&
           (bl_ends_have_rates(run->ends) ||
            fmax(estimate->cuts[BL_LEFT], estimate->cuts[BL_RIGHT]) <=
                bl_tuning.minor_share * tolerance);
}

static blues_status_t adapt(attempt *a, bl_candidate *out) {
    static const double no_extensions[2] = {0};
    bl_run *run = a->run;
    for (;;) {
        double error = INFINITY;
        BL_TRY(a->is_kept ? correct_on_kept(run) : bl_resolve(run, true));
        BL_TRY(assess(run, &a->estimate));
        BL_TRY(judge(a, &error));
        const bool is_doubtful = a->is_kept && !looks_resolved(run, &a->estimate);
        a->is_kept = false;
        if (error <= run->solver->settings.tolerance && !is_doubtful) {
            run->solver->report.error = bl_reported_error(run, error);
            return bl_ends_export(run->ends, &run->system, run->newton.iterate, error, out);
        }
        BL_TRY(keep_if_best(run, error));
        run->rule = run->mesh.task.rule;
        if (!is_lost_in_rounding(run, &a->estimate)) {
            BL_TRY(mend(a));
        } else if (bl_allow_noise(run, 2 * a->estimate.rounding)) {
            bl_mesh_clear_records(&run->mesh);
            BL_TRY(bl_run_refine(run, no_extensions));
        } else {
            return refuse_precision(run, 2 * a->estimate.rounding);
        }
    }
}

// Far beyond its start, an iterate may reach where a term such as sin(u) turns within one rounding
// of u. Every step is then tiny, with no solution near. So such an answer counts only when a path
// leads to it.
static blues_status_t check_runaway(bl_run *run, const bl_candidate *start, bl_candidate *out) {
    const double first = bl_candidate_size(start, 0);
    bool is_safe = run->task.bvp->equations.is_polynomial ||
                   !(first > 0 && first < bl_tuning.term_noise * run->system.sizes[0]);
    blues_status_t status = is_safe ? BLUES_OK : bl_is_linear(run, &is_safe);
    if (status == BLUES_OK && !is_safe) {
        status = BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "Newton's method ran away");
    }
    if (status != BLUES_OK) {
        bl_candidate_release(out);
    }
    return status;
}

// From the iterate that is loaded.
static blues_status_t attempt_once(bl_run *run, const bl_candidate *start, bool is_kept,
                                   bl_candidate *out) {
    attempt a = {.run = run, .is_kept = is_kept, .blind_error = INFINITY};
    blues_status_t status = bl_check_jacobian(run);
    status = status == BLUES_OK ? adapt(&a, out) : status;
    bl_candidate_release(&a.witness);
    return status == BLUES_OK ? check_runaway(run, start, out) : status;
}

// A start that came from an earlier solve would only lose on a cheaper rule, unless the mesh goes
// on to serve many solves.
static bool gains_by_hurrying(const bl_run *run, const bl_candidate *start) {
    const blues_solver_t *solver = run->solver;
    return start == &solver->last_solution
               ? run->kept.was_resumed
               : solver->settings.guess == NULL || start->unknowns[0].f != solver->settings.guess;
}

// A solve's first attempt, which may cut corners. *may_blame_haste is whether it failed in a way
// that those could explain.
static blues_status_t attempt_quickly(bl_run *run, const bl_candidate *start, bool *may_blame_haste,
                                      bl_candidate *out) {
    const size_t steps = run->solver->report.steps;
    const bool gains = gains_by_hurrying(run, start);
    BL_TRY(run->is_warm ? bl_resume_kept(run, start) : BLUES_OK);
    const bool is_resumed = run->is_warm && run->kept.was_resumed;
    run->is_hurried = gains && !is_resumed;
    blues_status_t status = is_resumed ? BLUES_OK : bl_run_lay(run, start);
    status = status == BLUES_OK ? attempt_once(run, start, is_resumed, out) : status;
    run->is_hurried = false;
    const bool is_stuck = status == BLUES_ERROR_NO_CONVERGENCE || status == BLUES_ERROR_PRECISION ||
                          status == BLUES_ERROR_NOT_FINITE ||
                          (status == BLUES_ERROR_LIMIT && !bl_run_is_spent(run));
    *may_blame_haste = is_resumed ? status != BLUES_OK && !bl_is_fatal(status)
                                  : gains && is_stuck && run->solver->report.steps > steps;
    return status == BLUES_OK && run->is_warm ? bl_keep_mesh(run, out) : status;
}

static blues_status_t attempt_carefully(bl_run *run, const bl_candidate *start, bl_candidate *out) {
    BL_TRY(bl_run_lay(run, start));
    return attempt_once(run, start, false, out);
}

blues_status_t bl_attempt(bl_run *run, const bl_candidate *start, bl_candidate *out) {
    const bool is_first = run->may_hurry;
    const double work_left = run->work_left;
    bool may_blame_haste = false;
    run->may_hurry = false;
    blues_status_t status = is_first ? attempt_quickly(run, start, &may_blame_haste, out)
                                     : attempt_carefully(run, start, out);
    if (may_blame_haste) {
        run->work_left = work_left;
        BL_TRY(bl_run_take_up(run, run->task.bvp, run->task.tolerance, start));
        status = attempt_carefully(run, start, out);
    }
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY || !run->has_iterate) {
        return status;
    }
    // Only running out of memory may replace the failure that is being reported.
    char message[BL_MESSAGE_SIZE];
    bl_format(message, sizeof message, "%s", blues_error_message());
    return keep_if_best(run, INFINITY) == BLUES_ERROR_MEMORY ? BLUES_ERROR_MEMORY
                                                             : BL_FAIL(status, "%s", message);
}
