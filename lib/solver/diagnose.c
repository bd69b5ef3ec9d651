// Finding out why Newton's method failed, or would.
#include "solver/run.h"

#include "solver/base/tuning.h"

#include <string.h>

enum { BATCH = 16 };

// Some of the system's nodes, with two sets of values and slopes for them.
typedef struct {
    const bl_collocation *system;
    double z[BATCH];
    double *jets;
    double *values[3];
    double *slopes[2];
} node_batch;

// The caller frees out->jets.
static blues_status_t start_batch(const bl_collocation *system, node_batch *out) {
    const size_t variables = (size_t)system->shape->variables * BATCH;
    const size_t equations = (size_t)system->shape->components * BATCH;
    const size_t entries = system->bvp->equations.entry_count * BATCH;
    double *jets = bl_allocate(variables + 3 * equations + 2 * entries, sizeof(double));
    if (jets == NULL) {
        return bl_out_of_memory();
    }
    double *values = jets + variables;
    double *slopes = values + 3 * equations;
    *out = (node_batch){system,
                        {0},
                        jets,
                        {values, values + equations, values + 2 * equations},
                        {slopes, slopes + entries}};
    return BLUES_OK;
}

static void pick_nodes(node_batch *batch, size_t first, size_t stride) {
    const bl_collocation *system = batch->system;
    for (size_t i = 0; i < BATCH; i++) {
        const size_t node = first + i * stride;
        batch->z[i] = system->z[node];
        for (size_t v = 0; v < (size_t)system->shape->variables; v++) {
            batch->jets[v * BATCH + i] = system->jets[v * bl_node_slots(system) + node];
        }
    }
}

static blues_status_t eval(const node_batch *batch, double *values, double *slopes) {
    const bl_equations *equations = &batch->system->bvp->equations;
    return equations->eval(equations->context, BATCH, batch->z, batch->jets, values, slopes);
}

static blues_status_t compare_slopes(node_batch *batch, double size, double share, bool *out) {
    const bl_collocation *system = batch->system;
    BL_TRY(eval(batch, NULL, batch->slopes[0]));
    for (int i = 0; i < system->shape->variables * BATCH; i++) {
        const double typical = bl_derivative_size(size, system->frame->length,
                                                  system->shape->of_variable[i / BATCH].derivative);
        batch->jets[i] = (i % 2 == 0 ? 1.3 : -0.7) * (batch->jets[i] + 0.3 * typical);
    }
    BL_TRY(eval(batch, NULL, batch->slopes[1]));
    for (size_t i = 0; i < system->bvp->equations.entry_count * BATCH; i++) {
        const double here = batch->slopes[0][i];
        *out = *out && isfinite(here) && fabs(here - batch->slopes[1][i]) <= share * fabs(here);
    }
    return BLUES_OK;
}

// The Jacobian is compared at two unrelated jets, all along the mesh.
blues_status_t bl_has_constant_slopes(const bl_collocation *system, double size, double share,
                                      bool *out) {
    node_batch batch;
    BL_TRY(start_batch(system, &batch));
    blues_status_t status = BLUES_OK;
    *out = true;
    for (size_t first = 0; status == BLUES_OK && *out && first < bl_node_slots(system);
         first += BATCH) {
        pick_nodes(&batch, first, 1);
        status = compare_slopes(&batch, size, share, out);
    }
    free(batch.jets);
    return status;
}

blues_status_t bl_is_linear(bl_run *run, bool *out) {
    if (run->linearity == BL_LINEARITY_UNKNOWN) {
        BL_TRY(bl_has_constant_slopes(&run->system, fmax(1, run->system.sizes[0]),
                                      run->task.bvp->equations.has_differences ? 1e-8 : 1e-14,
                                      out));
        run->linearity = *out ? BL_LINEAR : BL_NONLINEAR;
    }
    *out = run->linearity == BL_LINEAR;
    return BLUES_OK;
}

// How much a variable is taken to vary near 0: as its unknown does, or as 1 does.
static double least_change(const bl_collocation *system, int variable, bool by_one) {
    const int derivative = system->shape->of_variable[variable].derivative;
    return 1e-2 * (by_one ? bl_derivative_size(1, system->frame->length, derivative)
                          : bl_variable_scale(system, variable, system->frame->length));
}

// The slope must lie between the one-sided differences, which also holds at a kink.
static blues_status_t check_entry(node_batch *batch, size_t k, bool by_one) {
    const bl_collocation *system = batch->system;
    const bl_bvp *bvp = system->bvp;
    const bl_entry entry = bvp->equations.entries[k];
    double *jets = batch->jets + (size_t)entry.variable * BATCH;
    double original[BATCH];
    double steps[BATCH];
    memcpy(original, jets, sizeof original);
    for (size_t side = 1; side <= 2; side++) {
        for (size_t i = 0; i < BATCH; i++) {
            steps[i] = bl_tuning.difference_step *
                       (fabs(original[i]) + least_change(system, entry.variable, by_one));
            jets[i] = original[i] + (side == 1 ? -steps[i] : steps[i]);
        }
        BL_TRY(eval(batch, batch->values[side], NULL));
    }
    memcpy(jets, original, sizeof original);
    for (size_t i = 0; i < BATCH; i++) {
        const size_t at = (size_t)entry.equation * BATCH + i;
        double size = fabs(batch->values[0][at]);
        for (size_t l = 0; l < bvp->equations.entry_count; l++) {
            const int v = bvp->equations.entries[l].variable;
            if (bvp->equations.entries[l].equation == entry.equation) {
                size +=
                    fabs(batch->slopes[0][l * BATCH + i]) *
                    (fabs(batch->jets[(size_t)v * BATCH + i]) + least_change(system, v, by_one));
            }
        }
        const double slope = batch->slopes[0][k * BATCH + i];
        const double below = (batch->values[0][at] - batch->values[1][at]) / steps[i];
        const double above = (batch->values[2][at] - batch->values[0][at]) / steps[i];
        const double slack = fabs(above - below) + 1e-6 * fabs(above) + 1e-13 * size / steps[i];
        if (fabs(slope - (above + below) / 2) > slack) {
            const bl_variable of = system->shape->of_variable[entry.variable];
            return BL_FAIL(
                BLUES_ERROR_CALLBACK,
                "the callback's Jacobian is wrong: for equation %d by derivative %d of %s at "
                "%s = %g it gives %g, but differences of eval give %g; correct it, or leave it "
                "NULL",
                entry.equation, of.derivative, bvp->names.unknowns[of.unknown], bvp->names.variable,
                batch->z[i], slope, (above + below) / 2);
        }
    }
    return BLUES_OK;
}

