// What the fuzz targets demand of every call.
#ifndef TESTS_FUZZ_PROMISES_H
#define TESTS_FUZZ_PROMISES_H

#include <blues/blues.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void require(bool promise, const char *what) {
    if (!promise) {
        (void)fprintf(stderr, "broken promise: %s (%s)\n", what, blues_error_message());
        abort();
    }
}

static inline bool succeeded(blues_status_t status, const void *result) {
    require((status == BLUES_OK) == (result != NULL), "a result comes exactly with success");
    require(status != BLUES_ERROR_MEMORY, "short text needs little memory");
    require(status == BLUES_OK || strchr(blues_error_message(), ';'), "a message has a remedy");
    require(status != BLUES_ERROR_SYNTAX || strstr(blues_error_message(), "column "),
            "a syntax error has a column");
    return status == BLUES_OK;
}

#endif
