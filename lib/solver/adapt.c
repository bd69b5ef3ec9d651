// The adaptive loop: solve, estimate, and then accept, mend the mesh, or refuse.
#include "solver/run.h"

#include "core/locale.h"

#include <float.h>

enum { MAX_EXTENSIONS = 20, MAX_FUTILE_ROUNDS = 3 };

// Conditioning at which a problem is singular in doubles: once resolved, and on any mesh.
static const double singular_conditioning = 1e-4 / DBL_EPSILON;
static const double hopeless_conditioning = 0.05 / DBL_EPSILON;

blues_status_t bl_resolve(bl_run *run, bl_patience patience) {
    static const double no_extensions[2] = {0};
    bl_system *system = &run->system;
    for (;;) {
        double remaining = 0;
        BL_TRY(bl_newton(run, fmin(0.03 * run->tolerance, 1e-6), patience, &remaining));
        bl_indicate(system, &system->iterate, system->marks);
        double worst = 0;
        for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
            system->marks[piece] /= 0.1 * run->tolerance * bl_scale(system);
            worst = system->marks[piece] > worst ? system->marks[piece] : worst;
        }
        // The indicator runs a few times above the error. Pieces near the tolerance are split only
        // along with one that is past it.
        if (worst <= 10) {
            return BLUES_OK;
        }
        bl_favour_turning_points(system);
        BL_TRY(bl_refine(run, no_extensions));
    }
}

static double total_error(const bl_estimate *estimate) {
    return estimate->discretisation + estimate->rounding + estimate->truncation[BL_LEFT] +
           estimate->truncation[BL_RIGHT];
}

static blues_status_t refuse_precision(bl_run *run, double reachable) {
    if (bl_allow_noise(run, reachable * bl_scale(&run->system))) {
        return BLUES_OK;
    }
    return BL_FAIL(BLUES_ERROR_PRECISION,
                   "the tolerance %g is below what rounding allows: the conditioning is %.2g, and "
                   "the error stays near %.2g; ask for a tolerance above that",
                   run->solver->settings.tolerance, run->solver->report.conditioning, bl_reported_error(&run->system, reachable));
}

static blues_status_t check_conditioning(bl_run *run, const bl_estimate *estimate) {
    const bool resolved = estimate->is_resolved;
    BL_TRY(bl_check_closure_holds(run));
    // A Jacobian by differences cannot come nearer to singular than its own error.
    const double singular =
        run->system.op->has_differences ? singular_conditioning / 30 : singular_conditioning;
    if (estimate->conditioning > (resolved ? singular : hopeless_conditioning)) {
        if (bl_is_initial_value_problem(run)) {
            return BL_FAIL(BLUES_ERROR_PRECISION,
                           "errors grow by a factor of %.2g from the initial values, which is more "
                           "than doubles can carry; use a shorter interval",
                           estimate->conditioning);
        }
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the problem is singular to working precision (conditioning %.2g), so it has "
            "no solution or many; change a parameter or a condition, or fix a free "
            "translation with blues_solver_set_pin",
            estimate->conditioning);
    }
    const bool settled = total_error(estimate) < fmax(30 * estimate->rounding, 1e-9);
    if (resolved && settled && estimate->rounding > 0.7 * run->solver->settings.tolerance) {
        return refuse_precision(run, 2 * estimate->rounding);
    }
    return BLUES_OK;
}

static blues_status_t plan_extension(bl_run *run, bl_side side, double excess, double *out) {
    bl_tail *tail = &run->tails[side];
    const bl_mesh *mesh = &run->system.mesh;
    if (++tail->extensions > MAX_EXTENSIONS) {
        run->mesh_failed = true;
        return BL_FAIL(
            BLUES_ERROR_NO_CONVERGENCE,
            "the solution does not settle exponentially on the %s end state %g%s: u(%g) is %g",
            side == BL_LEFT ? "left" : "right", tail->state,
            tail->growth > 0 ? " as the closure asks" : "", bl_mesh_end(run, side),
            run->system.base + bl_end_joins(&run->system, &run->system.iterate, side)[0]);
    }
    const double span = mesh->edges[mesh->pieces] - mesh->edges[0];
    const double decay = isfinite(tail->net_decay) ? tail->net_decay : 1 / run->system.length;
    const double wanted = fmin(log(20 * excess), 30) / decay;
    // Only an operator that depends on z can force a tail that falls as a power.
    const double growth = tail->extensions > 4 && !run->system.op->autonomous ? 8 : 2;
    *out = fmax(fmin(wanted, span + 30 * run->system.length),
                tail->extensions > 2 ? growth * tail->last_extension : 0);
    *out = fmin(*out, bl_longest_extension(run, side));
    tail->last_extension = *out;
    return BLUES_OK;
}

// How the discretisation error has answered refinement that no single piece called for.
typedef struct {
    int rounds;
    double error;
} blind_progress;

