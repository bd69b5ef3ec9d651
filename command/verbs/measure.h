// What is measured at a point of a branch: the parameter, then each --column, or else each unknown
// constant and the largest magnitude of each unknown function.
#ifndef COMMAND_VERBS_MEASURE_H
#define COMMAND_VERBS_MEASURE_H

#include "names.h"
#include "verbs/job.h"

typedef struct {
    // An expression; or if NULL, `name` is one, or is the unknown whose peak is meant.
    const char *expression;
    name name;
    bool is_peak;
    char label[sizeof(name) + 8];
} measure;

size_t measure_count(const job *j);
measure measure_at(const job *j, size_t index);
const char *measure_label(const measure *m);
outcome measure_value(const measure *m, const blues_solution_t *solution, double *out);

#endif
