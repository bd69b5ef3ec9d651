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

static double solution_error(const bench_case *c, const blues_solution_t *solution) {
    const peer_system *s = system_of(c);
    double values[MOST_UNKNOWNS * MOST_POINTS];
    for (int j = 0; j < s->count; j++) {
        const peer_unknown *unknown = &s->unknowns[j];
        double *row = values + j * c->count;
        if (unknown->name != NULL && unknown->order > 0) {
            blues_function_t *u = NULL;
            must(blues_solution_function(solution, unknown->name, &u));
            must(blues_function_eval(u, 0, c->count, c->z, row));
            blues_function_free(u);
        } else if (unknown->name != NULL) {
            must(blues_solution_value(solution, unknown->name, row));
            for (size_t i = 1; i < c->count; i++) {
                row[i] = row[0];
            }
        }
    }
    return achieved_error(c, values);
}

static double function_error(const bench_case *c, const blues_function_t *u) {
    double values[MOST_POINTS];
    must(blues_function_eval(u, 0, c->count, c->z, values));
    return achieved_error(c, values);
}

// Solves once. Returns the achieved error if that is `wanted`, and otherwise 0 for a success.
static double solve(const bench_case *c, bool wanted) {
    double error = INFINITY;
    if (c->model != NULL) {
        blues_solution_t *solution = NULL;
        if (blues_model_solve(solver, c->model, &solution) == BLUES_OK) {
            error = wanted ? solution_error(c, solution) : 0;
        }
        blues_solution_free(solution);
    } else {
        blues_function_t *u = NULL;
        if (blues_solve(solver, c->problem, c->source, &u) == BLUES_OK) {
            error = wanted ? function_error(c, u) : 0;
        }
        blues_function_free(u);
    }
    return error;
}

static double solve_time(const bench_case *c, const setting *s, size_t repeats) {
    configure(c, s);
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        (void)solve(c, false);
    }
    return thread_seconds() - begun;
}

static double solve_error(const bench_case *c, const setting *s, double *seconds) {
    *seconds = solve_time(c, s, 1);
    return solve(c, true);
}

effort libblues_effort(void) {
    effort e = {0};
    must(blues_solver_get_pieces(solver, &e.pieces));
    must(blues_solver_get_steps(solver, &e.steps));
    return e;
}

const contender libblues = {
    .name = "libblues", .start = start, .stop = stop, .error = solve_error, .time = solve_time};
