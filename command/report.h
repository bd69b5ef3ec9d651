// What the command says on standard error, and how it ends.
#ifndef COMMAND_REPORT_H
#define COMMAND_REPORT_H

#include <blues/status.h>

// The exit status. Whoever first returns a failure has said why.
typedef enum { DONE = 0, NO_ANSWER = 1, BAD_INPUT = 2, SYSTEM_FAULT = 3 } outcome;

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const outcome tried = (call);                                                              \
        if (tried != DONE) {                                                                       \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

// Something that the user wrote: a file, or an argument. `text` may be NULL.
typedef struct {
    const char *name;
    const char *text;
} origin;

__attribute__((format(printf, 1, 2))) void note(const char *format, ...);

#define FAIL(result, ...) (note(__VA_ARGS__), (outcome)(result))
#define OUT_OF_MEMORY() FAIL(SYSTEM_FAULT, "out of memory")

// For reading `from`, where any failure is the input's fault. If `message` names a line and
// column, that line is shown with a caret.
outcome check_input(blues_status_t status, const char *message, origin from);

// For a call of the library that works on `from`.
outcome check_on(blues_status_t status, origin from);
outcome check(blues_status_t status);

#endif
