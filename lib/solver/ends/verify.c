// Checking the conditions that the discrete system leaves out. Misses are relative to bl_scale.
#include "solver/run.h"

// Whether the state reached is as steady as the one given, so that nothing can drive u further.
static blues_status_t is_conserved(const bl_run *run, bl_side side, bool *out) {
    const bl_linearisation *end = &run->problem->ends[side].linearised;
    const double jet[BL_MAX_ORDER + 1] = {run->tails[side].state + run->tails[side].drift};
    double value = 0;
    BL_TRY(bl_operator_eval(run->system.op, 1, &end->z, jet, &value, NULL));
    *out = value == 0 && !end->has_power_modes;
    return BLUES_OK;
}

static blues_status_t check_states(const bl_run *run, double explained, double *error) {
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_tail *tail = &run->tails[side];
        const double miss = fabs(tail->drift) / bl_scale(&run->system);
        if (miss > explained) {
            bool conserved = false;
            BL_TRY(is_conserved(run, side, &conserved));
            if (!conserved) {
                return bl_refuse_slow_tail(side);
            }
            return BL_FAIL(BLUES_ERROR_ILL_POSED,
                "the solution reaches %.15g at the %s end, not %.15g. The zero rate there is "
                "a conservation law, so change that state or the source's mass",
                tail->state + tail->drift, side == BL_LEFT ? "left" : "right", tail->state);
        }
        *error += miss;
    }
    return BLUES_OK;
}

// The halves on either side of a sliding solution's pin are out of step by the relative size of the
// kink between them.
static blues_status_t check_kink(bl_run *run, double explained, double *error) {
    bl_system *system = &run->system;
    const size_t order = (size_t)system->mesh.order;
    const double *jet = system->iterate.joins + system->pin.edge * order;
    bool finite = false;
    BL_TRY(bl_system_evaluate(system, &system->iterate, false, &finite));
    const double kink =
        finite ? fabs(system->forcing.joins[system->pin.edge * order - 1]) : INFINITY;
    double size = order > 1 ? 0 : fabs(jet[0]);
    for (size_t j = 1; j < order; j++) {
        size = size / system->length + fabs(jet[j]);
    }
    const double miss = kink > 0 ? kink / size : 0;
    if (miss > explained) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the end conditions need no closure, and no solution was found that also has "
            "u(%g) = %g: derivative %zu would jump there by %.3g of its size; %s",
            system->pin.z, system->pin.value, order - 1, miss,
            run->tails[BL_LEFT].state != run->tails[BL_RIGHT].state
                ? "a front with no source joins these states at one speed only, so correct the "
                  "speed, which is the coefficient of u'; a front that a source holds needs you to drop the pin"
                : "pin where u is steep, give a guess, or drop the pin with "
                  "blues_solver_set_closure");
    }
    *error += miss;
    return BLUES_OK;
}

// The pin played no part in the solve.
static blues_status_t check_idle_pin(bl_run *run, double error) {
    const bl_pin *pin = &run->system.pin;
    blues_function_t *u = NULL;
    double value = 0;
    BL_TRY(bl_export(run, error, &u));
    const blues_status_t status = blues_function_eval(u, 0, 1, &pin->z, &value);
    blues_function_free(u);
    BL_TRY(status);
    if (fabs(value - pin->value) > run->solver->settings.tolerance * bl_scale(&run->system)) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the end conditions need no closure, and their solution has u(%g) = %.15g, not "
            "%.15g; drop the pin with blues_solver_set_closure",
            pin->z, value, pin->value);
    }
    return BLUES_OK;
}

blues_status_t bl_check_dropped_conditions(bl_run *run, double *error) {
    const bl_pin *pin = &run->system.pin;
    const double explained = fmax(2 * *error, run->solver->settings.tolerance / 2);
    BL_TRY(check_states(run, explained, error));
    if (!pin->surplus) {
        return BLUES_OK;
    }
    return pin->active ? check_kink(run, explained, error) : check_idle_pin(run, *error);
}
