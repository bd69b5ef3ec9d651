// Where the rows of a data file start, and how they are written.
#ifndef COMMAND_READ_LAYOUT_H
#define COMMAND_READ_LAYOUT_H

#include "read/cells.h"
#include "read/complaint.h"

typedef struct {
    // The first row of numbers.
    const char *start;
    // The last line of text above it; empty if there is none.
    span header;
    // The header names a third column, whose words are dropped.
    bool has_remarks;
    size_t rows;
    char separator;
    char decimal;
} layout;

// On success, every line from the start is empty or holds two numbers with one reading. `decimal`
// is the mark that the user named, or 0.
blues_status_t layout_find(const char *text, char decimal, layout *out, complaint *c);

// Moves `*next` past the next row that is not empty. False at the end of the text.
bool layout_next_row(const layout *l, const char **next, row *out);

#endif
