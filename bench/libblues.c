// The library as a contender: from handles to a solution, keeping only the workspace.
#include "contender.h"
#include "timing.h"

#include <math.h>

static blues_solver_t *solver;

static const char *start(void) {
    must(blues_solver_create(&solver));
    return NULL;
}

static void stop(void) {
    blues_solver_free(solver);
}

static void configure(const bench_case *c, const setting *s) {
    must(blues_solver_set_tolerance(solver, s->tolerance));
    must(blues_solver_set_closure(solver, c->kind == TAIL_FRONT ? BLUES_CLOSURE_TAIL
                                                                : BLUES_CLOSURE_UPSTREAM));
}

static double solve_error(const bench_case *c, const setting *s, double *seconds) {
    blues_function_t *u = NULL;
    double values[MOST_POINTS];
    configure(c, s);
    const double begun = thread_seconds();
    const blues_status_t status = blues_solve(solver, c->problem, c->source, &u);
    *seconds = thread_seconds() - begun;
    if (status != BLUES_OK) {
        return INFINITY;
    }
    must(blues_function_eval(u, 0, c->count, c->z, values));
    blues_function_free(u);
    return achieved_error(c, values);
}

static double solve_time(const bench_case *c, const setting *s, size_t repeats) {
    configure(c, s);
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        blues_function_t *u = NULL;
        (void)blues_solve(solver, c->problem, c->source, &u);
        blues_function_free(u);
    }
    return thread_seconds() - begun;
}

effort libblues_effort(void) {
    effort e = {0};
    must(blues_solver_get_pieces(solver, &e.pieces));
    must(blues_solver_get_steps(solver, &e.steps));
    return e;
}

const contender libblues = {
    .name = "libblues", .start = start, .stop = stop, .error = solve_error, .time = solve_time};
