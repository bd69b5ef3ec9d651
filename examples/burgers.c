// A viscous Burgers front driven by a source that moves at speed c:
// (u - c) u' - nu u'' = source, from u = 1 to u = 0. It shows how to choose L yourself.
#include <blues/blues.h>
#include <stdio.h>

// Integrating the equation shows that these end states need a source of mass c - 1/2.
static const double parameters[] = {1.5, 0.5};

static int make_problem(blues_problem_t **out) {
    blues_operator_t *n = NULL;
    blues_operator_t *linear = NULL;
    blues_kernel_t *kernel = NULL;
    blues_problem_t *front = NULL;
    // L is N with u frozen at its mean, so that B * source has the right end states.
    const int failed = blues_operator_parse("(u - c)*u' - nu*u''", "c nu", parameters, &n) ||
                       blues_operator_parse("(1/2 - c)*u' - nu*u''", "c nu", parameters, &linear) ||
                       blues_kernel_green(linear, &kernel) ||
                       blues_problem_on_line(n, 1, 0, &front) ||
                       blues_problem_with_kernel(front, kernel, out);
    // A handle keeps what it needs alive.
    blues_problem_free(front);
    blues_kernel_free(kernel);
    blues_operator_free(linear);
    blues_operator_free(n);
    return failed;
}

int main(void) {
    const double z[] = {-2, -1, -0.5, 0, 0.5, 1, 2, 4};
    enum { POINTS = sizeof z / sizeof *z };
    double approximate[POINTS];
    double solved[POINTS];
    blues_problem_t *problem = NULL;
    blues_source_t *source = NULL;
    blues_function_t *u0 = NULL;
    blues_function_t *u = NULL;

    const int failed = make_problem(&problem) || blues_source_gaussian(0.3, &source) ||
                       blues_approximate(problem, source, &u0) ||
                       blues_solve(NULL, problem, source, &u) ||
                       blues_function_eval(u0, 0, POINTS, z, approximate) ||
                       blues_function_eval(u, 0, POINTS, z, solved);
    if (failed) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
    } else {
        puts("#    z         order 0        solution");
        for (int i = 0; i < POINTS; i++) {
            printf("%6.2f %15.12f %15.12f\n", z[i], approximate[i], solved[i]);
        }
    }

    blues_function_free(u);
    blues_function_free(u0);
    blues_source_free(source);
    blues_problem_free(problem);
    return failed;
}
