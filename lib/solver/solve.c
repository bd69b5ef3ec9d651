#include "solver/run.h"

#include <float.h>

// A source of this many short pieces forces a mesh on which a low order is enough.
enum { MANY_SOURCE_PIECES = 200, SHORT_PIECE = 4 };

static const double detour_tolerance = 1e-5;

static const bl_rule *choose_rule(const blues_source_t *source, double tolerance) {
    const blues_function_t *f = source != NULL ? source->density : NULL;
    bool dense = f != NULL && f->piece_count > MANY_SOURCE_PIECES;
    for (size_t piece = 0; dense && piece < f->piece_count; piece++) {
        dense = f->pieces[piece].count <= SHORT_PIECE;
    }
    if (dense || tolerance > 2e-2) {
        return bl_rule_of(BL_ROW_GROUP);
    }
    return bl_rule_of(tolerance > 3e-6 ? 2 * BL_ROW_GROUP : 3 * BL_ROW_GROUP);
}

// The length of an interval; otherwise 1 over the geometric mean of the end rates.
static double typical_length(const blues_problem_t *problem) {
    const double span = problem->ends[BL_RIGHT].z - problem->ends[BL_LEFT].z;
    double product = 1;
    int count = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_factored *modes = &problem->ends[side].linearised.factored;
        for (int j = 0; isinf(problem->ends[side].z) && j < modes->order; j++) {
            const double speed = fabs(modes->rates[j].re.hi) + fabs(modes->rates[j].im.hi);
            product *= speed > 0 ? speed : 1;
            count += speed > 0;
        }
    }
    if (isfinite(span)) {
        return span;
    }
    const double end = problem->ends[isinf(problem->ends[BL_LEFT].z) ? BL_RIGHT : BL_LEFT].z;
    return count > 0 ? pow(product, -1.0 / count) : isnormal(end) ? fabs(end) : 1;
}

static double lowest_nonlinear_degree(const blues_operator_t *op) {
    if (!op->is_polynomial) {
        return 2;
    }
    double lowest = INFINITY;
    for (size_t i = 0; i < op->monomial_count; i++) {
        const int degree = bl_monomial_degree(&op->monomials[i]);
        lowest = degree > 1 ? fmin(lowest, degree) : lowest;
    }
    return lowest;
}

static bool is_zero(const blues_source_t *source) {
    for (size_t piece = 0; source != NULL && piece < source->density->piece_count; piece++) {
        if (bl_piece_bound(source->density, piece) > 0) {
            return false;
        }
    }
    return source == NULL || source->point_count == 0;
}

// Whether every shift of a solution is a solution too. A callback may not know that it ignores z.
static bool can_slide(const bl_run *run) {
    const blues_operator_t *op = run->system.op;
    const bool may_be_autonomous =
        op->autonomous || (op->has_callback && run->plan.closure == BLUES_CLOSURE_PIN);
    return isinf(run->problem->ends[BL_LEFT].z) && isinf(run->problem->ends[BL_RIGHT].z) &&
           may_be_autonomous && is_zero(run->system.source);
}

static bool is_front(const bl_run *run) {
    const bl_tail *tails = run->tails;
    return tails[BL_LEFT].infinite && tails[BL_RIGHT].infinite &&
           tails[BL_LEFT].state != tails[BL_RIGHT].state;
}

static blues_status_t check_posing(const bl_run *run) {
    const bl_system *system = &run->system;
    const double a = run->problem->ends[BL_LEFT].z;
    const double b = run->problem->ends[BL_RIGHT].z;
    if (run->plan.closure == BLUES_CLOSURE_PIN && !(system->pin.z > a && system->pin.z < b)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the pin at z = %g is not inside the domain (%g, %g); move it, or drop it "
                       "with blues_solver_set_closure",
                       system->pin.z, a, b);
    }
    for (size_t i = 0; system->source != NULL && i < system->source->point_count; i++) {
        const double z = system->source->points[i].z;
        if (z == a || z == b) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the point mass at z = %g lies on an end of the domain; move it inside, "
                           "or state it as a condition there",
                           z);
        }
    }
    if (is_front(run) && !system->pin.active && can_slide(run)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED, "with no source, every shift of a front is a front "
                                              "too; fix its place with blues_solver_set_pin");
    }
    return BLUES_OK;
}

