// Why a file could not be read.
#ifndef COMMAND_READ_COMPLAINT_H
#define COMMAND_READ_COMPLAINT_H

#include <blues/status.h>
#include <stddef.h>

// Worded as the library's messages are: the place, the cause, and what to try.
typedef struct {
    char message[400];
} complaint;

// Returns `status`. The message starts with the line and column of `place` in `text`, unless
// `place` is NULL.
__attribute__((format(printf, 5, 6))) blues_status_t complain(complaint *c, blues_status_t status,
                                                              const char *text, const char *place,
                                                              const char *format, ...);

blues_status_t complain_of_memory(complaint *c);

#endif
