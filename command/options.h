// The command line.
#ifndef COMMAND_OPTIONS_H
#define COMMAND_OPTIONS_H

#include "report.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum { SOLVE, APPROXIMATE, FORMULA, FOLLOW, VERBS } verb;

typedef enum {
    OPTION_TEXT,
    OPTION_PRINT,
    OPTION_COLUMN,
    OPTION_CSV,
    OPTION_PLOT,
    OPTION_TITLE,
    OPTION_FROM,
    OPTION_TO,
    OPTION_POINTS,
    OPTION_AT,
    OPTION_ORDER,
    OPTION_SCHEME,
    OPTION_LANGUAGE,
    OPTION_TOLERANCE,
    OPTION_MAX_PIECES,
    OPTION_MAX_STEPS,
    OPTION_ENCODING,
    OPTION_DECIMAL,
    // NAME=VALUE, and every other word.
    OPTION_SETTING,
    OPTION_OPERAND,
    OPTIONS
} option;

typedef struct {
    size_t count;
    const char **items;
} words;

typedef struct {
    verb verb;
    bool wants_help;
    bool wants_version;
    // NULL where the model is given by -e.
    const char *file;
    const char *parameter;
    const char *stop;
    words given[OPTIONS];
} options;

// Call options_free either way.
outcome options_read(int count, char **arguments, options *out);
void options_free(options *o);

// Each takes the last value given. The first gives NULL, and the others leave `*out`, if none is.
const char *option_text(const options *o, option which);
outcome option_count(const options *o, option which, size_t least, size_t most, size_t *out);
// `choices` ends with NULL, and `*out` is an index of it.
outcome option_choice(const options *o, option which, const char *const *choices, size_t *out);

#endif
