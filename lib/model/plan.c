// Choosing how a model is solved, and handing out its problem and source.
#include "model/model.h"

#include "problem/closure.h"
#include "source/source.h"

#include <stdlib.h>

void bl_plan_free(bl_plan *plan) {
    if (plan != NULL) {
        bl_handles_release(&plan->scalar);
        bl_binding_free(plan->binding);
        free(plan);
    }
}

// The handles keep a needless factor. And sampling keeps a source's mass, but an end with no rates
// may feel its tail much farther out.
static blues_status_t bind_if_better(const bl_instance *instance, bl_plan *plan) {
    const blues_source_t *source = plan->scalar.source;
    bool is_enough = source == NULL || source->density->form == BLUES_FORM_CLOSED;
    BL_TRY(is_enough ? BLUES_OK : bl_problem_has_rates(plan->scalar.problem, &is_enough));
    const bool is_needed = instance->syntax->closure == BLUES_CLOSURE_TAIL;
    return is_enough && (is_needed || !plan->scalar.has_factor)
               ? BLUES_OK
               : bl_bind(instance, BL_NO_PARAMETER, &plan->binding);
}

static blues_status_t make_plan(const bl_instance *instance, bl_plan *plan) {
    const blues_status_t status = bl_handles_create(instance, &plan->scalar);
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY) {
        return status == BLUES_OK ? bind_if_better(instance, plan) : status;
    }
    bl_handles_release(&plan->scalar);
    plan->scalar = (bl_handles){0};
    return bl_bind(instance, BL_NO_PARAMETER, &plan->binding);
}

blues_status_t bl_model_plan(const blues_model_t *model, const bl_plan **out) {
    union {
        const blues_model_t *shared;
        blues_model_t *own;
    } handle = {model};
    bl_plan *known = atomic_load(&handle.own->plan);
    if (known == NULL) {
        bl_plan *plan = calloc(1, sizeof *plan);
        const blues_status_t status = plan ? make_plan(&model->instance, plan) : bl_out_of_memory();
        // Another thread may have been quicker.
        if (status == BLUES_OK && atomic_compare_exchange_strong(&handle.own->plan, &known, plan)) {
            known = plan;
        } else {
            bl_plan_free(plan);
            BL_TRY(status);
        }
    }
    *out = known;
    return BLUES_OK;
}

static blues_status_t find_handles(const blues_model_t *model, const bl_handles **out) {
    const bl_plan *plan = NULL;
    BL_TRY(bl_model_plan(model, &plan));
    *out = &plan->scalar;
    if (plan->scalar.problem != NULL) {
        return BLUES_OK;
    }
    // Once more, for the reason.
    bl_handles attempt;
    const blues_status_t status = bl_handles_create(&model->instance, &attempt);
    bl_handles_release(&attempt);
    return status == BLUES_ERROR_MEMORY
               ? status
               : BL_FAIL(
                     BLUES_ERROR_UNSUPPORTED,
                     "a problem and a source cannot state this model, so use blues_model_solve: "
                     "%s",
                     blues_error_message());
}

blues_status_t blues_model_problem(const blues_model_t *model, blues_problem_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    const bl_handles *scalar = NULL;
    BL_TRY(find_handles(model, &scalar));
    *out = bl_retain(scalar->problem);
    return BLUES_OK;
}

blues_status_t blues_model_source(const blues_model_t *model, blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    const bl_handles *scalar = NULL;
    BL_TRY(find_handles(model, &scalar));
    *out = bl_retain(scalar->source);
    return BLUES_OK;
}
