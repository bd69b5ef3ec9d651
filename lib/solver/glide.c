// Solving a stage on the mesh of the last one. Its start is so good that plain Newton steps will
// do, often a single one, and their Jacobian gives the tangent too. All else is left to stage.c.
#include "solver/glide.h"

#include "solver/base/tuning.h"

typedef struct {
    bl_glider *glider;
    const bl_glide_task *task;
    bl_glide_result *result;
    // The row of the last condition, and the solution's derivative by its value.
    int row;
    const double *tangent;
} glide;

// Finds Newton's step, and each unknown's share of it; *is_found is false if there is none.
static blues_status_t find_step(bl_run *run, double *sizes, bool *is_found) {
    bl_collocation *system = &run->system;
    run->work_left -= (double)bl_slots(&system->grid, 1);
    BL_TRY(bl_collocation_evaluate(system, run->newton.iterate, true, is_found));
    BL_TRY(*is_found ? bl_collocation_linearise(system, is_found) : BLUES_OK);
    *is_found = *is_found && bl_collocation_factorise(system);
    if (*is_found) {
        bl_collocation_solve(system, &system->residual, run->newton.step);
        *is_found = bl_collocation_measure(system, run->newton.step, sizes);
    }
    return BLUES_OK;
}

// Snapping the stage measures it, and refuses one that is not finite.
static const double *find_tangent(bl_run *run, int row) {
    const bl_forcing *forcing = &run->estimator.forcing;
    bl_forcing_clear(&run->system, forcing);
    forcing->rows[row] = 1;
    bl_collocation_solve(&run->system, forcing, run->estimator.response);
    return run->estimator.response;
}

// The tangent is that of the iterate before its last step, so it is wrong by about that step's
// share of the stride. Folds are told by the sign of its slope, which must outweigh that, or else
// have come to rest.
static bool has_sure_slope(const glide *g, double change, double *former) {
    const bl_glide_task *task = g->task;
    const double slope = g->tangent[g->glider->run->shape.first_state[task->parameter]] /
                         task->units[task->parameter];
    const double doubt = bl_lesser(change / task->stride, fabs(slope - *former));
    *former = slope;
    return doubt <= bl_tuning.slope_doubt * fabs(slope);
}

static blues_status_t correct(glide *g) {
    bl_run *run = g->glider->run;
    const bl_collocation *system = &run->system;
    const bl_glide_task *task = g->task;
    bl_glide_result *result = g->result;
    double former_change = INFINITY;
    double former_slope = INFINITY;
    g->row = bl_ends_row_of(run->ends, task->bvp->conditions.count - 1);
    for (result->outcome = BL_GLIDE_UNFINISHED; result->outcome == BL_GLIDE_UNFINISHED;) {
        double sizes[BL_STATE_ROOM];
        bool is_found = false;
        BL_TRY(find_step(run, sizes, &is_found));
        double change = 0;
        double move = 0;
        for (int u = 0; is_found && u < run->shape.unknowns; u++) {
            change = bl_greater(change, sizes[u] / bl_greater(bl_scale(system, u), sizes[u]));
            move = bl_greater(move, task->units[u] > 0 ? sizes[u] / task->units[u] : 0);
        }
        if (!is_found || !(change < former_change / 2)) {
            return BLUES_OK;
        }
        BL_TRY(bl_run_count_step(run, change));
        system->kernels->add(bl_vector_length(system, bl_node_count(system)), run->newton.iterate,
                             1, run->newton.step, run->newton.iterate);
        former_change = change;
        result->last_move = move;
        result->distance += move;
        const bool is_exact = change <= bl_tuning.coarse_newton_share * task->tolerance;
        if (result->distance > task->reach) {
            result->outcome = BL_GLIDE_STRAYED;
        } else if (is_exact || change <= bl_tuning.last_correction * task->stride) {
            g->tangent = find_tangent(run, g->row);
            const bool is_done = is_exact || has_sure_slope(g, change, &former_slope);
            result->outcome = is_done ? BL_GLIDE_SOLVED : BL_GLIDE_UNFINISHED;
        }
    }
    return BLUES_OK;
}

static bool lies_within(bl_span inner, bl_span outer) {
    return inner.left >= outer.left && inner.right <= outer.right;
}

// The range of a variable at the nodes, with the margin within which a switch is of concern.
static bl_span range_of(const bl_collocation *system, int variable) {
    const size_t n = bl_node_slots(system);
    const double *jets = system->jets + (size_t)variable * n;
    bl_span seen = {jets[0], jets[0]};
    for (size_t i = 1; i < n; i++) {
        seen = (bl_span){bl_lesser(seen.left, jets[i]), bl_greater(seen.right, jets[i])};
    }
    const double margin = (seen.right - seen.left) / 10;
    return (bl_span){seen.left - margin, seen.right + margin};
}

// A search for switches costs more than a step, so it covers a range that lasts for many.
static blues_status_t survey(const bl_equations *equations, int variable, bl_span seen,
                             bl_survey *out) {
    const double margin = bl_tuning.switch_lookahead * (seen.right - seen.left);
    const bl_span wide = {seen.left - margin, seen.right + margin};
    bl_doubles levels = {0};
    const blues_status_t status =
        equations->levels(equations->context, variable, wide.left, wide.right, &levels);
    // So wide a range may hold too many to list.
    *out = (bl_survey){wide, status == BLUES_OK ? wide : (bl_span){0}};
    for (size_t i = 0; i < levels.count; i++) {
        const double level = levels.items[i];
        out->smooth.left = level < seen.left ? level : out->smooth.left;
        out->smooth.right = level < seen.left ? out->smooth.right : fmin(out->smooth.right, level);
    }
    free(levels.items);
    return bl_is_fatal(status) ? status : BLUES_OK;
}

