// What the tests in Python ask of the libraries.
//   derive LANGUAGE WHAT ORDER MODEL [KERNEL]  prints a formula; language 0 is SymPy
//   derive iterate ORDER MODEL VALUE...        prints values such as u(1), by the numeric iteration
#include <blues/formula.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int whole(const char *text) {
    return (int)strtol(text, NULL, 10);
}

static blues_status_t make(const blues_model_t *model, const char *what, int order,
                           const char *kernel, blues_formula_t **out) {
    if (strcmp(what, "plain") == 0) {
        return blues_formula_by_scheme(model, BLUES_SCHEME_PLAIN, order, out);
    }
    if (strcmp(what, "kernel") == 0) {
        return blues_formula_kernel(model, out);
    }
    if (strcmp(what, "residual") == 0) {
        return blues_formula_residual(model, order, out);
    }
    if (strcmp(what, "residual_integral") == 0) {
        return blues_formula_residual_integral(model, order, out);
    }
    if (strcmp(what, "source") == 0) {
        return blues_formula_exact_source(model, out);
    }
    return strcmp(what, "defect") == 0 ? blues_formula_defect(model, kernel, out)
                                       : blues_model_formula(model, order, out);
}

static int print_formula(char **words) {
    static char text[1 << 22];
    const int language = whole(words[0]);
    blues_model_t *model = NULL;
    blues_formula_t *f = NULL;
    size_t length = 0;
    const int failed = blues_model_parse(words[3], NULL, NULL, &model) ||
                       make(model, words[1], whole(words[2]), words[4], &f) ||
                       (language == 0 ? blues_formula_sympy(f, sizeof text, text, &length)
                                      : blues_formula_format(f, (blues_language_t)language,
                                                             sizeof text, text, &length));
    printf("%s", text);
    blues_formula_free(f);
    blues_model_free(model);
    return failed || length >= sizeof text;
}

static int print_values(char **words) {
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    int failed = blues_model_parse(words[1], NULL, NULL, &model) ||
                 blues_model_iterate(NULL, model, whole(words[0]), &solution);
    for (words += 2; *words != NULL && !failed; words++) {
        double value = 0;
        failed = blues_solution_value(solution, *words, &value) != BLUES_OK;
        printf("%.17g\n", value);
    }
    blues_solution_free(solution);
    blues_model_free(model);
    return failed;
}

int main(int count, char **words) {
    const int failed = count < 5 || (strcmp(words[1], "iterate") == 0 ? print_values(words + 2)
                                                                      : print_formula(words + 1));
    (void)fputs(failed ? blues_error_message() : "", stderr);
    return failed;
}
