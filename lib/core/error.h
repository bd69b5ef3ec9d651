// Failing with a message, and the first lines of a public call.
#ifndef BL_CORE_ERROR_H
#define BL_CORE_ERROR_H

#include "core/guest.h"

#include <blues/status.h>
#include <stddef.h>

enum { BL_MESSAGE_SIZE = 640 };

// Sets this thread's message, in the C locale. An argument may be the current message.
BL_SHARED void bl_set_message(const char *format, ...) __attribute__((format(printf, 1, 2), cold));

// A macro, so that the compiler and the analyser see which status comes back.
#define BL_FAIL(status, ...) (bl_set_message(__VA_ARGS__), (blues_status_t)(status))

#define BL_TRY(call)                                                                               \
    do {                                                                                           \
        const blues_status_t tried_status = (call);                                                \
        if (tried_status != BLUES_OK) {                                                            \
            return tried_status;                                                                   \
        }                                                                                          \
    } while (0)

// For public calls: refuses a NULL argument by name.
#define BL_REQUIRE(argument)                                                                       \
    do {                                                                                           \
        if ((argument) == NULL) {                                                                  \
            return BL_FAIL(BLUES_ERROR_ARGUMENT, "%s: '%s' is NULL; pass a valid pointer",         \
                           __func__, #argument);                                                   \
        }                                                                                          \
    } while (0)

// Follows BL_ENTER in a public call that returns a handle.
#define BL_CLEAR_OUT(out)                                                                          \
    do {                                                                                           \
        BL_REQUIRE(out);                                                                           \
        *(out) = NULL;                                                                             \
    } while (0)

blues_status_t bl_require_finite(const char *name, double value);
blues_status_t bl_require_positive(const char *name, double value);

#endif
