#include "support/model_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 1024 };

// What follows `word` at the start of `text`, or NULL.
static const char *after(const char *text, const char *word) {
    return strncmp(text, word, strlen(word)) == 0 ? text + strlen(word) : NULL;
}

// Copies `text` up to `stop`, and returns what follows that; NULL if it is missing or too far.
static const char *copy_until(const char *text, const char *stop, char word[MODEL_WORD_SIZE]) {
    const char *end = strstr(text, stop);
    if (end == NULL || end - text >= MODEL_WORD_SIZE) {
        return NULL;
    }
    memcpy(word, text, (size_t)(end - text));
    word[end - text] = '\0';
    return end + strlen(stop);
}

static bool read_expectation(const char *text, model_expectation *out) {
    const char *number = copy_until(text, " = ", out->expression);
    char *rest = NULL;
    if (number == NULL) {
        return false;
    }
    out->value = strtod(number, &rest);
    if (after(rest, " at fold ") != NULL) {
        out->fold = (int)strtol(after(rest, " at fold "), &rest, 10);
    } else if (after(rest, " at crossing ") != NULL) {
        out->crossing = (int)strtol(after(rest, " at crossing "), &rest, 10);
        out->crossing_value = after(rest, " of ") ? strtod(after(rest, " of "), &rest) : NAN;
    }
    return rest != number && *rest == '\n';
}

static bool read_line(const char *line, model_case *c) {
    const size_t length = strlen(c->text);
    if (length + strlen(line) >= sizeof c->text) {
        return false;
    }
    memcpy(c->text + length, line, strlen(line) + 1);
    if (after(line, "# expect ") != NULL) {
        return c->count < MODEL_MAX_EXPECTED &&
               read_expectation(after(line, "# expect "), &c->expected[c->count++]);
    }
    if (after(line, "# follow ") != NULL) {
        const char *stop = copy_until(after(line, "# follow "), " to ", c->parameter);
        c->stop = stop != NULL ? strtod(stop, NULL) : NAN;
        return stop != NULL;
    }
    return true;
}

// Returns the number of models, or -1 if the one asked for is malformed.
static int scan(const char *file, int index, model_case *out) {
    char line[LINE_SIZE];
    *out = (model_case){0};
    FILE *stream =
        snprintf(line, sizeof line, "%s/%s", REFERENCE_DIR, file) > 0 ? fopen(line, "r") : NULL;
    int count = 0;
    bool is_sound = true;
    while (stream != NULL && fgets(line, sizeof line, stream) != NULL) {
        const char *name = after(line, "## ");
        count += name != NULL;
        if (index >= 0 && count == index + 1) {
            is_sound &= name ? copy_until(name, "\n", out->name) != NULL : read_line(line, out);
        }
    }
    return stream != NULL && fclose(stream) == 0 && is_sound ? count : -1;
}

bool model_file_read(const char *file, int index, model_case *out) {
    return scan(file, index, out) > index && out->count > 0;
}

int model_file_count(const char *file) {
    model_case unused;
    return scan(file, -1, &unused);
}

bool model_value_is_right(double value, const model_expectation *expected) {
    return fabs(value - expected->value) <= 1e-7 * fmax(1, fabs(expected->value));
}
