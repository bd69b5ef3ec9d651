// One line of a data file, cut into cells.
#ifndef COMMAND_READ_CELLS_H
#define COMMAND_READ_CELLS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *start;
    const char *end;
} span;

typedef struct {
    // Of those that are not empty.
    size_t count;
    // The first three of them, with no quotes or padding, and their places among all cells.
    span cells[3];
    size_t columns[3];
} row;

// Rewrites typeset spaces, signs and digits in ASCII, one character for each.
void cells_simplify(char *text);

// The line at `*next` without its comment or padding. Moves `*next` to the line after.
span cells_next_line(const char **next);

// What seems to part the cells of `line`: one of ; | , or a space, which stands for tabs too.
char cells_separator(span line);

row cells_split(span line, char separator);

bool span_is(span s, const char *word);

// For "%.*s": the bytes of `s` that a message quotes.
int span_quoted(span s);

#endif
