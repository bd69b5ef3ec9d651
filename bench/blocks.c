// Systems of many equations, each coupled to all the others.
#include "heap.h"
#include "sections.h"
#include "timing.h"

#include <blues/blues.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { TARGET_COUNT = 20, POINTS = 501, ROUNDS = 3 };

static const double tolerance = 1e-10;

// Unknown i is sin(4 x + i).
static blues_model_t *make_model(int count) {
    char *text = NULL;
    size_t length = 0;
    blues_model_t *model = NULL;
    FILE *stream = open_memstream(&text, &length);
    must(stream == NULL ? BLUES_ERROR_MEMORY : BLUES_OK);
    for (int i = 0; i < count; i++) {
        (void)fprintf(stream, "s%d = sin(4*x + %d); u%d(0) = s%d(0); u%d(5) = s%d(5)\n", i, i, i, i,
                      i, i);
        (void)fprintf(stream, "u%d'' - u%d^3 + miss/%d = s%d'' - s%d^3\n", i, i, count, i, i);
    }
    (void)fputs("miss = 0", stream);
    for (int i = 0; i < count; i++) {
        (void)fprintf(stream, " + s%d - u%d", i, i);
    }
    must(fclose(stream) != 0 ? BLUES_ERROR_MEMORY : blues_model_parse(text, NULL, NULL, &model));
    free(text);
    return model;
}

static double error_of(const blues_solution_t *solution, int count) {
    double error = 0;
    for (int i = 0; i < count; i++) {
        char name[16];
        blues_function_t *u = NULL;
        (void)snprintf(name, sizeof name, "u%d", i);
        must(blues_solution_function(solution, name, &u));
        for (int k = 0; k < POINTS; k++) {
            const double x = 5.0 * k / (POINTS - 1);
            double value = NAN;
            must(blues_function_eval(u, 0, 1, &x, &value));
            error = fmax(error, isnan(value) ? INFINITY : fabs(value - sin(4 * x + i)));
        }
        blues_function_free(u);
    }
    return error;
}

static double run_solves(void *model, size_t repeats) {
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        blues_solution_t *solution = NULL;
        must(blues_model_solve(NULL, model, &solution));
        blues_solution_free(solution);
    }
    return thread_seconds() - begun;
}

// Returns the error.
static double print_row(int count) {
    blues_model_t *model = make_model(count);
    blues_solver_t *solver = NULL;
    blues_solution_t *solution = NULL;
    runner timed = {.run = run_solves, .context = model};
    size_t pieces = 0;
    race(1, &timed, ROUNDS);
    heap_start();
    must(blues_solver_create(&solver));
    must(blues_model_solve(solver, model, &solution));
    const double bytes = heap_stop();
    must(blues_solver_get_pieces(solver, &pieces));
    const double error = error_of(solution, count);
    printf("%9d %8zu %10.3f %10.3f %10.1e\n", count, pieces, 1e3 * timed.seconds, bytes / 1e6,
           error);
    blues_solution_free(solution);
    blues_solver_free(solver);
    blues_model_free(model);
    return error;
}

void bench_blocks(const options *o) {
    (void)o;
    double error = 0;
    printf("%9s %8s %10s %10s %10s\n", "equations", "pieces", "ms", "MB", "error");
    for (int count = TARGET_COUNT / 4; count <= 2 * TARGET_COUNT; count *= 2) {
        error = fmax(error, print_row(count));
    }
    printf("Largest error: %.1e; target %g: %s.\n", error, tolerance, verdict(error <= tolerance));
}
