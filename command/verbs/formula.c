#include "verbs/job.h"

#include <blues/formula.h>
#include <stdlib.h>
#include <string.h>

// The texts of a formula: one for each of the library's languages, and two more.
enum { SYMPY = BLUES_LANGUAGE_MATHEMATICA + 1, WARNING };

static blues_status_t format(const blues_formula_t *formula, size_t kind, size_t size, char *buffer,
                             size_t *length) {
    switch (kind) {
    case SYMPY:
        return blues_formula_sympy(formula, size, buffer, length);
    case WARNING:
        return blues_formula_warning(formula, size, buffer, length);
    default:
        return blues_formula_format(formula, (blues_language_t)kind, size, buffer, length);
    }
}

static outcome print(const job *j, const blues_formula_t *formula, size_t kind) {
    size_t length = 0;
    TRY(check(format(formula, kind, 0, NULL, &length)));
    char *text = malloc(length + 1);
    if (text == NULL) {
        return OUT_OF_MEMORY();
    }
    const outcome result = check(format(formula, kind, length + 1, text, NULL));
    if (result == DONE && length > 0) {
        text[length - (text[length - 1] == '\n')] = '\0';
        if (kind == WARNING) {
            note("%s", text);
        } else {
            (void)fprintf(j->out, "%s\n", text);
        }
    }
    free(text);
    return result;
}

outcome run_formula(job *j) {
    // In the order of blues_language_t.
    static const char *const languages[] = {"latex",       "c",     "fortran", "python",
                                            "mathematica", "sympy", NULL};
    int order = 0;
    blues_scheme_t scheme = BLUES_SCHEME_AUTOMATIC;
    size_t language = 0;
    blues_formula_t *formula = NULL;
    TRY(job_order(j, &order, &scheme));
    TRY(option_choice(j->options, OPTION_LANGUAGE, languages, &language));
    TRY(check_on(blues_formula_by_scheme(j->model, scheme, order, &formula), j->from));
    outcome result = print(j, formula, BLUES_LANGUAGE_LATEX + language);
    if (result == DONE) {
        result = print(j, formula, WARNING);
    }
    blues_formula_free(formula);
    return result;
}
