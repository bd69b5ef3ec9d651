// A damped Duffing oscillator, at rest until it is kicked at t = 0:
// u'' + damping u' + u + stiffening u^3 = delta(t). It shows an operator given as a callback.
#include <blues/blues.h>
#include <stdio.h>

typedef struct {
    double damping;
    double stiffening;
} spring;

// u holds n positions, then n velocities, then n accelerations.
static blues_status_t force(void *context, size_t n, const double *t, const double *u,
                            double *out) {
    (void)t;
    const spring *s = context;
    for (size_t i = 0; i < n; i++) {
        out[i] = u[2 * n + i] + s->damping * u[n + i] + u[i] + s->stiffening * u[i] * u[i] * u[i];
    }
    return BLUES_OK;
}

int main(void) {
    spring s = {.damping = 0.5, .stiffening = 0.4};
    // Stating the degree keeps the approximations in closed form.
    const blues_operator_vtable_t vtable = {
        .size = sizeof vtable, .context = &s, .eval = force, .order = 2, .degree = 3};
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    blues_source_t *kick = NULL;
    blues_function_t *u0 = NULL;
    blues_function_t *u = NULL;

    int failed = blues_operator_from_vtable(&vtable, &n) ||
                 blues_problem_on_line(n, 0, 0, &problem) || blues_source_delta(&kick) ||
                 blues_approximate(problem, kick, &u0) || blues_solve(NULL, problem, kick, &u);
    puts("#    t         order 0        solution");
    for (int i = -2; i <= 12 && !failed; i++) {
        const double t = i;
        double linear = 0;
        double solved = 0;
        failed =
            blues_function_eval(u0, 0, 1, &t, &linear) || blues_function_eval(u, 0, 1, &t, &solved);
        printf("%6.2f %15.12f %15.12f\n", t, linear, solved);
    }
    if (failed) {
        (void)fprintf(stderr, "%s\n", blues_error_message());
    }

    blues_function_free(u);
    blues_function_free(u0);
    blues_source_free(kick);
    blues_problem_free(problem);
    blues_operator_free(n);
    return failed;
}
