// What the lines above a data file's rows say of the order of its columns.
#ifndef COMMAND_READ_HEADINGS_H
#define COMMAND_READ_HEADINGS_H

#include "read/layout.h"
#include "read/samples.h"

// Sets `*out` to the cell of each row that is the position. Refuses an order that is in doubt.
blues_status_t headings_find_position(const char *text, const layout *l, const samples_hints *hints,
                                      size_t *out, complaint *c);

#endif