// Where the error is too large although every piece looks resolved, the problem magnifies small
// local errors: the worst pieces are split first, and then all.
static blues_status_t mark_blindly(bl_run *run, double error, blind_progress *progress) {
    bl_system *system = &run->system;
    double worst = 0;
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        worst = fmax(worst, system->marks[piece]);
    }
    if (worst > 1) {
        return BLUES_OK;
    }
    progress->rounds = error < progress->error / 4 ? 1 : progress->rounds + 1;
    progress->error = error;
    if (progress->rounds > MAX_FUTILE_ROUNDS) {
        *progress = (blind_progress){.error = INFINITY};
        return refuse_precision(run, error);
    }
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        const bool split =
            progress->rounds > 1 || system->marks[piece] * error >= 0.1 * worst * run->tolerance;
        system->marks[piece] = split ? 2 : 0;
    }
    return BLUES_OK;
}

static blues_status_t mend(bl_run *run, const bl_estimate *estimate, blind_progress *progress) {
    double extensions[2] = {0};
    bool tail_changes = false;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const double excess = estimate->truncation[side] / (0.1 * run->tolerance);
        bool corrected = false;
        if (excess > 1) {
            BL_TRY(bl_correct_tail(run, side, estimate->truncation[side], &corrected));
            BL_TRY(corrected ? BLUES_OK : plan_extension(run, side, excess, &extensions[side]));
            tail_changes = true;
        }
    }
    if (!tail_changes) {
        BL_TRY(mark_blindly(run, total_error(estimate), progress));
    }
    return bl_refine(run, extensions);
}

// Keeps the iterate in the report if it is the best so far.
static blues_status_t keep_if_best(bl_run *run, double error) {
    bl_report *report = &run->solver->report;
    error = bl_reported_error(&run->system, error);
    if (report->best != NULL && !(error < report->error)) {
        return BLUES_OK;
    }
    blues_function_t *iterate = NULL;
    BL_TRY(bl_export(run, error, &iterate));
    blues_function_free(report->best);
    report->best = iterate;
    report->error = error;
    return BLUES_OK;
}

// Back to the coarse rule, on the same mesh.
static blues_status_t reload(bl_run *run) {
    static const double no_extensions[2] = {0};
    for (size_t piece = 0; piece < run->system.mesh.pieces; piece++) {
        run->system.marks[piece] = 0;
    }
    return bl_refine(run, no_extensions);
}

// A rough solution counts only once a mesh that is finer at its rough places gives it again. Adds
// its distance from the one in *witness, which it replaces.
static blues_status_t confirm(bl_run *run, blues_function_t **witness, double *error) {
    blues_function_t *former = *witness;
    double distance = INFINITY;
    *witness = NULL;
    blues_status_t status = bl_export(run, *error, witness);
    if (status == BLUES_OK && former != NULL) {
        status = blues_function_distance(former, *witness, &distance);
    }
    blues_function_free(former);
    *error += distance / bl_scale(&run->system);
    return status;
}

static blues_status_t adapt(bl_run *run, blues_function_t **witness, blues_function_t **out) {
    bl_report *report = &run->solver->report;
    const double tolerance = run->solver->settings.tolerance;
    blind_progress progress = {.error = INFINITY};
    for (;;) {
        bl_estimate estimate;
        BL_TRY(bl_resolve(run, bl_full_patience));
        BL_TRY(bl_assess(run, &estimate));
        report->conditioning = estimate.conditioning;
        double error = total_error(&estimate);
        const double scale = bl_scale(&run->system);
        blues_status_t status = check_conditioning(run, &estimate);
        if (bl_scale(&run->system) > scale) {
            BL_TRY(reload(run));
            continue;
        }
        const bool trusted = status == BLUES_OK && estimate.is_resolved;
        if (trusted && error <= tolerance && estimate.is_rough) {
            BL_TRY(confirm(run, witness, &error));
        }
        if (trusted && error <= tolerance) {
            BL_TRY(bl_check_dropped_conditions(run, &error));
        }
        if (trusted && error <= tolerance) {
            report->error = bl_reported_error(&run->system, error);
            return bl_export(run, report->error, out);
        }
        BL_TRY(keep_if_best(run, trusted || status == BLUES_ERROR_PRECISION ? error : INFINITY));
        BL_TRY(status);
        BL_TRY(mend(run, &estimate, &progress));
    }
}

blues_status_t bl_attempt(bl_run *run, const bl_start *start, blues_function_t **out) {
    BL_TRY(bl_prepare_tails(run));
    BL_TRY(bl_lay_first_mesh(run, start));
    BL_TRY(bl_load(run, start));
    BL_TRY(bl_check_jacobian(&run->system));
    blues_function_t *witness = NULL;
    const blues_status_t status = adapt(run, &witness, out);
    blues_function_free(witness);
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY || !run->has_iterate) {
        return status;
    }
    // Only running out of memory may replace the failure that is being reported.
    char message[BL_MESSAGE_SIZE];
    bl_format(message, sizeof message, "%s", blues_error_message());
    return keep_if_best(run, INFINITY) == BLUES_ERROR_MEMORY ? BLUES_ERROR_MEMORY
                                                             : BL_FAIL(status, "%s", message);
}
