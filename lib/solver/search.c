// The order in which starts are tried: the last solution, a guess, and then each slower way that
// suits the problem.
#include "solver/run.h"

#include "solver/base/tuning.h"

typedef struct {
    bl_run *run;
    const bl_bvp *bvp;
    const bl_seed *seed;
    bl_candidate origin;
    double spread;
    bl_candidate *out;
} search;

// The solver's own guess is for a single unknown function.
blues_status_t bl_seed_read(const blues_solver_t *solver, const bl_layout *layout,
                            const bl_values *guess, bl_seed *out) {
    BL_TRY(bl_candidate_create(layout->components + layout->constants, &out->values));
    out->has_function = false;
    for (int u = 0; u < out->values.count; u++) {
        bl_profile *own = &out->values.unknowns[u];
        if (u < layout->components) {
            const blues_function_t *f = guess != NULL ? guess->functions[u] : NULL;
            const bool is_single = u == 0 && layout->components - layout->auxiliary_components == 1;
            own->f = bl_retain(f == NULL && is_single ? solver->settings.guess : f);
            out->is_given[u] = own->f != NULL;
            out->has_function = out->has_function || own->f != NULL;
        } else {
            out->is_given[u] = guess != NULL && !isnan(guess->constants[u - layout->components]);
            own->offset = out->is_given[u] ? guess->constants[u - layout->components] : 0;
        }
    }
    out->values.shapes_mesh = out->has_function;
    return BLUES_OK;
}

static bool is_infinite(const search *s) {
    return isinf(s->bvp->ends[BL_RIGHT] - s->bvp->ends[BL_LEFT]);
}

static blues_status_t attempt_from(search *s, const bl_candidate *start) {
    BL_TRY(bl_run_take_up(s->run, s->bvp, s->run->tolerance, start));
    s->run->solver->report.closure = bl_ends_closure(s->run->ends);
    return bl_attempt(s->run, start, s->out);
}

// The same where the problem is in hand, about the seed, and nothing has been tried since.
static blues_status_t attempt_in_hand(search *s, const bl_candidate *start) {
    bl_run *run = s->run;
    bl_span core = run->task.core;
    bool is_same = start->shapes_mesh == s->seed->values.shapes_mesh;
    for (int c = 0; start->shapes_mesh && c < run->shape.components; c++) {
        is_same = is_same && start->unknowns[c].f == s->seed->values.unknowns[c].f;
    }
    BL_TRY(is_same ? BLUES_OK : bl_mesh_anchor(&run->mesh, s->bvp, start, &core));
    if (!bl_ends_adopt(run->ends, core, start)) {
        return attempt_from(s, start);
    }
    run->solver->report.closure = bl_ends_closure(run->ends);
    return bl_attempt(run, start, s->out);
}

// The problem must be in hand, about the seed.
static bl_guess_task guess_task(const search *s) {
    const bl_run *run = s->run;
    return (bl_guess_task){s->bvp,           &run->shape,       run->ends, run->task.core,
                           &s->seed->values, s->seed->is_given, s->spread};
}

static blues_status_t guess_again(search *s, bl_guess_kind kind) {
    BL_TRY(bl_run_take_up(s->run, s->bvp, s->run->tolerance, &s->seed->values));
    const bl_guess_task task = guess_task(s);
    return bl_guess(&task, kind, &s->origin);
}

// Where the tails' rates are known, Newton's first step from the end states is the linear response,
// which beats any sketch. A linear problem on an interval needs none either.
static blues_status_t attempt_first(search *s) {
    const bl_guess_task task = guess_task(s);
    BL_TRY(s->seed->has_function ? BLUES_OK : bl_guess_by_kernel(&task, &s->origin));
    if (s->origin.count == 0) {
        const bool is_flat =
            is_infinite(s) ? bl_ends_have_rates(s->run->ends) : s->bvp->equations.is_linear;
        BL_TRY(bl_guess(&task, is_flat ? BL_GUESS_FLAT : BL_GUESS_MATCHED, &s->origin));
    }
    return attempt_in_hand(s, &s->origin);
}

typedef enum { MARCH, VISCOSITY, RESIDUAL, SOURCE, LIFTED, MATCHED, RESIZED, NO_MORE } detour;

