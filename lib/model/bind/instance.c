#include "model/bind/instance.h"

#include "core/vtable.h"

#include <stdlib.h>
#include <string.h>

// Takes over a hold on `memo`.
static blues_status_t start(const bl_syntax *syntax, const bl_callbacks *callbacks, bl_memo *memo,
                            bl_instance *out) {
    const size_t parameters = syntax->kinds[BL_SYMBOL_PARAMETER].count;
    *out = (bl_instance){.syntax = bl_retain(syntax),
                         .values = bl_allocate(parameters + 1, sizeof *out->values),
                         .givens =
                             calloc(syntax->kinds[BL_SYMBOL_GIVEN].count + 1, sizeof *out->givens),
                         .callbacks = bl_retain(callbacks),
                         .memo = memo};
    if (out->values == NULL || out->givens == NULL || memo == NULL) {
        return bl_out_of_memory();
    }
    for (size_t i = 0; i < parameters; i++) {
        out->values[i] = NAN;
    }
    return BLUES_OK;
}

blues_status_t bl_instance_start(const bl_syntax *syntax, const bl_callbacks *callbacks,
                                 bl_instance *out) {
    return start(syntax, callbacks, bl_memo_create(), out);
}

blues_status_t bl_instance_copy(const bl_instance *from, bl_instance *out) {
    BL_TRY(start(from->syntax, from->callbacks, bl_retain(from->memo), out));
    memcpy(out->values, from->values,
           from->syntax->kinds[BL_SYMBOL_PARAMETER].count * sizeof *out->values);
    for (int i = 0; i < bl_syntax_count(from->syntax, BL_SYMBOL_GIVEN); i++) {
        out->givens[i] =
            (bl_given){bl_retain(from->givens[i].function), bl_retain(from->givens[i].source)};
    }
    return BLUES_OK;
}

void bl_instance_release(bl_instance *instance) {
    for (int i = 0; instance->givens && i < bl_syntax_count(instance->syntax, BL_SYMBOL_GIVEN);
         i++) {
        blues_function_free(instance->givens[i].function);
        blues_source_free(instance->givens[i].source);
    }
    free(instance->values);
    free(instance->givens);
    bl_syntax_free(instance->syntax);
    bl_callbacks_free(instance->callbacks);
    bl_memo_free(instance->memo);
}

blues_status_t bl_instance_require_givens(const bl_instance *instance) {
    for (int i = 0; i < bl_syntax_count(instance->syntax, BL_SYMBOL_GIVEN); i++) {
        if (instance->givens[i].function == NULL) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the given function '%s' is missing; supply it with "
                           "blues_model_with_function or blues_model_with_source",
                           bl_syntax_symbol(instance->syntax, BL_SYMBOL_GIVEN, i)->name);
        }
    }
    return BLUES_OK;
}

static void destroy_context(const blues_system_vtable_t *vtable) {
    if (vtable->destroy != NULL) {
        BL_AS_HOST(vtable->destroy(vtable->context));
    }
}

blues_status_t bl_callbacks_create(const blues_system_vtable_t *vtable, bl_callbacks **out) {
    blues_system_vtable_t copy;
    BL_TRY(bl_vtable_copy(vtable, "blues_system_vtable_t", sizeof copy, &copy));
    bl_callbacks *callbacks = bl_allocate(1, sizeof *callbacks);
    if (callbacks == NULL) {
        destroy_context(&copy);
        return bl_out_of_memory();
    }
    *callbacks = (bl_callbacks){.references = 1, .vtable = copy};
    const blues_status_t status =
        copy.eval == NULL
            ? BL_FAIL(BLUES_ERROR_ARGUMENT, "the vtable's eval is NULL; set it to a function")
            : bl_vtable_breakpoints(copy.breakpoint_count, copy.breakpoints,
                                    &callbacks->breakpoints);
    if (status == BLUES_OK) {
        *out = callbacks;
    } else {
        bl_callbacks_free(callbacks);
    }
    return status;
}

void bl_callbacks_free(bl_callbacks *callbacks) {
    if (bl_release(callbacks)) {
        destroy_context(&callbacks->vtable);
        free(callbacks->breakpoints.items);
        free(callbacks);
    }
}
