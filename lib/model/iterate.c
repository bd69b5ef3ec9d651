// Iterating a model: one equation on the line by the paper's schemes, and any other as a system.
#include "model/iterate.h"

#include "method/iteration/iteration.h"
#include "model/iterate/scheme.h"
#include "model/solution.h"

// Leaves `*out` NULL unless the model is one equation on the line that a problem can state.
static blues_status_t find_scalar(const blues_model_t *model, const bl_handles **out) {
    const bl_plan *plan = NULL;
    if (bl_syntax_count(model->instance.syntax, BL_SYMBOL_UNKNOWN) == 1 &&
        isinf(model->ends[BL_LEFT]) && isinf(model->ends[BL_RIGHT])) {
        BL_TRY(bl_model_plan(model, &plan));
    }
    *out = plan != NULL && plan->scalar.problem != NULL ? &plan->scalar : NULL;
    return BLUES_OK;
}

blues_status_t bl_model_rest_state(const blues_model_t *model, bl_side side, double *state) {
    const bl_handles *scalar = NULL;
    BL_TRY(find_scalar(model, &scalar));
    if (scalar == NULL) {
        return bl_ode_state(&model->instance, state);
    }
    *state = scalar->problem->ends[side].state;
    return BLUES_OK;
}

static blues_status_t iterate_scalar(const blues_model_t *model, const bl_handles *scalar,
                                     int order, bl_monitor *monitor) {
    bl_settings settings = monitor->solver->settings;
    if (scalar->has_pin) {
        settings.closure = BLUES_CLOSURE_PIN;
        settings.pin_z = scalar->pin.z;
        settings.pin_value = scalar->pin.value;
    } else if (model->instance.syntax->closure != BLUES_CLOSURE_NONE) {
        settings.closure = model->instance.syntax->closure;
    }
    return bl_iterate(monitor->has_reader ? monitor->solver : NULL, &settings, scalar->problem,
                      scalar->source, order, monitor->u);
}

static blues_status_t iterate(const blues_model_t *model, int order, bl_monitor *monitor) {
    const bl_handles *scalar = NULL;
    BL_TRY(bl_monitor_begin(monitor, order));
    BL_TRY(bl_require_order(order));
    BL_TRY(find_scalar(model, &scalar));
    if (scalar != NULL) {
        return iterate_scalar(model, scalar, order, monitor);
    }
    const bl_settings *settings = &monitor->solver->settings;
    if (settings->closure == BLUES_CLOSURE_PIN) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the solver has a pin at %g, which only a front of one equation takes; drop "
                       "it with blues_solver_set_closure",
                       settings->pin_z);
    }
    BL_TRY(bl_iterate_system(&model->instance, order, monitor));
    bl_monitor_accept(monitor);
    return BLUES_OK;
}

blues_status_t blues_model_iterate(blues_solver_t *solver, const blues_model_t *model, int order,
                                   blues_solution_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    bl_monitor monitor = {.solver = solver != NULL ? solver : &defaults,
                          .has_reader = solver != NULL};
    blues_status_t status = iterate(model, order, &monitor);
    if (status == BLUES_OK) {
        status = bl_solution_create(&model->instance, &(bl_values){monitor.u, NULL}, out);
    }
    bl_monitor_clear(&monitor);
    bl_solver_clear(&defaults);
    return status;
}
