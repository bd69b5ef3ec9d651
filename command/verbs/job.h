// One run of the command, and the four things that it can do.
#ifndef COMMAND_VERBS_JOB_H
#define COMMAND_VERBS_JOB_H

#include "options.h"
#include "write/table.h"

#include <blues/blues.h>

// The caller of a verb owns all of it.
typedef struct {
    const options *options;
    origin from;
    blues_model_t *model;
    blues_solver_t *solver;
    // What goes to standard output, if the whole run succeeds.
    FILE *out;
    bool wants_summary;
    bool wants_table;
    table table;
} job;

outcome run_solve(job *j);
outcome run_approximate(job *j);
outcome run_formula(job *j);
outcome run_follow(job *j);

// --order and --scheme, or their defaults.
outcome job_order(const job *j, int *order, blues_scheme_t *scheme);

// The value of an expression from the command line.
outcome job_value(const blues_solution_t *solution, const char *expression, double *out);

// A line for each --print.
outcome job_print(const job *j, const blues_solution_t *solution);

#endif
