// Reading and writing numbers whatever the caller's locale.
#ifndef BL_CORE_LOCALE_H
#define BL_CORE_LOCALE_H

#include "core/private.h"

#include <blues/status.h>
#include <stdarg.h>
#include <stddef.h>

// vsnprintf and snprintf in the C locale. Negative, with an empty buffer, if that is unavailable.
BL_SHARED int bl_vformat(char *buffer, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
BL_SHARED int bl_format(char *buffer, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// strtod in the C locale.
blues_status_t bl_read_number(const char *text, char **end, double *out);

#endif
