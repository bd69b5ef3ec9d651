// The paper's front in symbols: order 0 and the integral of its residual in LaTeX, and order 1 in
// Python.
#include <blues/formula.h>
#include <stdio.h>
#include <stdlib.h>

static const char FRONT[] = "k = 0.5; K = 0.2\n"
                            "k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u'' = exp(-abs(z)/K)/(2*K)\n"
                            "u(-inf) = 1; u(inf) = 0";

static int print(const blues_formula_t *formula, blues_language_t language) {
    size_t length = 0;
    if (blues_formula_format(formula, language, 0, NULL, &length)) {
        return 1;
    }
    char *text = malloc(length + 1);
    const int failed =
        text == NULL || blues_formula_format(formula, language, length + 1, text, NULL);
    if (!failed) {
        puts(text);
    }
    free(text);
    return failed;
}

int main(void) {
    blues_model_t *model = NULL;
    blues_formula_t *formulas[3] = {NULL};

    // BLUES_OK is 0, so the chain stops at the first failure.
    const int failed =
        blues_model_parse(FRONT, NULL, NULL, &model) ||
        blues_model_formula(model, 0, &formulas[0]) ||
        blues_formula_residual_integral(model, 0, &formulas[1]) ||
        blues_model_formula(model, 1, &formulas[2]) || print(formulas[0], BLUES_LANGUAGE_LATEX) ||
        print(formulas[1], BLUES_LANGUAGE_LATEX) || print(formulas[2], BLUES_LANGUAGE_PYTHON);
    if (failed) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
    }

    for (int i = 0; i < 3; i++) {
        blues_formula_free(formulas[i]);
    }
    blues_model_free(model);
    return failed;
}