// The solution without the source, or else the end states, which only the source unbalances.
static blues_status_t find_unforced(search *s) {
    BL_TRY(guess_again(s, is_infinite(s) ? BL_GUESS_FLAT : BL_GUESS_MATCHED));
    if (isinf(s->bvp->ends[BL_LEFT]) && isinf(s->bvp->ends[BL_RIGHT])) {
        return BLUES_OK;
    }
    bl_bvp unforced = *s->bvp;
    unforced.densities = NULL;
    unforced.source = NULL;
    unforced.impulses.count = 0;
    const bl_driver driver = bl_run_driver(s->run);
    const bl_stage_task task = {&unforced, &s->origin, bl_tuning.stage_tolerance, true, false};
    bl_stage stage = {0};
    const blues_status_t status = driver.solve(driver.context, &task, &stage);
    bl_candidate_move(&stage.solution, &s->origin);
    return status;
}

// A tail's rate says little about the width of the core, so other widths are tried. The origin is
// kept.
static blues_status_t try_widths(search *s) {
    static const double spreads[] = {1, 0.3, 3, 0.1};
    bl_candidate origin = {0};
    bl_candidate_move(&s->origin, &origin);
    blues_status_t status = BLUES_ERROR_NO_CONVERGENCE;
    for (size_t i = 0; status == BLUES_ERROR_NO_CONVERGENCE && i < sizeof spreads / sizeof *spreads;
         i++) {
        s->spread = spreads[i];
        status = guess_again(s, BL_GUESS_MATCHED);
        status = status == BLUES_OK ? attempt_from(s, &s->origin) : status;
    }
    s->spread = 0;
    bl_candidate_move(&origin, &s->origin);
    return status;
}

static blues_status_t take(search *s, detour way) {
    bl_run *run = s->run;
    if (way == RESIZED) {
        return try_widths(s);
    }
    if (way == LIFTED || way == MATCHED) {
        BL_TRY(guess_again(s, way == LIFTED ? BL_GUESS_LIFTED : BL_GUESS_MATCHED));
        return attempt_from(s, &s->origin);
    }
    BL_TRY(way == SOURCE ? find_unforced(s) : BLUES_OK);
    BL_TRY(bl_run_take_up(run, s->bvp, run->tolerance, &s->origin));
    const bl_path_task task = {bl_run_driver(run),
                               s->bvp,
                               &s->origin,
                               run->task.core,
                               bl_ends_frame(run->ends)->length,
                               bl_ends_conserve(run->ends)};
    const bl_homotopy_kind kinds[] = {
        [VISCOSITY] = BL_BY_VISCOSITY, [RESIDUAL] = BL_BY_RESIDUAL, [SOURCE] = BL_BY_SOURCE};
    bl_candidate start = {0};
    blues_status_t status =
        way == MARCH ? bl_march(&task, fmin(run->tolerance, bl_tuning.march_tolerance), &start)
                     : bl_follow_homotopy(&task, kinds[way], &start);
    const bool has_start = status == BLUES_OK;
    status = has_start ? attempt_from(s, &start) : status;
    if (has_start && way == MARCH && status == BLUES_ERROR_NO_CONVERGENCE &&
        run->tolerance > bl_tuning.march_tolerance) {
        // A loose mesh can miss growth from a seed that is below the tolerance.
        run->tolerance = bl_tuning.march_tolerance;
        status = attempt_from(s, &start);
    }
    bl_candidate_release(&start);
    return status;
}

// Lists the ways that suit the problem in hand, whose first attempt has failed.
static void plan_detours(const search *s, bool never_started, detour *ways) {
    const bl_run *run = s->run;
    const bl_bvp *bvp = s->bvp;
    const bl_outline *left = bl_ends_outline(run->ends, BL_LEFT);
    const bl_outline *right = bl_ends_outline(run->ends, BL_RIGHT);
    const bool is_front = left->infinite && right->infinite && left->rest[0] != right->rest[0];
    const bool has_source = bvp->densities != NULL || bvp->impulses.count > 0 ||
                            (left->infinite && right->infinite && !bvp->equations.autonomous);
    const bool is_guided = s->seed->has_function;
    if (left->rows == run->shape.states && run->task.choices.spare_count == 0) {
        *ways++ = never_started ? LIFTED : MARCH;
        *ways++ = never_started ? MARCH : NO_MORE;
        *ways = NO_MORE;
        return;
    }
    if (never_started && (!is_guided || run->shape.unknowns > 1)) {
        *ways++ = LIFTED;
    }
    // Only the path by the residual stays near a user's guess.
    if (!is_infinite(s) && !is_guided) {
        *ways++ = VISCOSITY;
    }
    const bool turns_source_on = has_source && !is_front && !is_guided;
    if (is_infinite(s) && !is_guided && !turns_source_on) {
        *ways++ = RESIZED;
    }
    if (!(turns_source_on && is_infinite(s) && s->origin.unknowns[0].f == NULL &&
          left->infinite == right->infinite)) {
        *ways++ = RESIDUAL;
    }
    if (!is_infinite(s) && is_guided) {
        *ways++ = VISCOSITY;
    }
    if (is_infinite(s) && !is_guided && bl_ends_have_rates(run->ends) &&
        left->infinite != right->infinite) {
        *ways++ = MATCHED;
    }
    if (turns_source_on) {
        *ways++ = SOURCE;
    }
    *ways = NO_MORE;
}

