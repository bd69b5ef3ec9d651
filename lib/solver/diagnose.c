// Finding out why Newton's method failed, or would.
#include "solver/run.h"

#include <string.h>

enum { JET = BL_MAX_ORDER + 1, BATCH = 16 };

// Some of the system's nodes with their jets, spread over the mesh.
typedef struct {
    size_t order;
    double z[BATCH];
    double jets[JET * BATCH];
} node_batch;

static node_batch pick_nodes(const bl_system *system, size_t first, size_t stride) {
    const size_t n = bl_node_slots(system);
    node_batch batch = {.order = (size_t)system->mesh.order};
    for (size_t i = 0; i < BATCH; i++) {
        const size_t node = first + i * stride;
        batch.z[i] = system->z[node];
        for (size_t j = 0; j <= batch.order; j++) {
            batch.jets[j * BATCH + i] = system->jets[j * n + node];
        }
    }
    return batch;
}

// The size of derivative j of a solution of this size.
static double typical(const bl_system *system, double size, size_t j) {
    return size * pow(system->length, -(double)j);
}

// The Jacobian is compared at two unrelated jets, all along the mesh.
blues_status_t bl_has_constant_slopes(const bl_system *system, double size, double share,
                                      bool *out) {
    *out = true;
    for (size_t first = 0; *out && first < bl_node_slots(system); first += BATCH) {
        node_batch batch = pick_nodes(system, first, 1);
        const size_t count = (batch.order + 1) * BATCH;
        double values[BATCH];
        double here[JET * BATCH];
        double elsewhere[JET * BATCH];
        BL_TRY(bl_operator_eval(system->op, BATCH, batch.z, batch.jets, values, here));
        for (size_t i = 0; i < count; i++) {
            batch.jets[i] =
                (i % 2 == 0 ? 1.3 : -0.7) * (batch.jets[i] + 0.3 * typical(system, size, i / BATCH));
        }
        BL_TRY(bl_operator_eval(system->op, BATCH, batch.z, batch.jets, values, elsewhere));
        for (size_t i = 0; i < count; i++) {
            *out = *out && fabs(here[i] - elsewhere[i]) <= share * fabs(here[i]) && isfinite(here[i]);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_is_linear(bl_run *run, bool *out) {
    const bl_system *system = &run->system;
    if (run->linearity == BL_LINEARITY_UNKNOWN) {
        BL_TRY(bl_has_constant_slopes(system, fmax(1, system->size),
                                      system->op->has_differences ? 1e-8 : 1e-14, out));
        run->linearity = *out ? BL_LINEAR : BL_NONLINEAR;
    }
    *out = run->linearity == BL_LINEAR;
    return BLUES_OK;
}

// The slope must lie between the one-sided differences, which also holds at a kink.
static blues_status_t check_slopes(const bl_system *system, node_batch *batch, size_t j, double least,
                                   const double *values, const double *jacobian) {
    double *jets = batch->jets + j * BATCH;
    double original[BATCH];
    double steps[BATCH];
    double moved[2][BATCH];
    for (size_t i = 0; i < BATCH; i++) {
        original[i] = jets[i];
        steps[i] = 1e-6 * (fabs(jets[i]) + typical(system, least, j));
    }
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < BATCH; i++) {
            jets[i] = original[i] + (side == 0 ? -steps[i] : steps[i]);
        }
        BL_TRY(bl_operator_eval(system->op, BATCH, batch->z, batch->jets, moved[side], NULL));
    }
    memcpy(jets, original, sizeof original);
    for (size_t i = 0; i < BATCH; i++) {
        double size = fabs(values[i]);
        for (size_t l = 0; l <= batch->order; l++) {
            size += fabs(jacobian[l * BATCH + i]) * (fabs(batch->jets[l * BATCH + i]) + typical(system, least, l));
        }
        const double slope = jacobian[j * BATCH + i];
        const double below = (values[i] - moved[0][i]) / steps[i];
        const double above = (moved[1][i] - values[i]) / steps[i];
        const double slack = fabs(above - below) + 1e-6 * fabs(above) + 1e-13 * size / steps[i];
        if (fabs(slope - (above + below) / 2) > slack) {
            return BL_FAIL(BLUES_ERROR_CALLBACK,
                           "the operator's Jacobian is wrong: by derivative %zu at z = %g it gives "
                           "%g, but differences of eval give %g; correct it, or leave it NULL",
                           j, batch->z[i], slope, (above + below) / 2);
        }
    }
    return BLUES_OK;
}

// A Jacobian that is far too large makes every correction small, which would pass for convergence.
blues_status_t bl_check_jacobian(bl_system *system) {
    if (!system->op->has_callback || system->op->has_differences) {
        return BLUES_OK;
    }
    bool finite = false;
    BL_TRY(bl_system_evaluate(system, &system->iterate, false, &finite));
    if (!finite) {
        return BLUES_OK;
    }
    node_batch batch = pick_nodes(system, 0, (bl_node_slots(system) - 1) / (BATCH - 1));
    double values[BATCH];
    double jacobian[JET * BATCH];
    BL_TRY(bl_operator_eval(system->op, BATCH, batch.z, batch.jets, values, jacobian));
    // A tiny solution may still be in units where rounding is that of 1, so either scale will do.
    for (size_t j = 0; j <= batch.order; j++) {
        const blues_status_t status = check_slopes(system, &batch, j, 1e-2 * bl_scale(system), values, jacobian);
        BL_TRY(status == BLUES_ERROR_CALLBACK && system->size < 1
                   ? check_slopes(system, &batch, j, 1e-2, values, jacobian)
                   : status);
    }
    return BLUES_OK;
}

void bl_note_undefined(bl_run *run) {
    const bl_system *system = &run->system;
    const size_t n = bl_node_slots(system);
    const size_t slopes = system->jacobian_is_current ? (size_t)system->mesh.order + 1 : 0;
    run->setback = (bl_setback){.z = INFINITY};
    for (size_t i = 0; isfinite(system->size) && i < n; i++) {
        double sum = system->forcing.nodes[i];
        for (size_t j = 0; j < slopes; j++) {
            sum += system->jacobian[j * n + i];
        }
        // Overflow on a wild step says nothing about the operator.
        const bool undefined = run->solver->report.steps == 0
                                   ? !isfinite(sum)
                                   : isnan(system->forcing.nodes[i]) && fabs(system->jets[i]) < 1e3;
        if (undefined && system->z[i] < run->setback.z) {
            run->setback = (bl_setback){.undefined = true, .z = system->z[i], .u = system->jets[i]};
        }
    }
}

static const char *likely_remedy(const bl_run *run) {
    const bl_end_plan *plan = &run->plan;
    const bool conserves = plan->ends[BL_LEFT].state_is_free || plan->ends[BL_RIGHT].state_is_free;
    const bool closed =
        plan->closure == BLUES_CLOSURE_UPSTREAM || plan->closure == BLUES_CLOSURE_TAIL;
    if (run->solver->report.conditioning > 1e8) {
        return "the problem is nearly singular, so change a parameter or a condition";
    }
    if (conserves) {
        return closed ? "check that the source's mass gives the end states, try a pin "
                        "(blues_solver_set_pin)"
                      : "check that the source's mass gives the end states";
    }
    if (closed) {
        return "try a narrower source or another closure (blues_solver_set_pin)";
    }
    return run->linearity == BL_LINEAR ? "check the coefficients"
                                       : "try a weaker source or nonlinearity";
}

blues_status_t bl_explain_failure(const bl_run *run) {
    const bl_setback *setback = &run->setback;
    if (setback->undefined) {
        const bool by_callback = run->system.op->has_callback;
        return BL_FAIL(
            by_callback ? BLUES_ERROR_CALLBACK : BLUES_ERROR_NOT_FINITE,
            "the operator%s gave NaN or infinity at z = %g, u = %g; make it defined there, "
            "or give a guess that avoids the place (blues_solver_set_guess)",
            by_callback ? "'s callback" : "", setback->z, setback->u);
    }
    // A nonlinear problem may be singular only at the iterates that were tried.
    if (setback->singular && run->linearity == BL_LINEAR && !bl_is_initial_value_problem(run)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the problem is linear and singular, so it has no solution or many; check "
                       "that the conditions fix u");
    }
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                   "no solution was found, and there may be none: %s; %s, or give a guess "
                   "(blues_solver_set_guess)",
                   blues_error_message(), likely_remedy(run));
}
