// The Fisher front driven by a source known only as noisy samples.
#include <blues/blues.h>
#include <math.h>
#include <stdio.h>

enum { SAMPLES = 201 };

// Stands in for a measurement: a bump on [-1, 1], plus noise of up to a tenth of its height.
static void measure(double *z, double *values) {
    unsigned long long noise = 1;
    for (int i = 0; i < SAMPLES; i++) {
        noise = noise * 48271 % 2147483647;
        z[i] = -1 + 2.0 * i / (SAMPLES - 1);
        values[i] = exp(-8 * z[i] * z[i]) + 0.2 * ((double)noise / 2147483647 - 0.5);
    }
}

int main(void) {
    double places[SAMPLES];
    double samples[SAMPLES];
    measure(places, samples);

    const double z[] = {-1, -0.5, 0, 0.5, 1, 2, 4};
    enum { POINTS = sizeof z / sizeof *z };
    double approximate[POINTS];
    double solved[POINTS];
    blues_problem_t *problem = NULL;
    blues_source_t *raw = NULL;
    blues_source_t *source = NULL;
    blues_function_t *u0 = NULL;
    blues_function_t *u = NULL;

    // The approximation keeps the front's end states only if the source has mass 1.
    const int failed = blues_source_samples(SAMPLES, places, samples, &raw) ||
                       blues_source_normalise(raw, &source) || blues_problem_fisher(1, &problem) ||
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
    blues_source_free(raw);
    blues_problem_free(problem);
    return failed;
}
