#include "core/locale.h"

#include "core/memory.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#ifdef _WIN32

// Windows has no uselocale, but a thread can ask for a locale of its own.
typedef struct {
    int sharing;
    char name[];
} * locale_t;

// The old msvcrt.dll has one locale for all threads, so it is not set without need.
static void set_numbers(const char *name) {
    if (strcmp(setlocale(LC_NUMERIC, NULL), name) != 0) {
        (void)setlocale(LC_NUMERIC, name);
    }
}

static locale_t enter_c_locale(void) {
    const char *name = setlocale(LC_NUMERIC, NULL);
    const locale_t former = malloc(sizeof *former + strlen(name) + 1);
    if (former != NULL) {
        strcpy(former->name, name);
        former->sharing = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
        set_numbers("C");
    }
    return former;
}

static void leave_c_locale(locale_t former) {
    set_numbers(former->name);
    if (former->sharing > 0) {
        (void)_configthreadlocale(former->sharing);
    }
    free(former);
}

#else

// Returns the thread's former locale, or 0 on failure.
static locale_t enter_c_locale(void) {
    const locale_t c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return c_locale ? uselocale(c_locale) : c_locale;
}

static void leave_c_locale(locale_t former) {
    freelocale(uselocale(former));
}

#endif

int bl_vformat(char *buffer, size_t size, const char *format, va_list arguments) {
    const locale_t former = enter_c_locale();
    if (!former) {
        if (size > 0) {
            buffer[0] = '\0';
        }
        return -1;
    }
    const int length = vsnprintf(buffer, size, format, arguments);
    leave_c_locale(former);
    return length;
}

int bl_format(char *buffer, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = bl_vformat(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

blues_status_t bl_read_number(const char *text, char **end, double *out) {
    const locale_t former = enter_c_locale();
    if (!former) {
        return bl_out_of_memory();
    }
    *out = strtod(text, end);
    leave_c_locale(former);
    return BLUES_OK;
}
