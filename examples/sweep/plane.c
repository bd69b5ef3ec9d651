#include "plane.h"

#include <math.h>

static const double tolerance = 1e-7;

static double log_spaced(double from, double to, int i, int count) {
    return from * pow(to / from, (i + 0.5) / count);
}

static blues_status_t measure(blues_solver_t *solver, plane_cell *cell) {
    blues_problem_t *problem = NULL;
    blues_source_t *source = NULL;
    blues_function_t *approximation = NULL;
    blues_function_t *solution = NULL;
    blues_status_t status = blues_problem_fisher(cell->k, &problem);
    if (status == BLUES_OK) {
        status = blues_source_corner(cell->K, &source);
    }
    if (status == BLUES_OK) {
        status = blues_approximate(problem, source, &approximation);
    }
    if (status == BLUES_OK) {
        status = blues_solve(solver, problem, source, &solution);
    }
    if (status == BLUES_OK) {
        status = blues_function_distance(approximation, solution, &cell->error);
    }
    blues_function_free(solution);
    blues_function_free(approximation);
    blues_source_free(source);
    blues_problem_free(problem);
    return status;
}

// Run by every thread, each with a solver of its own. Cells differ in cost, so they are dealt out
// as threads come free.
static void share_of_sweep(int side, plane_cell *cells) {
    blues_solver_t *solver = NULL;
    blues_status_t ready = blues_solver_create(&solver);
    if (ready == BLUES_OK) {
        ready = blues_solver_set_tolerance(solver, tolerance);
    }
#pragma omp for schedule(dynamic, 8)
    for (int i = 0; i < side * side; i++) {
        plane_cell *cell = &cells[i];
        cell->k = log_spaced(0.25, 4, i / side, side);
        cell->K = log_spaced(0.02, 2, i % side, side);
        cell->error = NAN;
        cell->status = ready == BLUES_OK ? measure(solver, cell) : ready;
    }
    blues_solver_free(solver);
}

void plane_sweep(int side, int threads, plane_cell *cells) {
    if (threads == 0) {
#pragma omp parallel
        share_of_sweep(side, cells);
        return;
    }
#pragma omp parallel num_threads(threads)
    share_of_sweep(side, cells);
}

bool plane_has_threads(void) {
#ifdef _OPENMP
    return true;
#else
    return false;
#endif
}
