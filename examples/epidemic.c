// An epidemic with waning immunity, iterated about the endemic state that it settles on.
// It prints order 1 as LaTeX, and the infected share at three higher orders.
#include <blues/blues.h>
#include <stdio.h>

static const char text[] = "t in [0, inf]\n"
                           "S' = -0.5*S*I + 0.05*(1 - S - I)\n"
                           "I' = 0.5*S*I - 0.2*I\n"
                           "S(0) = 0.99; I(0) = 0.01";

static int infected(const blues_model_t *model, int order, blues_function_t **out) {
    blues_solution_t *solution = NULL;
    const int failed = blues_model_iterate(NULL, model, order, &solution) ||
                       blues_solution_function(solution, "I", out);
    blues_solution_free(solution);
    return failed;
}

int main(void) {
    enum { COUNT = 4 };
    const int orders[COUNT] = {1, 4, 16, 30};
    blues_model_t *model = NULL;
    blues_function_t *share[COUNT] = {NULL};
    char latex[1024] = "";

    int failed = blues_model_parse(text, NULL, NULL, &model) != BLUES_OK;
    for (int k = 0; k < COUNT && !failed; k++) {
        failed = infected(model, orders[k], &share[k]);
    }
    failed = failed || blues_function_format(share[0], BLUES_LANGUAGE_LATEX, NULL, 3, sizeof latex,
                                             latex, NULL);
    printf("# ");
    for (const char *c = latex; *c != '\0'; c++) {
        printf(*c == '\n' ? "%c# " : "%c", *c);
    }
    puts("   t         order 4        order 16        order 30");
    for (int day = 0; day <= 100 && !failed; day += 10) {
        const double t = day;
        printf("%6.1f", t);
        for (int k = 1; k < COUNT && !failed; k++) {
            double value = 0;
            failed = blues_function_eval(share[k], 0, 1, &t, &value) != BLUES_OK;
            printf(" %15.12f", value);
        }
        puts("");
    }
    if (failed) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
    }

    for (int k = 0; k < COUNT; k++) {
        blues_function_free(share[k]);
    }
    blues_model_free(model);
    return failed;
}
