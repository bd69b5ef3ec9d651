// Flow and heat in the boundary layer of a flat plate, for several Prandtl numbers: a system on a
// half-line. It prints the friction and the heat flux at the wall.
#include <blues/blues.h>
#include <stdio.h>

int main(void) {
    const char *text = "f''' + f*f''/2 = 0; f(0) = 0; f'(0) = 0; f'(inf) = 1\n"
                       "theta'' + Pr*f*theta'/2 = 0; theta(0) = 1; theta(inf) = 0";
    const double prandtl[] = {0.1, 0.3, 0.7, 1, 3, 7, 15};
    int failed = 0;

    puts("#   Pr          f''(0)      -theta'(0)");
    for (size_t i = 0; i < sizeof prandtl / sizeof *prandtl && !failed; i++) {
        blues_model_t *model = NULL;
        blues_solution_t *solution = NULL;
        double values[2];
        // BLUES_OK is 0, so the chain stops at the first failure.
        failed = blues_model_parse(text, "Pr", &prandtl[i], &model) ||
                 blues_model_solve(NULL, model, &solution) ||
                 blues_solution_value(solution, "f''(0)", &values[0]) ||
                 blues_solution_value(solution, "-theta'(0)", &values[1]);
        if (failed) {
            (void)fprintf(stderr, "%s\n", blues_error_message());
        } else {
            printf("%6.2f %15.12f %15.12f\n", prandtl[i], values[0], values[1]);
        }
        blues_solution_free(solution);
        blues_model_free(model);
    }
    return failed;
}