static blues_status_t may_meet_switch(bl_glider *glider, bool *out) {
    const bl_collocation *system = &glider->run->system;
    const bl_equations *equations = &system->bvp->equations;
    const bl_shape *shape = system->shape;
    *out = false;
    for (int s = 0; !equations->is_polynomial && s < shape->first_state[shape->components]; s++) {
        const int variable = shape->variable_of_state[s];
        const bl_span seen = range_of(system, variable);
        bl_survey *known = &glider->surveys[s];
        BL_TRY(lies_within(seen, known->searched) ? BLUES_OK
                                                  : survey(equations, variable, seen, known));
        *out = *out || !lies_within(seen, known->smooth);
    }
    return BLUES_OK;
}

// Records the pieces that do not resolve the iterate.
static blues_status_t is_resolved(const glide *g, bool *out) {
    bl_run *run = g->glider->run;
    const double tolerance = g->task->tolerance;
    bool is_suspect = false;
    bl_mesh_clear_records(&run->mesh);
    *out = bl_mesh_indicate(&run->mesh, &run->system, run->newton.iterate,
                            bl_tuning.part_share * tolerance) <= tolerance;
    BL_TRY(*out ? may_meet_switch(g->glider, &is_suspect) : BLUES_OK);
    bool is_hidden = false;
    BL_TRY(is_suspect ? bl_find_hidden_switches(&run->estimator, &run->mesh, run->newton.iterate,
                                                &is_hidden)
                      : BLUES_OK);
    *out = *out && !is_hidden;
    return BLUES_OK;
}

// A mesh that falls short climbs to its own rule, and is then split. That is cheap, but never
// merges, so a mesh that has doubled is laid afresh.
static blues_status_t correct_and_split(glide *g) {
    static const double no_extensions[2] = {0};
    bl_run *run = g->glider->run;
    bl_stage *base = g->task->start.stages[0];
    double landed = NAN;
    for (bool has_split = false;;) {
        bool is_fine = false;
        BL_TRY(correct(g));
        BL_TRY(g->result->outcome == BL_GLIDE_SOLVED ? is_resolved(g, &is_fine) : BLUES_OK);
        if (g->result->outcome != BL_GLIDE_SOLVED || is_fine) {
            g->result->distance = is_fine ? fmax(g->result->distance, landed) : g->result->distance;
            return BLUES_OK;
        }
        // The step has landed. What a finer mesh adds is this one's error, and no straying.
        if (isnan(landed)) {
            landed = g->result->distance;
            g->result->distance -= bl_tuning.remeshing_slack;
        }
        // The next blend needs the base on whatever mesh this stage ends with.
        BL_TRY(bl_run_unpack(run, g->task->bvp, base));
        if (run->rule != run->mesh.task.rule) {
            bl_sharpen(run);
            run->rule = run->system.grid.rule;
            continue;
        }
        if (has_split ||
            run->system.grid.pieces > 2 * base->snapshot->laid_pieces + BL_FEWEST_LANES) {
            g->result->outcome = BL_GLIDE_UNFINISHED;
            return BLUES_OK;
        }
        has_split = true;
        BL_TRY(bl_run_refine(run, no_extensions));
    }
}

static blues_status_t glide_stage(void *context, const bl_glide_task *task, bl_stage *out,
                                  bl_glide_result *result) {
    glide g = {.glider = context, .task = task, .result = result};
    bl_run *run = g.glider->run;
    const size_t laid_pieces = task->start.stages[0]->snapshot->laid_pieces;
    *result = (bl_glide_result){.outcome = BL_GLIDE_UNFINISHED};
    BL_TRY(bl_run_blend(run, task->bvp, task->tolerance, &task->start));
    BL_TRY(bl_mesh_could_take(&run->mesh, &run->mesh.edges) ? correct_and_split(&g) : BLUES_OK);
    if (result->outcome == BL_GLIDE_SOLVED) {
        return bl_run_pack(run, g.tangent, bl_collocation_orientation(&run->system, g.row),
                           laid_pieces, out);
    }
    if (result->outcome == BL_GLIDE_UNFINISHED) {
        bl_stage_release(out);
        BL_TRY(
            bl_ends_export(run->ends, &run->system, run->newton.iterate, INFINITY, &out->solution));
        out->solution.shapes_mesh = true;
    }
    return BLUES_OK;
}

// The mesh serves many stages, so it starts on the cheapest rule that will do. A stage leaves its
// tangent in the estimator.
static blues_status_t lay_stage(void *context, const bl_stage_task *task, bl_stage *out) {
    bl_run *run = ((bl_glider *)context)->run;
    const bl_driver plain = bl_run_driver(run);
    run->is_hurried = true;
    const blues_status_t status = plain.solve(plain.context, task, out);
    run->is_hurried = false;
    BL_TRY(status);
    return bl_stage_snap(out, &run->system, run->newton.iterate, run->estimator.response,
                         run->system.grid.pieces);
}

static blues_status_t unpack_stage(void *context, const bl_bvp *bvp, bl_stage *stage) {
    return bl_run_unpack(((bl_glider *)context)->run, bvp, stage);
}

bl_driver bl_glider_driver(bl_glider *glider) {
    return (bl_driver){lay_stage, glider, glide_stage, unpack_stage};
}
