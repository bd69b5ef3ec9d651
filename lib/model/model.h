// The model handle.
#ifndef BL_MODEL_MODEL_H
#define BL_MODEL_MODEL_H

#include "model/bind/binding.h"
#include "model/bind/scalar.h"

// How a model is solved: through its problem and source if `binding` is NULL. It may have both.
typedef struct {
    bl_handles scalar;
    bl_binding *binding;
} bl_plan;

struct blues_model {
    bl_references references;
    bl_instance instance;
    int orders[BL_MAX_COMPONENTS];
    // NAN for an end that is sought.
    double ends[2];
    // As in a bl_folded.
    bool has_open_end;
    // What checking the model folded, until a plan takes it.
    _Atomic(bl_folded *) spare_fold;
    // Sampling a source or a guess can take longer than solving, and a model may never be solved.
    // So the first call that needs this makes it; it is set once, and then as immutable as the
    // rest.
    _Atomic(bl_plan *) plan;
};

// The model keeps the plan.
blues_status_t bl_model_plan(const blues_model_t *model, const bl_plan **out);
void bl_plan_free(bl_plan *plan);

// The symbol of this kind and name. Fails with BLUES_ERROR_ARGUMENT, listing those that there are.
blues_status_t bl_model_find(const blues_model_t *model, bl_symbol_kind kind, const char *name,
                             const bl_symbol **out);

#endif
