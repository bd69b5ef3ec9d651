// A libFuzzer target for models. An input is a model, then optionally '?' and an expression to ask
// of it. The model is read, bound and evaluated, but not solved: its guesses stand for a solution.
#include "parser.h"

#include "model/solution.h"
#include "promises.h"

const char seed_folder[] = "model_seeds";

static void evaluate(const bl_bvp *bvp) {
    static double jet[BL_MAX_VARIABLES];
    static double values[BL_MAX_VARIABLES];
    static double slopes[BL_MAX_COMPONENTS * BL_MAX_VARIABLES];
    const double a = bvp->ends[0];
    const double b = bvp->ends[1];
    for (size_t v = 0; v < BL_MAX_VARIABLES; v++) {
        jet[v] = 0.25 * (double)(v % 13) - 1;
    }
    require(a < b, "the domain has a width");
    const bl_equations *equations = &bvp->equations;
    require(equations->eval(equations->context, 1, &a, jet, values, slopes) == BLUES_OK,
            "equations evaluate");
    for (size_t i = 0; i < bvp->conditions.count; i++) {
        require(bvp->conditions.places[i] >= a && bvp->conditions.places[i] <= b,
                "conditions are inside");
        require(bvp->conditions.eval(bvp->conditions.context, i, jet, values, slopes) == BLUES_OK,
                "conditions evaluate");
    }
    for (size_t i = 0; i < bvp->impulses.count; i++) {
        const double *z = bvp->impulses.places;
        require(z[i] > (i > 0 ? z[i - 1] : a) && z[i] < b, "impulses increase, inside");
        require(bvp->impulses.eval(bvp->impulses.context, i, jet, values) == BLUES_OK,
                "impulses evaluate");
    }
}

static void ask(const bl_binding *binding, const char *question) {
    const bl_bvp *bvp = &binding->bvp;
    blues_function_t *functions[BL_MAX_COMPONENTS];
    double constants[BL_MAX_STATE];
    blues_function_t *fallback = NULL;
    require(bl_function_constant(bl_dd_of(1), bvp->ends[0], bvp->ends[1], &fallback) == BLUES_OK,
            "a constant is a function");
    for (int c = 0; c < bvp->layout.components; c++) {
        blues_function_t *guess = binding->guessed.functions[c];
        const bool covers = guess != NULL && guess->edges[0] == bvp->ends[0] &&
                            guess->edges[guess->piece_count] == bvp->ends[1];
        functions[c] = covers ? guess : fallback;
    }
    for (int k = 0; k < bvp->layout.constants; k++) {
        constants[k] =
            isnan(binding->guessed.constants[k]) ? 1 : 1.25 * binding->guessed.constants[k];
    }
    blues_solution_t *solution = NULL;
    blues_status_t status =
        bl_solution_from_binding(binding, &(bl_values){functions, constants}, &solution);
    if (succeeded(status, solution)) {
        double value = NAN;
        status = blues_solution_value(solution, question, &value);
        succeeded(status, isfinite(value) ? &value : NULL);
    }
    blues_solution_free(solution);
    blues_function_free(fallback);
}

// Takes over `model`, and gives every given function a source with a point mass.
static blues_model_t *supplied(blues_model_t *model) {
    blues_source_t *source = NULL;
    require(blues_source_delta(&source) == BLUES_OK, "a delta is a source");
    for (int i = 0; model && i < bl_syntax_count(model->instance.syntax, BL_SYMBOL_GIVEN); i++) {
        blues_model_t *next = NULL;
        const char *name = bl_syntax_symbol(model->instance.syntax, BL_SYMBOL_GIVEN, i)->name;
        const blues_status_t status = blues_model_with_source(model, name, source, &next);
        succeeded(status, next);
        blues_model_free(model);
        model = next;
    }
    blues_source_free(source);
    return model;
}

static void read_model(const char *text, const char *question) {
    blues_model_t *model = NULL;
    blues_status_t status = blues_model_parse(text, "p", (double[]){1.5}, &model);
    model = succeeded(status, model) ? supplied(model) : NULL;
    if (model == NULL) {
        return;
    }
    const bl_plan *plan = NULL;
    status = bl_model_plan(model, &plan);
    succeeded(status, plan);
    bl_binding *binding = NULL;
    status = bl_bind(&model->instance, strlen(text) % 2 == 0 ? BL_NO_PARAMETER : 0, &binding);
    if (succeeded(status, binding)) {
        evaluate(&binding->bvp);
        ask(binding, question);
    }
    bl_binding_free(binding);
    blues_model_free(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1);
    if (text != NULL) {
        memcpy(text, data, size);
        char *question = strchr(text, '?');
        if (question != NULL) {
            *question++ = '\0';
        }
        read_model(text, question != NULL ? question : "p");
    }
    free(text);
    return 0;
}
