#include "report.h"

#include "progress.h"
#include "read/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The characters shown on each side of a caret.
enum { CONTEXT = 72 };

void note(const char *format, ...) {
    progress_erase();
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("blues: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
}

// Reads `label` and the number after it; 0 if they are not there.
static size_t read_count(const char **message, const char *label) {
    if (strncmp(*message, label, strlen(label)) != 0) {
        return 0;
    }
    char *end = NULL;
    const size_t count = strtoul(*message + strlen(label), &end, 10);
    *message = end;
    return count;
}

static const char *advance(const char *at, size_t characters) {
    for (; characters > 0 && *at != '\0' && *at != '\n'; characters--) {
        do {
            at++;
        } while (utf8_continues(*at));
    }
    return at;
}

static void show_place(const char *message, const char *text) {
    size_t line = read_count(&message, "line ");
    const size_t column = read_count(&message, ", column ");
    for (; line > 1 && text != NULL; line--) {
        text = strchr(text, '\n');
        text = text != NULL ? text + 1 : NULL;
    }
    if (text == NULL || column == 0) {
        return;
    }
    const char *start = advance(text, column > CONTEXT ? column - CONTEXT : 0);
    const char *caret = advance(text, column - 1);
    (void)fprintf(stderr, "  %.*s\n  ", (int)(advance(caret, CONTEXT) - start), start);
    for (; start < caret; start = advance(start, 1)) {
        (void)fputc(*start == '\t' ? '\t' : ' ', stderr);
    }
    (void)fputs("^\n", stderr);
}

// The library's advice names its calls. These are their counterparts here.
static const char *counterpart(const char *word, size_t length) {
    static const char *const pairs[][2] = {
        {"blues_solve", "'blues solve'"},
        {"blues_model_solve", "'blues solve'"},
        {"blues_iterate", "'blues approximate'"},
        {"blues_model_iterate", "'blues approximate'"},
        {"blues_solution_value", "--print"},
        {"blues_solution_function", "--column"},
        {"blues_solver_set_max_pieces", "--max-pieces"},
        {"blues_solver_set_max_steps", "--max-steps"},
        {"blues_solver_set_closure", "a 'closure' line"},
        {"blues_solver_set_guess", "a 'guess' line"},
        {"blues_solver_set_pin", "a condition such as u(0) = 1/2"},
        {"BLUES_SCHEME_TWO_SIDED", "--scheme two-sided"},
    };
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (strlen(pairs[i][0]) == length && strncmp(word, pairs[i][0], length) == 0) {
            return pairs[i][1];
        }
    }
    return NULL;
}

static void reword(const char *message, char *out, size_t size) {
    for (size_t used = 0; *message != '\0' && used < size;) {
        const size_t word = strcspn(message, " ,;.()");
        const size_t length = word > 0 ? word : 1;
        const char *other = counterpart(message, length);
        used += (size_t)snprintf(out + used, size - used, "%.*s",
                                 (int)(other != NULL ? strlen(other) : length),
                                 other != NULL ? other : message);
        message += length;
    }
}

outcome check_input(blues_status_t status, const char *message, origin from) {
    if (status == BLUES_OK) {
        return DONE;
    }
    char reworded[2048] = "";
    reword(message, reworded, sizeof reworded);
    note("%s%s%s", from.name != NULL ? from.name : "", from.name != NULL ? ": " : "", reworded);
    show_place(message, from.text);
    return status == BLUES_ERROR_MEMORY ? SYSTEM_FAULT : BAD_INPUT;
}

outcome check_on(blues_status_t status, origin from) {
    const outcome result = check_input(status, blues_error_message(), from);
    const bool is_misuse = status == BLUES_ERROR_ARGUMENT || status == BLUES_ERROR_SYNTAX ||
                           status == BLUES_ERROR_UNSUPPORTED;
    return result == BAD_INPUT && !is_misuse ? NO_ANSWER : result;
}

outcome check(blues_status_t status) {
    return check_on(status, (origin){0});
}
