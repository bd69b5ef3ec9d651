// The period T and the amplitude of Van der Pol's limit cycle. The guess steers away from x = 0.
#include <blues/blues.h>
#include <stdio.h>

int main(void) {
    const char *text = "find T; t in [0, T]; x'' - mu*(1 - x^2)*x' + x = 0\n"
                       "x(0) = x(T); x'(0) = 0; x'(T) = 0\n"
                       "guess T = 6; guess x = 2*cos(2*pi*t/T)";
    const double damping[] = {0.25, 0.5, 0.75, 1, 1.25, 1.5, 2};
    int failed = 0;

    puts("#   mu               T            x(0)");
    for (size_t i = 0; i < sizeof damping / sizeof *damping && !failed; i++) {
        blues_model_t *model = NULL;
        blues_solution_t *solution = NULL;
        double values[2];
        // BLUES_OK is 0, so the chain stops at the first failure.
        failed = blues_model_parse(text, "mu", &damping[i], &model) ||
                 blues_model_solve(NULL, model, &solution) ||
                 blues_solution_value(solution, "T", &values[0]) ||
                 blues_solution_value(solution, "x(0)", &values[1]);
        if (failed) {
            (void)fprintf(stderr, "%s\n", blues_error_message());
        } else {
            printf("%6.2f %15.12f %15.12f\n", damping[i], values[0], values[1]);
        }
        blues_solution_free(solution);
        blues_model_free(model);
    }
    return failed;
}
