// The discrete system behind Newton's hooks, with the limits on work.
#include "solver/run.h"

#include "solver/base/tuning.h"

// Steps are judged against an unknown's own size, so 0 must be reached exactly.
static bool clear_collapsed(bl_run *run, double *x) {
    const bl_collocation *system = &run->system;
    bool found = false;
    for (int u = 0; u < run->shape.unknowns; u++) {
        const bool has_base = u < run->shape.components && system->frame->bases[u] != 0;
        if (!has_base && system->sizes[u] > 0 && system->sizes[u] < DBL_EPSILON * run->peaks[u]) {
            bl_collocation_clear(system, u, x);
            run->peaks[u] = 0;
            found = true;
        }
    }
    return found;
}

static blues_status_t evaluate(void *context, double *x, bool will_factorise, bool *finite) {
    bl_run *run = context;
    run->work_left -= (double)bl_slots(&run->system.grid, 1);
    BL_TRY(bl_collocation_evaluate(&run->system, x, will_factorise, finite));
    if (clear_collapsed(run, x)) {
        BL_TRY(bl_collocation_evaluate(&run->system, x, will_factorise, finite));
    }
    if (!*finite) {
        bl_note_undefined(run);
    }
    return BLUES_OK;
}

static blues_status_t refuse_singular(bl_run *run) {
    run->setback.singular = true;
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "Newton's method met a singular Jacobian");
}

static blues_status_t factorise(void *context) {
    bl_run *run = context;
    bool finite = false;
    BL_TRY(bl_collocation_linearise(&run->system, &finite));
    if (!finite) {
        bl_note_undefined(run);
        return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                       "Newton's method met a Jacobian that is not finite");
    }
    if (!bl_collocation_factorise(&run->system)) {
        return refuse_singular(run);
    }
    if (run->shape.unknowns > 1 && !(run->drift < bl_tuning.rescaling_drift)) {
        bl_rescale(run, run->newton.iterate, run->natural_sizes);
        run->drift = 0;
    }
    for (int u = 0; u < run->shape.unknowns; u++) {
        run->peaks[u] = bl_greater(run->peaks[u], run->system.sizes[u]);
        run->step_units[u] =
            bl_greater(run->system.sizes[u], bl_tuning.natural_share * run->natural_sizes[u]);
    }
    return BLUES_OK;
}

static blues_status_t solve(void *context, bool is_new_step, double *out, bl_norm *norm) {
    bl_run *run = context;
    const bl_collocation *system = &run->system;
    double sizes[BL_STATE_ROOM];
    bl_collocation_solve(system, &system->residual, out);
    *norm = (bl_norm){NAN, NAN};
    if (!bl_collocation_measure(system, out, sizes)) {
        return is_new_step ? refuse_singular(run) : BLUES_OK;
    }
    *norm = (bl_norm){0};
    for (int u = 0; u < run->shape.unknowns; u++) {
        double *unit = &run->step_units[u];
        *unit = is_new_step ? bl_greater(*unit, sizes[u]) : *unit;
        // An unknown that neither was nor moved has no unit yet, and cannot fail the step.
        if (sizes[u] > 0) {
            const double scale = bl_greater(system->sizes[u], system->least_scales[u]);
            // An auxiliary one only follows the others, and may be all but 0 by chance.
            const bool steers = *unit > 0 && (is_new_step || !bl_is_auxiliary(&run->shape, u));
            norm->steering = bl_greater(norm->steering, steers ? sizes[u] / *unit : 0);
            norm->relative = bl_greater(norm->relative, sizes[u] / bl_greater(scale, sizes[u]));
        }
    }
    return BLUES_OK;
}

static blues_status_t is_noise(void *context, double size, bool *out) {
    bl_run *run = context;
    const bl_collocation *system = &run->system;
    BL_TRY(bl_is_linear(run, out));
    if (!*out && size < bl_tuning.largest_noise) {
        double rounding = 0;
        BL_TRY(bl_probe_rounding(&run->estimator, run->newton.trial, INFINITY, &rounding));
        *out = size <= fmax(bl_tuning.certain_noise, bl_tuning.noise_margin * rounding);
    }
    // Terms that cancel, as in exp(u) - 1, leave a rounding that no slope shows.
    const double unit = run->step_units[0];
    if (!*out && run->is_released && run->shape.unknowns == 1 && unit < 1 &&
        size * unit < bl_tuning.term_noise) {
        BL_TRY(bl_has_constant_slopes(system, unit, 1e-2, out));
        if (*out) {
            bl_allow_noise(run, bl_tuning.term_noise / bl_scale(system, 0));
        }
    }
    return BLUES_OK;
}

blues_status_t bl_run_count_step(bl_run *run, double size) {
    bl_report *report = &run->solver->report;
    if (bl_run_is_spent(run)) {
        return BL_FAIL(
            BLUES_ERROR_LIMIT,
            "the limit on work was reached after %zu Newton steps, on %zu pieces; give a "
            "guess, or raise the limit with blues_solver_set_max_steps",
            report->steps, run->system.grid.pieces);
    }
    run->setback = (bl_setback){0};
    run->drift += size;
    report->steps++;
    report->pieces = run->system.grid.pieces;
    return bl_solver_progress(run->solver, size);
}

static blues_status_t count_step(void *context, double size) {
    return bl_run_count_step(context, size);
}

// With more unknowns, it takes a second step to find what each is measured against.
static bool takes_one_step(const bl_run *run) {
    return run->is_hurried && run->task.bvp->equations.is_linear && run->shape.unknowns == 1;
}

static double first_contraction(void *context) {
    const bl_run *run = context;
    return takes_one_step(run) ? bl_collocation_accuracy(&run->system) : 1;
}

// A mesh that will be replaced needs no more than a good start for the next.
static double useful_accuracy(void *context) {
    bl_run *run = context;
    if (!run->is_hurried || run->linearity == BL_LINEAR || run->system.is_loosened) {
        return 0;
    }
    const double error = bl_mesh_indicate(&run->mesh, &run->system, run->newton.iterate, INFINITY);
    run->is_cut_short = error > bl_tuning.hopeless_indicator * run->task.tolerance;
    return run->is_cut_short
               ? bl_tuning.coarse_newton_share * fmin(error, bl_tuning.coarse_newton_share)
               : 0;
}

blues_status_t bl_correct(bl_run *run, double goal, bool is_patient) {
    const bl_collocation *system = &run->system;
    const bl_newton_hooks hooks = {
        .context = run,
        .length = bl_vector_length(system, bl_node_count(system)),
        .factorising_cost = (int)(bl_tuning.spare_steps + (double)bl_matrix_size(&system->grid) /
                                                              bl_tuning.rows_per_spare_step),
        .useful_accuracy = useful_accuracy,
        .first_contraction = first_contraction,
        .add = system->kernels->add,
        .evaluate = evaluate,
        .factorise = factorise,
        .solve = solve,
        .is_noise = is_noise,
        .count_step = count_step};
    const bl_patience patience =
        is_patient ? (bl_patience){(int)bl_tuning.patient_steps, bl_tuning.patient_damping}
                   : (bl_patience){(int)bl_tuning.hasty_steps, bl_tuning.hasty_damping};
    run->setback = (bl_setback){0};
    run->mesh_failed = run->is_cut_short = false;
    for (int u = 0; u < run->shape.unknowns; u++) {
        run->peaks[u] = 0;
    }
    BL_TRY(bl_newton_solve(&run->newton, &hooks, goal, patience, &run->remaining));
    if (takes_one_step(run)) {
        bl_collocation_resize(&run->system, run->newton.iterate);
    }
    return BLUES_OK;
}
