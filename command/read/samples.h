// A data file's two columns.
#ifndef COMMAND_READ_SAMPLES_H
#define COMMAND_READ_SAMPLES_H

#include "read/complaint.h"

// Two or more finite values, at strictly increasing positions.
typedef struct {
    size_t count;
    double *positions;
    double *values;
} samples;

typedef struct {
    // The names of the position and the value, which a header may give in either order.
    const char *variable;
    const char *function;
    // The decimal mark, or 0 to find it.
    char decimal;
} samples_hints;

// Reads the characters of a `decoded`, and simplifies them in place. Call samples_free either way.
blues_status_t samples_parse(char *text, const samples_hints *hints, samples *out, complaint *c);

void samples_free(samples *s);

#endif
