// Files as editors and spreadsheets save them, turned into one kind of text.
#ifndef COMMAND_READ_TEXT_H
#define COMMAND_READ_TEXT_H

#include "read/complaint.h"

#include <stdio.h>

enum { TEXT_LIMIT_MIB = 256 };

typedef struct {
    // UTF-8 with a terminator, \n for each line end, and no control character but that and tab.
    // The caller frees it, also after a failure, when it is NULL or holds the text so far.
    char *characters;
    // The first line on which Windows-1252 was assumed before any #; 0 if none.
    size_t guessed_line;
} decoded;

// `encoding` is a name that iconv knows, or NULL. A byte-order mark outranks it.
blues_status_t text_decode(const char *bytes, size_t size, const char *encoding, decoded *out,
                           complaint *c);

// The same for the rest of `file`.
blues_status_t text_read(FILE *file, const char *encoding, decoded *out, complaint *c);

#endif
