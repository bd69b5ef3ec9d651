// The iteration of one equation on the line.
#ifndef BL_METHOD_ITERATION_ITERATION_H
#define BL_METHOD_ITERATION_ITERATION_H

#include "method/iteration/monitor.h"
#include "method/two_sided/two_sided.h"

typedef struct {
    bl_monitor monitor;
    const blues_problem_t *problem;
    // The solver's, but for a model's own closure.
    bl_settings settings;
    // The members from here on start as 0.
    blues_source_t *source;
    bl_two_sided two_sided;
    double last_spare_mass;
} bl_iteration;

static inline bool bl_iteration_is_plain(const bl_iteration *run) {
    return run->monitor.solver->report.scheme == BLUES_SCHEME_PLAIN;
}

// iteration.c

// Chooses the scheme and finds order 0. If the run `stops` there, that is blues_approximate.
blues_status_t bl_iteration_start(bl_iteration *run, const blues_source_t *source, bool stops);

void bl_iteration_clear(bl_iteration *run);

// review.c; these are the hooks of a bl_scheme, for a bl_iteration.

blues_status_t bl_iteration_residual(void *context, double *out);
double bl_iteration_drift(const void *context);
blues_status_t bl_iteration_review(void *context);

// As in bl_changes.
double bl_iteration_persistence(const bl_iteration *run);

// iterate.c

// As blues_iterate, with the closure and the pin of `settings` in place of the solver's.
blues_status_t bl_iterate(blues_solver_t *solver, const bl_settings *settings,
                          const blues_problem_t *problem, const blues_source_t *source, int order,
                          blues_function_t **out);

#endif
