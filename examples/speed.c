// The speed c of a bistable front, which the solver finds with its shape, for several thresholds a.
#include <blues/blues.h>
#include <stdio.h>

int main(void) {
    const char *text = "find c; u'' + c*u' + u*(1 - u)*(u - a) = 0\n"
                       "u(-inf) = 1; u(inf) = 0; u(0) = 1/2";
    const double thresholds[] = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8};
    int failed = 0;

    puts("#    a               c            u(1)");
    for (size_t i = 0; i < sizeof thresholds / sizeof *thresholds && !failed; i++) {
        blues_model_t *model = NULL;
        blues_solution_t *solution = NULL;
        double values[2];
        // BLUES_OK is 0, so the chain stops at the first failure.
        failed = blues_model_parse(text, "a", &thresholds[i], &model) ||
                 blues_model_solve(NULL, model, &solution) ||
                 blues_solution_value(solution, "c", &values[0]) ||
                 blues_solution_value(solution, "u(1)", &values[1]);
        if (failed) {
            (void)fprintf(stderr, "%s\n", blues_error_message());
        } else {
            printf("%6.2f %15.12f %15.12f\n", thresholds[i], values[0], values[1]);
        }
        blues_solution_free(solution);
        blues_model_free(model);
    }
    return failed;
}
