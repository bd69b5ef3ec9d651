// The solver handle: settings, the last run's report and workspace.
#ifndef BL_SOLVER_SOLVER_H
#define BL_SOLVER_SOLVER_H

#include "problem/scalar.h"
#include "solver/base/candidate.h"
#include <blues/solver.h>

typedef struct {
    double tolerance;
    blues_closure_t closure;
    double pin_z;
    double pin_value;
    blues_scheme_t scheme;
    blues_function_t *guess;
    bool warm_start;
    // 0 means the default.
    size_t max_pieces;
    size_t max_steps;
    blues_progress_t progress;
    void *progress_context;
} bl_settings;

// One order of an iteration, as in blues_solver_get_history.
typedef struct {
    double change;
    double residual;
    double drift;
} bl_order_record;

typedef struct {
    double error;
    double conditioning;
    size_t pieces;
    size_t steps;
    blues_closure_t closure;
    blues_scheme_t scheme;
    // Held by the report.
    blues_function_t *best;
    bl_order_record *history;
    size_t history_count;
    size_t history_capacity;
} bl_report;

struct blues_solver {
    bl_settings settings;
    bl_report report;
    // For a warm start.
    bl_candidate last_solution;
    struct bl_run *run;
};

void bl_run_free(struct bl_run *run);

// Solves to the tolerance relative to each unknown's size, and fills the arrays of `out`. The
// solver and `guess` may be NULL, and a closure of NONE means the solver's.
blues_status_t bl_solve_bvp(blues_solver_t *solver, const bl_bvp *bvp, const bl_values *guess,
                            blues_closure_t closure, bl_values *out);
// The same for a problem and a source. `pin` and `names` may be NULL too.
blues_status_t bl_solve_problem(blues_solver_t *solver, const blues_problem_t *problem,
                                const blues_source_t *source, const bl_pin *pin,
                                const blues_function_t *guess, blues_closure_t closure,
                                const bl_names *names, blues_function_t **out);

// For a solver on the stack, where the caller gave none.
void bl_solver_init(blues_solver_t *solver);
void bl_solver_clear(blues_solver_t *solver);

// Empties the report at the start of a run.
void bl_solver_begin(blues_solver_t *solver);

// Gives the report's steps and pieces to the progress callback; BLUES_ERROR_CANCELLED if it asks.
blues_status_t bl_solver_progress(const blues_solver_t *solver, double change);

#endif
