// Files that are replaced whole, and only once all else has succeeded.
#ifndef COMMAND_WRITE_OUTPUT_H
#define COMMAND_WRITE_OUTPUT_H

#include "report.h"

#include <stdbool.h>
#include <stdio.h>

// `*out` is a stand-in for `path`, owned by this module. At most two may be opened.
outcome output_open(const char *path, FILE **out);

// Whether `path` is -, or another name of standard output.
bool output_is_standard(const char *path);

// Whether both name one regular file that exists.
bool output_is_same_file(const char *first, const char *second);

// Writes `text` to standard output, and puts each stand-in in its place.
outcome output_commit(const char *text);

// Removes the stand-ins that are left, and releases all.
void output_close(void);

// The removal alone, for a signal handler.
void output_abandon(void);

#endif
