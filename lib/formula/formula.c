// The public calls of libblues-formula.
#include "formula/print/print.h"
#include "formula/sheet/compose.h"
#include "function/format/format.h"

#include <blues/formula.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ORDER = 1000, LAST_FACTORED_ORDER = 1 };

// About three seconds, of which an order 1 may use a tenth before its coefficients are named.
static const double MOST_WORK = 1e8;
static const double MOST_WORK_UNNAMED = 1e7;

struct blues_formula {
    bl_block *memory;
    bl_sheet sheet;
};

typedef struct {
    bl_arena arena;
    bl_ring ring;
    bl_posed posed;
    blues_formula_t *formula;
} workshop;

static void work(workshop *w, const blues_model_t *model, const bl_request *request,
                 bool is_trial) {
    w->arena.work_left = is_trial ? MOST_WORK_UNNAMED : MOST_WORK;
    if (setjmp(w->arena.escape) == 0) {
        w->formula = bl_keep(&w->arena, 1, sizeof *w->formula);
        const bool needs_source =
            request->what != BL_DERIVE_KERNEL && request->what != BL_DERIVE_DEFECT;
        bl_pose(&w->posed, model, &w->ring, &w->arena, needs_source);
        const bl_derived derived = bl_derive(&w->posed, request);
        bl_compose(&w->posed, &derived, is_trial, &w->formula->sheet);
    }
}

static blues_status_t attempt(const blues_model_t *model, const bl_request *request, bool is_trial,
                              blues_formula_t **out) {
    workshop *w = calloc(1, sizeof *w);
    if (w == NULL) {
        return bl_out_of_memory();
    }
    work(w, model, request, is_trial);
    const blues_status_t status = w->arena.status;
    if (status == BLUES_OK) {
        w->formula->memory = w->arena.kept;
        *out = w->formula;
    }
    bl_posed_release(&w->posed);
    bl_ring_release(&w->ring);
    bl_blocks_free(w->arena.scratch);
    bl_blocks_free(status == BLUES_OK ? NULL : w->arena.kept);
    free(w);
    return status;
}

static blues_status_t derive(const blues_model_t *model, bl_request request,
                             blues_formula_t **out) {
    // The two libraries share the layout of a model, which any release may change.
    if (strcmp(blues_version(), BL_VERSION) != 0) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "libblues-formula is %s but libblues is %s; install the two together",
                       BL_VERSION, blues_version());
    }
    if (request.order < 0 || request.order > MOST_ORDER) {
        return BL_FAIL(request.order < 0 ? BLUES_ERROR_ARGUMENT : BLUES_ERROR_LIMIT,
                       "the order is %d; ask for one from 0 to the limit of %d", request.order,
                       MOST_ORDER);
    }
    if (request.order <= LAST_FACTORED_ORDER) {
        const bool can_name = request.order > 0 || request.what != BL_DERIVE_APPROXIMATION;
        const blues_status_t status = attempt(model, &request, can_name, out);
        if (status != BLUES_ERROR_LIMIT || !can_name) {
            return status;
        }
    }
    request.is_named = true;
    return attempt(model, &request, false, out);
}

blues_status_t blues_model_formula(const blues_model_t *model, int order, blues_formula_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    return derive(model, (bl_request){.what = BL_DERIVE_APPROXIMATION, .order = order}, out);
}

blues_status_t blues_formula_by_scheme(const blues_model_t *model, blues_scheme_t scheme, int order,
                                       blues_formula_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    if (scheme < BLUES_SCHEME_AUTOMATIC || scheme > BLUES_SCHEME_TWO_SIDED) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the scheme %d is unknown; pass one of the BLUES_SCHEME_ constants",
                       (int)scheme);
    }
    return derive(model,
                  (bl_request){.what = BL_DERIVE_APPROXIMATION, .order = order, .scheme = scheme},
                  out);
}

blues_status_t blues_formula_kernel(const blues_model_t *model, blues_formula_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    return derive(model, (bl_request){.what = BL_DERIVE_KERNEL}, out);
}

blues_status_t blues_formula_residual(const blues_model_t *model, int order,
                                      blues_formula_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    return derive(model, (bl_request){.what = BL_DERIVE_RESIDUAL, .order = order}, out);
}

blues_status_t blues_formula_residual_integral(const blues_model_t *model, int order,
                                               blues_formula_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    return derive(model, (bl_request){.what = BL_DERIVE_RESIDUAL_INTEGRAL, .order = order}, out);
}

blues_status_t blues_formula_exact_source(const blues_model_t *model, blues_formula_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    return derive(model, (bl_request){.what = BL_DERIVE_EXACT_SOURCE}, out);
}

blues_status_t blues_formula_defect(const blues_model_t *model, const char *kernel,
                                    blues_formula_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    const bool is_given = kernel != NULL && kernel[0] != '\0';
    return derive(model, (bl_request){.what = BL_DERIVE_DEFECT, .kernel = is_given ? kernel : NULL},
                  out);
}

void blues_formula_free(blues_formula_t *formula) {
    bl_blocks_free(formula != NULL ? formula->memory : NULL);
}

typedef void printing(bl_writer *writer, const bl_sheet *sheet);

static blues_status_t print(const blues_formula_t *formula, printing *write, size_t size,
                            char *buffer, size_t *length) {
    static const bl_notation none = {.typeset = false};
    bl_writer writer;
    BL_TRY(bl_writer_open(size, buffer, &writer));
    writer.notation = &none;
    write(&writer, &formula->sheet);
    return bl_writer_close(&writer, length);
}

blues_status_t blues_formula_format(const blues_formula_t *formula, blues_language_t language,
                                    size_t size, char *buffer, size_t *length) {
    BL_ENTER();
    static printing *const printers[] = {[BLUES_LANGUAGE_LATEX] = bl_print_latex,
                                         [BLUES_LANGUAGE_C] = bl_print_c,
                                         [BLUES_LANGUAGE_FORTRAN] = bl_print_fortran,
                                         [BLUES_LANGUAGE_PYTHON] = bl_print_python,
                                         [BLUES_LANGUAGE_MATHEMATICA] = bl_print_mathematica};
    bl_formula_clear(size, buffer, length);
    BL_REQUIRE(formula);
    BL_TRY(bl_require_language(language));
    return print(formula, printers[language], size, buffer, length);
}

blues_status_t blues_formula_sympy(const blues_formula_t *formula, size_t size, char *buffer,
                                   size_t *length) {
    BL_ENTER();
    bl_formula_clear(size, buffer, length);
    BL_REQUIRE(formula);
    return print(formula, bl_print_sympy, size, buffer, length);
}

static void print_warning(bl_writer *writer, const bl_sheet *sheet) {
    bl_put(writer, sheet->warning);
}

blues_status_t blues_formula_warning(const blues_formula_t *formula, size_t size, char *buffer,
                                     size_t *length) {
    BL_ENTER();
    bl_formula_clear(size, buffer, length);
    BL_REQUIRE(formula);
    return print(formula, print_warning, size, buffer, length);
}
