// A cubic pulse, -u'' + u + u^3 = source: two BLUES approximations beside the true solution.
#include <blues/blues.h>
#include <stdio.h>

int main(void) {
    const double z[] = {-4, -2, -1, -0.5, 0, 0.25, 0.5, 1, 2, 4};
    enum { POINTS = sizeof z / sizeof *z };
    double values[3][POINTS];
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    blues_source_t *source = NULL;
    blues_function_t *u[3] = {NULL};

    // BLUES_OK is 0, so the chain stops at the first failure.
    int failed = blues_operator_parse("-u'' + u + u^3", NULL, NULL, &n) ||
                 blues_problem_on_line(n, 0, 0, &problem) || blues_source_corner(0.25, &source) ||
                 blues_approximate(problem, source, &u[0]) ||
                 blues_iterate(NULL, problem, source, 3, &u[1]) ||
                 blues_solve(NULL, problem, source, &u[2]);
    for (int j = 0; j < 3; j++) {
        failed = failed || blues_function_eval(u[j], 0, POINTS, z, values[j]);
    }
    if (failed) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
    } else {
        puts("#    z         order 0         order 3        solution");
        for (int i = 0; i < POINTS; i++) {
            printf("%6.2f %15.12f %15.12f %15.12f\n", z[i], values[0][i], values[1][i],
                   values[2][i]);
        }
    }

    for (int j = 0; j < 3; j++) {
        blues_function_free(u[j]);
    }
    blues_source_free(source);
    blues_problem_free(problem);
    blues_operator_free(n);
    return failed;
}
