// One line on a terminal that shows long work going on.
#ifndef COMMAND_PROGRESS_H
#define COMMAND_PROGRESS_H

#include <stddef.h>

// Shows at most ten lines a second, and none unless standard error is a terminal.
__attribute__((format(printf, 1, 2))) void progress_show(const char *format, ...);

// A blues_progress_t.
int progress_of_solver(void *context, size_t steps, size_t pieces, double change);

// Call it before writing anything else. A signal handler may.
void progress_erase(void);

#endif