static blues_status_t take_detours(search *s, size_t steps_before) {
    bl_run *run = s->run;
    bool linear = false;
    BL_TRY(run->has_iterate ? bl_is_linear(run, &linear) : BLUES_OK);
    const bl_setback first = run->setback;
    const bool never_started = run->solver->report.steps == steps_before;
    detour ways[NO_MORE + 1] = {NO_MORE};
    if (!linear) {
        plan_detours(s, never_started, ways);
        // A mesh for a loose tolerance can be too coarse to have the solution at all.
        run->tolerance = fmin(run->tolerance, bl_tuning.stage_tolerance);
    }
    blues_status_t status = BLUES_ERROR_NO_CONVERGENCE;
    for (const detour *way = ways;
         status == BLUES_ERROR_NO_CONVERGENCE && *way != NO_MORE && !bl_should_recentre(run);
         way++) {
        status = take(s, *way);
        run->setback.singular = run->setback.singular && *way != MARCH;
    }
    run->setback = never_started && first.undefined ? first : run->setback;
    return status;
}

static blues_status_t search_cold(search *s, bool is_thorough) {
    const size_t steps = s->run->solver->report.steps;
    const blues_status_t status = attempt_first(s);
    return status == BLUES_ERROR_NO_CONVERGENCE && is_thorough ? take_detours(s, steps) : status;
}

// A small solution that is out of reach in its own scale may still meet the bound on
// max(1, max |u|). Where the mesh suggests that there is none, it must keep a few digits too.
static blues_status_t search_loosely(search *s, blues_status_t failure) {
    bl_run *run = s->run;
    const double size = run->system.sizes[0];
    const double scale =
        failure == BLUES_ERROR_LIMIT
            ? 1
            : fmin(1, size * bl_tuning.few_digits / run->solver->settings.tolerance);
    const bool is_out_of_reach =
        failure == BLUES_ERROR_LIMIT || (failure == BLUES_ERROR_NO_CONVERGENCE && run->mesh_failed);
    if (!run->is_released || !is_out_of_reach ||
        !(size > 0 && scale > fmax(size, run->noise_scales[0]))) {
        return failure;
    }
    run->noise_scales[0] = scale;
    bl_run_set_limits(run, s->bvp);
    bl_candidate_release(&s->origin);
    BL_TRY(bl_run_take_up(run, s->bvp, run->tolerance, &s->seed->values));
    return search_cold(s, true);
}

bool bl_has_warm_start(const bl_run *run, const bl_bvp *bvp) {
    return run->is_warm &&
           run->solver->last_solution.count == bvp->layout.components + bvp->layout.constants;
}

bool bl_goes_on_cold(bl_run *run, const bl_bvp *bvp, blues_status_t status) {
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CANCELLED) {
        return false;
    }
    bl_run_set_limits(run, bvp);
    for (int u = 0; u < bvp->layout.components + bvp->layout.constants; u++) {
        run->noise_scales[u] = 0;
    }
    return true;
}

blues_status_t bl_try_starts(bl_run *run, const bl_seed *seed, bool is_thorough,
                             bl_candidate *out) {
    const blues_solver_t *solver = run->solver;
    search s = {.run = run, .bvp = run->task.bvp, .seed = seed, .out = out};
    if (bl_has_warm_start(run, s.bvp)) {
        const blues_status_t status = attempt_in_hand(&s, &solver->last_solution);
        if (!bl_goes_on_cold(run, s.bvp, status)) {
            return status;
        }
        BL_TRY(bl_run_take_up(run, s.bvp, run->tolerance, &seed->values));
    }
    const blues_status_t status = search_loosely(&s, search_cold(&s, is_thorough));
    bl_candidate_release(&s.origin);
    return status;
}