// The unknowns are measured from the state where a closure magnifies errors.
static blues_status_t choose_base(bl_run *run) {
    bl_system *system = &run->system;
    const bl_side side =
        run->tails[BL_LEFT].growth > 0 || !run->tails[BL_RIGHT].infinite ? BL_LEFT : BL_RIGHT;
    const bl_tail *tail = &run->tails[side];
    // A finite end may be singular at u = 0, which a base would blur.
    const bool on_line = run->tails[BL_LEFT].infinite && run->tails[BL_RIGHT].infinite;
    system->base = on_line || tail->growth > 0 ? tail->state : 0;
    if (tail->growth > 0 && tail->state != 0 && run->problem->ends[side].linearised.settled) {
        const double jet[BL_MAX_ORDER + 1] = {tail->state};
        return bl_operator_eval(system->op, 1, &run->problem->ends[side].linearised.z, jet,
                                &system->plateau_value, NULL);
    }
    return BLUES_OK;
}

static blues_status_t prepare(blues_solver_t *solver, const blues_problem_t *problem,
                              const blues_source_t *source, bl_run *run) {
    const bl_settings *settings = &solver->settings;
    BL_TRY(bl_workspace_ensure(&solver->workspace));
    *run = (bl_run){
        .solver = solver,
        .workspace = solver->workspace,
        .problem = problem,
        .system = {.op = problem->nonlinear,
                   .source = source,
                   .kernels = bl_choose_kernels(),
                   .length = typical_length(problem)},
        .rule = choose_rule(source, settings->tolerance),
        // No mesh helps below this; the estimate of rounding then refuses.
        .tolerance = fmax(settings->tolerance, 8 * DBL_EPSILON),
        .nonlinear_degree = lowest_nonlinear_degree(problem->nonlinear),
    };
    if (problem->nonlinear->is_polynomial) {
        run->linearity = isinf(run->nonlinear_degree) ? BL_LINEAR : BL_NONLINEAR;
    }
    BL_TRY(bl_plan_ends(problem, source, settings->closure, &run->plan));
    solver->report.closure = run->plan.closure;
    if (run->plan.closure == BLUES_CLOSURE_PIN) {
        run->system.pin = (bl_pin){.active = !run->plan.pin_is_surplus || can_slide(run),
                                   .surplus = run->plan.pin_is_surplus,
                                   .z = settings->pin_z,
                                   .value = settings->pin_value};
    }
    bl_set_limits(run);
    BL_TRY(bl_prepare_tails(run));
    BL_TRY(check_posing(run));
    BL_TRY(bl_survey_tails(run));
    if (run->problem != problem) {
        run->system.length = typical_length(run->problem);
        BL_TRY(bl_prepare_tails(run));
    }
    return choose_base(run);
}

typedef blues_status_t (*detour)(bl_run *run, blues_function_t **out);

static blues_status_t attempt_by(bl_run *run, detour find_start, blues_function_t **out) {
    bl_start start = {.weight = 1, .shapes_mesh = true};
    blues_status_t status = find_start(run, &start.f);
    if (status == BLUES_OK) {
        status = bl_attempt(run, &start, out);
    }
    blues_function_free(start.f);
    return status;
}

static void replace_origin(bl_run *run, double constant) {
    blues_function_free(run->origin.f);
    run->origin = (bl_start){.offset = constant};
}

static blues_status_t continue_on_line(bl_run *run, blues_function_t **out) {
    const blues_status_t status = attempt_by(run, bl_continue_residual, out);
    if (status != BLUES_ERROR_NO_CONVERGENCE || is_front(run) || run->origin.f == NULL) {
        return status;
    }
    // From the steady state, the same path turns the source on gradually.
    replace_origin(run, run->tails[run->tails[BL_LEFT].infinite ? BL_LEFT : BL_RIGHT].state);
    return attempt_by(run, bl_continue_residual, out);
}

// Roots, logarithms and quotients are undefined at a guess of 0. Of the powers of two, this finds
// the nearest to 1 at which N changes sign, or else 1.
static blues_status_t find_positive_level(const bl_run *run, double *out) {
    enum { LEVELS = 201 };
    double z[LEVELS];
    double jets[(BL_MAX_ORDER + 1) * LEVELS] = {0};
    double values[LEVELS];
    for (int i = 0; i < LEVELS; i++) {
        z[i] = run->system.z[0];
        jets[i] = ldexp(1, i - LEVELS / 2);
    }
    BL_TRY(bl_operator_eval(run->system.op, LEVELS, z, jets, values, NULL));
    int nearest = 0;
    for (int i = 1; i < LEVELS; i++) {
        const bool changes = (values[i] >= 0 && values[i - 1] < 0) || (values[i] <= 0 && values[i - 1] > 0);
        nearest = changes && abs(i - LEVELS / 2) < abs(nearest - LEVELS / 2) ? i : nearest;
    }
    *out = nearest > 0 ? jets[nearest] : 1;
    return BLUES_OK;
}

