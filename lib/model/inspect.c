// Asking a model for its names, values and domain.
#include "model/model.h"

#include "core/locale.h"
#include "function/format/format.h"
#include "model/text/scope.h"

#include <stdlib.h>
#include <string.h>

blues_status_t bl_model_find(const blues_model_t *model, bl_symbol_kind kind, const char *name,
                             const bl_symbol **out) {
    const bl_syntax *syntax = model->instance.syntax;
    // The text folds look-alikes, such as the micro sign and mu.
    bl_text text;
    char folded[BL_QUOTE_SIZE] = "";
    const blues_status_t status = bl_text_decode(name, "the name", &text);
    if (status == BLUES_OK) {
        bl_text_quote(&text, (bl_excerpt){0, text.length}, folded);
    }
    free(text.characters);
    BL_TRY(status);
    *out = bl_syntax_find(syntax, folded);
    if (*out != NULL && (*out)->kind == kind) {
        return BLUES_OK;
    }
    char list[BL_LIST_SIZE];
    return BL_FAIL(BLUES_ERROR_ARGUMENT, "'%s' is %s in the model, but %s is needed here; %s%s",
                   folded, bl_symbol_kind_text(*out != NULL ? (*out)->kind : BL_SYMBOL_UNDECLARED),
                   bl_symbol_kind_text(kind),
                   bl_syntax_count(syntax, kind) > 0 ? "name one of " : "the model has none",
                   bl_syntax_list(syntax, kind, list));
}

static blues_status_t symbol_kind(blues_name_kind_t kind, bl_symbol_kind *out) {
    static const bl_symbol_kind kinds[] = {[BLUES_NAME_VARIABLE] = BL_SYMBOL_VARIABLE,
                                           [BLUES_NAME_UNKNOWN] = BL_SYMBOL_UNKNOWN,
                                           [BLUES_NAME_CONSTANT] = BL_SYMBOL_CONSTANT,
                                           [BLUES_NAME_PARAMETER] = BL_SYMBOL_PARAMETER,
                                           [BLUES_NAME_GIVEN] = BL_SYMBOL_GIVEN};
    if (kind < BLUES_NAME_VARIABLE || kind > BLUES_NAME_GIVEN) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the kind %d is unknown; pass one of the BLUES_NAME_ constants", (int)kind);
    }
    *out = kinds[kind];
    return BLUES_OK;
}

blues_status_t blues_model_name_count(const blues_model_t *model, blues_name_kind_t kind,
                                      size_t *out) {
    BL_ENTER();
    BL_REQUIRE(model);
    BL_REQUIRE(out);
    bl_symbol_kind own = BL_SYMBOL_UNDECLARED;
    BL_TRY(symbol_kind(kind, &own));
    *out = model->instance.syntax->kinds[own].count;
    return BLUES_OK;
}

blues_status_t blues_model_name(const blues_model_t *model, blues_name_kind_t kind, size_t name,
                                size_t size, char *buffer, size_t *length) {
    BL_ENTER();
    bl_formula_clear(size, buffer, length);
    BL_REQUIRE(model);
    if (size > 0) {
        BL_REQUIRE(buffer);
    }
    const bl_syntax *syntax = model->instance.syntax;
    bl_symbol_kind own = BL_SYMBOL_UNDECLARED;
    BL_TRY(symbol_kind(kind, &own));
    if (name >= syntax->kinds[own].count) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "name %zu was asked for, but the model has %zu of that kind; count from 0",
                       name, syntax->kinds[own].count);
    }
    const char *text = bl_syntax_symbol(syntax, own, (int)name)->name;
    if (length != NULL) {
        *length = strlen(text);
    }
    return size == 0 || bl_format(buffer, size, "%s", text) >= 0 ? BLUES_OK : bl_out_of_memory();
}

blues_status_t blues_model_parameter(const blues_model_t *model, const char *name, double *out) {
    BL_ENTER();
    BL_REQUIRE(model);
    BL_REQUIRE(name);
    BL_REQUIRE(out);
    const bl_symbol *symbol = NULL;
    BL_TRY(bl_model_find(model, BL_SYMBOL_PARAMETER, name, &symbol));
    *out = model->instance.values[symbol->number];
    return BLUES_OK;
}

blues_status_t blues_model_order(const blues_model_t *model, const char *name, int *out) {
    BL_ENTER();
    BL_REQUIRE(model);
    BL_REQUIRE(name);
    BL_REQUIRE(out);
    const bl_symbol *symbol = NULL;
    BL_TRY(bl_model_find(model, BL_SYMBOL_UNKNOWN, name, &symbol));
    *out = model->orders[symbol->number];
    return BLUES_OK;
}

blues_status_t blues_model_domain(const blues_model_t *model, double *a, double *b) {
    BL_ENTER();
    BL_REQUIRE(model);
    BL_REQUIRE(a);
    BL_REQUIRE(b);
    *a = model->ends[BL_LEFT];
    *b = model->ends[BL_RIGHT];
    return BLUES_OK;
}
