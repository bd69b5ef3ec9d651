// Pictures, drawn by gnuplot.
#ifndef COMMAND_WRITE_PLOT_H
#define COMMAND_WRITE_PLOT_H

#include "write/table.h"

typedef struct picture_format picture_format;

// By the ending of `path`.
outcome plot_format(const char *path, const picture_format **out);

// Settles each column's panel, and writes the picture to `file`. `title` may be empty.
outcome plot(table *t, const char *title, const picture_format *format, FILE *file);

#endif