static blues_status_t continue_on_interval(bl_run *run, blues_function_t **out) {
    // Only the path by the residual stays near a user's guess.
    const bool guided = run->solver->settings.guess != NULL;
    blues_status_t status = BLUES_ERROR_NO_CONVERGENCE;
    if (run->setback.undefined && !guided && run->solver->report.steps == 0) {
        double level = 1;
        BL_TRY(find_positive_level(run, &level));
        replace_origin(run, level);
        status = bl_attempt(run, &run->origin, out);
    }
    if (status == BLUES_ERROR_NO_CONVERGENCE) {
        status = attempt_by(run, guided ? bl_continue_residual : bl_continue_viscosity, out);
    }
    if (status == BLUES_ERROR_NO_CONVERGENCE) {
        status = attempt_by(run, guided ? bl_continue_viscosity : bl_continue_residual, out);
    }
    return status;
}

// Newton's method from the origin, and then each slower way that suits the problem.
static blues_status_t solve_from_origin(bl_run *run, blues_function_t **out) {
    blues_status_t status = bl_attempt(run, &run->origin, out);
    if (status != BLUES_ERROR_NO_CONVERGENCE) {
        return status;
    }
    bool linear = false;
    BL_TRY(bl_is_linear(run, &linear));
    if (linear) {
        return status;
    }
    // A mesh for a loose tolerance can be too coarse to have the solution at all.
    run->tolerance = fmin(run->tolerance, detour_tolerance);
    run->rule = choose_rule(run->system.source, run->tolerance);
    const bl_setback first = run->setback;
    const bool never_started = run->solver->report.steps == 0;
    if (run->system.ends[BL_LEFT].count == run->system.op->order && !run->system.pin.active) {
        status = attempt_by(run, bl_march, out);
    } else if (run->tails[BL_LEFT].infinite || run->tails[BL_RIGHT].infinite) {
        status = continue_on_line(run, out);
    } else {
        status = continue_on_interval(run, out);
    }
    run->setback = never_started && first.undefined ? first : run->setback;
    return status;
}

// A small solution that is out of reach in its own scale may still meet the bound on
// max(1, max |u|). Where the mesh suggests that there is none, it must keep a few digits too.
static blues_status_t solve_loosely(bl_run *run, blues_status_t failure, blues_function_t **out) {
    const double few_digits = 1e-4;
    bl_system *system = &run->system;
    const double scale = failure == BLUES_ERROR_LIMIT
                             ? 1
                             : fmin(1, system->size * few_digits / run->solver->settings.tolerance);
    if (!(failure == BLUES_ERROR_LIMIT || (failure == BLUES_ERROR_NO_CONVERGENCE && run->mesh_failed)) ||
        !(scale > bl_scale(system))) {
        return failure;
    }
    system->least_scale = scale;
    bl_set_limits(run);
    return solve_from_origin(run, out);
}

static bl_start start_from(const blues_function_t *f) {
    return (bl_start){.f = bl_retain(f), .weight = 1, .shapes_mesh = true};
}

static blues_status_t solve(bl_run *run, blues_function_t **out) {
    blues_solver_t *solver = run->solver;
    if (solver->settings.warm_start && solver->last_solution != NULL) {
        run->origin = start_from(solver->last_solution);
        const blues_status_t status = bl_attempt(run, &run->origin, out);
        blues_function_free(run->origin.f);
        if (status == BLUES_OK || status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CANCELLED) {
            return status;
        }
        bl_set_limits(run);
        run->system.least_scale = 0;
    }
    blues_status_t status = BLUES_OK;
    if (solver->settings.guess != NULL) {
        run->origin = start_from(solver->settings.guess);
    } else {
        status = bl_guess(run, &run->origin);
    }
    if (status == BLUES_OK) {
        status = solve_loosely(run, solve_from_origin(run, out), out);
    }
    blues_function_free(run->origin.f);
    return status == BLUES_ERROR_NO_CONVERGENCE ? bl_explain_failure(run) : status;
}

static blues_status_t solve_and_report(blues_solver_t *solver, const blues_problem_t *problem,
                                       const blues_source_t *source, blues_function_t **out) {
    bl_run run;
    bl_solver_begin(solver);
    BL_TRY(prepare(solver, problem, source, &run));
    BL_TRY(solve(&run, out));
    blues_function_free(solver->report.best);
    blues_function_free(solver->last_solution);
    solver->report.best = bl_retain(*out);
    solver->last_solution = bl_retain(*out);
    return BLUES_OK;
}

blues_status_t blues_solve(blues_solver_t *solver, const blues_problem_t *problem,
                           const blues_source_t *source, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    if (solver != NULL) {
        return solve_and_report(solver, problem, source, out);
    }
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    const blues_status_t status = solve_and_report(&defaults, problem, source, out);
    bl_solver_clear(&defaults);
    return status;
}