// A Jacobian that is far too large makes every correction small, which would pass for convergence.
blues_status_t bl_check_jacobian(bl_run *run) {
    bl_collocation *system = &run->system;
    const bl_equations *equations = &system->bvp->equations;
    bool finite = false;
    if (equations->has_callback && !equations->has_differences) {
        BL_TRY(bl_collocation_evaluate(system, run->newton.iterate, false, &finite));
    }
    if (!finite) {
        return BLUES_OK;
    }
    node_batch batch;
    BL_TRY(start_batch(system, &batch));
    pick_nodes(&batch, 0, (bl_node_slots(system) - 1) / (BATCH - 1));
    blues_status_t status = eval(&batch, batch.values[0], batch.slopes[0]);
    for (size_t k = 0; status == BLUES_OK && k < equations->entry_count; k++) {
        // A tiny solution may still be in units where rounding is that of 1, so either scale will
        // do.
        status = check_entry(&batch, k, false);
        status = status == BLUES_ERROR_CALLBACK ? check_entry(&batch, k, true) : status;
    }
    free(batch.jets);
    return status;
}

void bl_note_undefined(bl_run *run) {
    const bl_collocation *system = &run->system;
    const size_t n = bl_node_slots(system);
    const size_t slopes = system->slopes_are_current ? system->bvp->equations.entry_count : 0;
    run->setback = (bl_setback){.z = INFINITY};
    for (int u = 0; u < run->shape.unknowns; u++) {
        if (!isfinite(system->sizes[u])) {
            return;
        }
    }
    for (size_t i = 0; i < n; i++) {
        double residual = 0;
        for (size_t e = 0; e < (size_t)run->shape.components; e++) {
            residual += system->residual.nodes[e * n + i];
        }
        double sum = residual;
        for (size_t k = 0; k < slopes; k++) {
            sum += system->slopes[k * n + i];
        }
        // Overflow on a wild step says nothing about the equations.
        const bool undefined =
            run->solver->report.steps == 0
                ? !isfinite(sum)
                : isnan(residual) && fabs(system->jets[i]) < 1e3 * fmax(1, run->peaks[0]);
        if (undefined && system->z[i] < run->setback.z) {
            run->setback = (bl_setback){.undefined = true, .z = system->z[i], .u = system->jets[i]};
        }
    }
}

static const char *likely_remedy(const bl_run *run, const bl_bvp *bvp) {
    const blues_closure_t closure = run->solver->report.closure;
    const bool closed = closure == BLUES_CLOSURE_UPSTREAM || closure == BLUES_CLOSURE_TAIL;
    if (run->solver->report.conditioning > 1e8 || run->setback.singular) {
        return "the problem is nearly singular, so change a parameter or a condition";
    }
    if (bvp->problem != NULL && bl_ends_conserve(run->ends)) {
        return closed ? "check that the source's mass gives the end states, try a pin"
                      : "check that the source's mass gives the end states";
    }
    if (closed) {
        return "try a narrower source or another closure";
    }
    return run->linearity == BL_LINEAR ? "check the coefficients"
                                       : "try a weaker source or nonlinearity";
}

blues_status_t bl_explain_failure(const bl_run *run, const bl_bvp *bvp) {
    const bl_setback *setback = &run->setback;
    const char *how = run->is_released ? "blues_solver_set_guess" : "a `guess` line";
    if (setback->undefined) {
        const bool by_callback = bvp->equations.has_callback;
        return BL_FAIL(
            by_callback ? BLUES_ERROR_CALLBACK : BLUES_ERROR_NOT_FINITE,
            "the equation%s gave NaN or infinity at %s = %g, %s = %g; make it defined there, "
            "or give a guess that avoids the place (%s)",
            by_callback ? "'s callback" : "", bvp->names.variable, setback->z,
            bvp->names.unknowns[0], setback->u, how);
    }
    // A nonlinear problem may be singular only at the iterates that were tried.
    if (setback->singular && run->linearity == BL_LINEAR &&
        !bl_ends_give_initial_values(run->ends)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the problem is linear and singular, so it has no solution or many; check "
                       "that the conditions fix %s",
                       bvp->names.unknowns[0]);
    }
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                   "no solution was found, and there may be none: %s; %s, or give a guess (%s)",
                   blues_error_message(), likely_remedy(run, bvp), how);
}

blues_status_t bl_refuse_solver_pin(void) {
    return BL_FAIL(BLUES_ERROR_ARGUMENT,
                   "the solver has a pin, which does not say which unknown it holds; write it "
                   "in the model as a "
                   "condition, and drop it with blues_solver_set_closure");
}
