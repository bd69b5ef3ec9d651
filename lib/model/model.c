// Making models, and models that differ from others in a value or a given function.
#include "model/model.h"

#include "model/bind/domain.h"
#include "source/source.h"

#include <stdlib.h>

static blues_status_t set_parameters(blues_model_t *model, const bl_parameters *parameters) {
    for (size_t i = 0; i < parameters->count; i++) {
        char name[BL_QUOTE_SIZE];
        const bl_symbol *symbol = NULL;
        bl_text_quote(&parameters->text, parameters->names[i], name);
        BL_TRY(bl_model_find(model, BL_SYMBOL_PARAMETER, name, &symbol));
        model->instance.values[symbol->number] = parameters->values[i];
    }
    return BLUES_OK;
}

static blues_status_t check(blues_model_t *model) {
    bl_folded *f = bl_allocate(1, sizeof *f);
    if (f == NULL) {
        return bl_out_of_memory();
    }
    const blues_status_t status = bl_fold(&model->instance, BL_NO_PARAMETER, f);
    atomic_init(&model->spare_fold, f);
    BL_TRY(status);
    model->instance.spare_fold = &model->spare_fold;
    for (int c = 0; c < f->unknowns; c++) {
        model->orders[c] = f->orders[c];
    }
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        model->ends[side] = bl_end_moves(f, (bl_side)side) ? NAN : f->span[side];
    }
    model->has_open_end = f->has_open_end;
    return BLUES_OK;
}

static blues_status_t start(blues_model_t **model) {
    *model = bl_allocate(1, sizeof **model);
    if (*model == NULL) {
        return bl_out_of_memory();
    }
    **model = (blues_model_t){.references = 1};
    return BLUES_OK;
}

static blues_status_t start_from(const blues_model_t *original, blues_model_t **model) {
    BL_TRY(start(model));
    return bl_instance_copy(&original->instance, &(*model)->instance);
}

// Hands over `model` if all is well with it, and frees it otherwise.
static blues_status_t finish(blues_status_t status, blues_model_t *model, blues_model_t **out) {
    status = status == BLUES_OK ? check(model) : status;
    if (status == BLUES_OK) {
        *out = model;
    } else {
        blues_model_free(model);
    }
    return status;
}

static blues_status_t fill(const bl_syntax *syntax, const bl_callbacks *callbacks,
                           const bl_parameters *parameters, blues_model_t **model) {
    BL_TRY(start(model));
    BL_TRY(bl_instance_start(syntax, callbacks, &(*model)->instance));
    BL_TRY(set_parameters(*model, parameters));
    return bl_fold_parameters(&(*model)->instance);
}

static blues_status_t parse(const bl_callbacks *callbacks, const char *arguments, const char *text,
                            const char *names, const double *values, blues_model_t **out) {
    bl_parameters parameters;
    bl_syntax *syntax = NULL;
    blues_model_t *model = NULL;
    blues_status_t status = bl_parameters_read(names, values, true, &parameters);
    status = status == BLUES_OK ? bl_syntax_read(text, &parameters, arguments, &syntax) : status;
    status = status == BLUES_OK ? fill(syntax, callbacks, &parameters, &model) : status;
    bl_syntax_free(syntax);
    bl_parameters_release(&parameters);
    return finish(status, model, out);
}

blues_status_t blues_model_parse(const char *text, const char *names, const double *values,
                                 blues_model_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(text);
    return parse(NULL, NULL, text, names, values, out);
}

blues_status_t blues_model_from_vtable(const blues_system_vtable_t *vtable, const char *arguments,
                                       const char *text, const char *names, const double *values,
                                       blues_model_t **out) {
    BL_ENTER();
    if (out != NULL) {
        *out = NULL;
    }
    BL_REQUIRE(vtable);
    bl_callbacks *callbacks = NULL;
    BL_TRY(bl_callbacks_create(vtable, &callbacks));
    const char *missing = out == NULL ? "out" : text == NULL ? "text" : "arguments";
    const blues_status_t status =
        out != NULL && text != NULL && arguments != NULL
            ? parse(callbacks, arguments, text, names, values, out)
            : BL_FAIL(BLUES_ERROR_ARGUMENT, "%s: '%s' is NULL; pass a valid pointer", __func__,
                      missing);
    bl_callbacks_free(callbacks);
    return status;
}

blues_status_t blues_model_with_parameters(const blues_model_t *model, const char *names,
                                           const double *values, blues_model_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    bl_parameters parameters;
    blues_model_t *changed = NULL;
    blues_status_t status = bl_parameters_read(names, values, true, &parameters);
    status = status == BLUES_OK ? start_from(model, &changed) : status;
    status = status == BLUES_OK ? set_parameters(changed, &parameters) : status;
    bl_parameters_release(&parameters);
    return finish(status, changed, out);
}

static blues_status_t with_given(const blues_model_t *model, const char *name,
                                 const blues_function_t *f, const blues_source_t *source,
                                 blues_model_t **out) {
    const bl_symbol *symbol = NULL;
    blues_model_t *changed = NULL;
    BL_TRY(bl_model_find(model, BL_SYMBOL_GIVEN, name, &symbol));
    const blues_status_t status = start_from(model, &changed);
    if (status == BLUES_OK) {
        bl_given *given = &changed->instance.givens[symbol->number];
        blues_function_free(given->function);
        blues_source_free(given->source);
        *given = (bl_given){bl_retain(f), bl_retain(source)};
    }
    return finish(status, changed, out);
}

blues_status_t blues_model_with_function(const blues_model_t *model, const char *name,
                                         const blues_function_t *f, blues_model_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    BL_REQUIRE(name);
    BL_REQUIRE(f);
    return with_given(model, name, f, NULL, out);
}

blues_status_t blues_model_with_source(const blues_model_t *model, const char *name,
                                       const blues_source_t *source, blues_model_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    BL_REQUIRE(name);
    blues_source_t *zero = NULL;
    if (source == NULL) {
        BL_TRY(bl_source_create(NULL, 0, NULL, &zero));
        source = zero;
    }
    const blues_status_t status = with_given(model, name, source->density, source, out);
    blues_source_free(zero);
    return status;
}

void blues_model_free(blues_model_t *model) {
    if (model != NULL && bl_release(model)) {
        bl_folded *spare = model->spare_fold;
        if (spare != NULL) {
            bl_folded_release(spare);
            free(spare);
        }
        bl_plan_free(model->plan);
        bl_instance_release(&model->instance);
        free(model);
    }
}
