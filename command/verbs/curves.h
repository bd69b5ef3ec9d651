// A solution's functions, as columns of the job's table and as rows of its summary.
#ifndef COMMAND_VERBS_CURVES_H
#define COMMAND_VERBS_CURVES_H

#include "names.h"
#include "verbs/job.h"

// Starts the table with the variable, over --from and --to or the range that suits `solution`.
outcome curves_start(job *j, const blues_solution_t *solution);

// The curves are each --column, or else the unknowns. An unknown's name is kept in `storage`.
size_t curves_count(const job *j);
const char *curves_name(const job *j, size_t curve, name *storage);

// Fills `c` with the function written in `expression`.
outcome curves_fill(const job *j, const blues_solution_t *solution, const char *expression,
                    column *c);

// Where a summary shows values: the ends, and 0 on the whole line.
typedef struct {
    size_t count;
    double z[3];
} places;

outcome curves_places(const job *j, const blues_solution_t *solution, places *out);

// Headings such as u(0) or x = 0, and a row of values below them.
void curves_print_places(const job *j, const char *before, bool is_call, const places *at);
void curves_print_values(const job *j, const char *label, const blues_function_t *f, int derivative,
                         const places *at);

// A label, padded to where the values of a summary start.
void curves_print_label(const job *j, const char *label);

#endif
