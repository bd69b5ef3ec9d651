// The Python package as a contender, run by package.py: from a model's text to its solution.
#include "child.h"
#include "contender.h"

static child package;

static const char *start(void) {
    char script[] = BENCH_DIR "/package.py";
    char *const arguments[] = {SCIPY_PYTHON, "-B", script, SHARED_LIBRARY, NULL};
    return child_start(arguments, &package) ? NULL : "it needs the shared library and NumPy";
}

static void stop(void) {
    child_stop(&package);
}

static void send_problem(const bench_case *c, const setting *s) {
    (void)fprintf(package.requests, "{\"tolerance\": %.17g, ", s->tolerance);
    send_text(&package, "text", c->text);
}

static double solve_error(const bench_case *c, const setting *s, double *seconds) {
    const peer_system *system = system_of(c);
    double u[MOST_UNKNOWNS * MOST_POINTS];
    for (int j = 0; j < system->count; j++) {
        if (system->unknowns[j].name != NULL) {
            send_problem(c, s);
            send_text(&package, "name", system->unknowns[j].name);
            send_numbers(&package, "points", c->count, c->z);
            *seconds = request_solves(&package, 1);
            receive(&package, c->count, u + (size_t)j * c->count);
        }
    }
    return achieved_error(c, u);
}

static double solve_time(const bench_case *c, const setting *s, size_t repeats) {
    send_problem(c, s);
    return request_solves(&package, repeats);
}

const contender python = {.name = "The Python package",
                          .start = start,
                          .stop = stop,
                          .error = solve_error,
                          .time = solve_time};
