// The demo's command line, read into handles.
#ifndef DEMO_SETUP_H
#define DEMO_SETUP_H

#include <blues/blues.h>
#include <stdbool.h>

typedef struct {
    blues_problem_t *problem;
    blues_source_t *source;
    blues_solver_t *solver;
    // The larger of the front's width and the source's.
    double length;
    char title[160];
} setup;

extern const char usage[];

// On failure, says why on stderr. Call setup_free either way.
bool setup_read(int count, char **arguments, setup *out);
void setup_free(setup *s);

// Whether `status` is BLUES_OK; if not, prints the library's message.
bool ok(blues_status_t status);

#endif
