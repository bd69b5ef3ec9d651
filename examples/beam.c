// An infinite beam on a stiffening foundation, u'''' + u + u^3 = load. It shows a source given as
// text, the derivatives of a solution, and the solver's report.
#include <blues/blues.h>
#include <stdio.h>

int main(void) {
    const double z[] = {0, 0.5, 1, 2, 3, 4, 6};
    enum { POINTS = sizeof z / sizeof *z };
    double deflection[POINTS];
    double curvature[POINTS];
    double error = 0;
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    blues_source_t *load = NULL;
    blues_solver_t *solver = NULL;
    blues_function_t *u = NULL;

    const int failed = blues_operator_parse("u'''' + u + u^3", NULL, NULL, &n) ||
                       blues_problem_on_line(n, 0, 0, &problem) ||
                       blues_source_parse("2*exp(-z^2)", NULL, NULL, &load) ||
                       blues_solver_create(&solver) || blues_solve(solver, problem, load, &u) ||
                       blues_solver_get_error_estimate(solver, &error) ||
                       blues_function_eval(u, 0, POINTS, z, deflection) ||
                       blues_function_eval(u, 2, POINTS, z, curvature);
    if (failed) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
    } else {
        printf("# estimated error %.1e\n#    z      deflection       curvature\n", error);
        for (int i = 0; i < POINTS; i++) {
            printf("%6.2f %15.12f %15.12f\n", z[i], deflection[i], curvature[i]);
        }
    }

    blues_function_free(u);
    blues_solver_free(solver);
    blues_source_free(load);
    blues_problem_free(problem);
    blues_operator_free(n);
    return failed;
}
