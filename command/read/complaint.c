#include "read/complaint.h"

#include "read/utf8.h"

#include <stdarg.h>
#include <stdio.h>

blues_status_t complain(complaint *c, blues_status_t status, const char *text, const char *place,
                        const char *format, ...) {
    size_t used = 0;
    if (place != NULL) {
        size_t line = 1;
        size_t column = 1;
        for (; text < place; text++) {
            line += *text == '\n';
            column = *text == '\n' ? 1 : column + !utf8_continues(*text);
        }
        used =
            (size_t)snprintf(c->message, sizeof c->message, "line %zu, column %zu: ", line, column);
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(c->message + used, sizeof c->message - used, format, arguments);
    va_end(arguments);
    return status;
}

blues_status_t complain_of_memory(complaint *c) {
    return complain(c, BLUES_ERROR_MEMORY, NULL, NULL, "out of memory; try a smaller file");
}
