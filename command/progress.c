#include "progress.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define ERASE "\r\033[K"

static volatile sig_atomic_t is_shown;

void progress_show(const char *format, ...) {
    static double due;
    struct timespec clock = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (now < due) {
        return;
    }
    due = now + 0.1;
    if (isatty(STDERR_FILENO)) {
        is_shown = 1;
        va_list arguments;
        va_start(arguments, format);
        (void)fputs(ERASE, stderr);
        (void)vfprintf(stderr, format, arguments);
        va_end(arguments);
    }
}

int progress_of_solver(void *context, size_t steps, size_t pieces, double change) {
    (void)context;
    progress_show("step %zu, %zu pieces, change %.1e", steps, pieces, change);
    return 0;
}

void progress_erase(void) {
    if (is_shown) {
        is_shown = write(STDERR_FILENO, ERASE, sizeof ERASE - 1) < 0;
    }
}
