#include "contender.h"
#include "sections.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: compare [--no-colnew] [--no-scipy] [--no-auto] [--loop SECONDS [--tolerance T]] "
    "[SECTION[/CASE]]...\n"
    "  SECTION  line, intervals, systems, models, evaluate, build, convolution, scaling,\n"
    "           blocks, branches, warm, memory or sweep; all by default\n"
    "  CASE     the start of a case's name, as in line/fisher-1-corner or intervals/T6\n"
    "  --loop   repeats the library's part of each case for a profiler, at tolerance T (1e-10)\n";

typedef struct {
    const char *name;
    void (*run)(const options *o);
    bool uses_colnew;
    bool uses_scipy;
    bool loops;
} section;

static const section sections[] = {
    {"line", bench_line, true, true, true},
    {"intervals", bench_intervals, true, true, true},
    {"systems", bench_systems, true, true, true},
    {"models", bench_models, false, false, true},
    {"evaluate", bench_evaluate, false, false, true},
    {"build", bench_build, true, false, true},
    {"convolution", bench_convolution, false, false, true},
    {"scaling", bench_scaling, false, false, true},
    {"blocks", bench_blocks, false, false, false},
    {"branches", bench_branches, false, false, true},
    {"warm", bench_warm, false, false, true},
    {"memory", bench_memory, false, false, false},
    {"sweep", bench_sweep, false, false, false},
};

enum { SECTION_COUNT = sizeof sections / sizeof *sections };

static const section *find_section(const char *argument) {
    const size_t length = strcspn(argument, "/");
    for (const section *s = sections; s < sections + SECTION_COUNT; s++) {
        if (strlen(s->name) == length && strncmp(s->name, argument, length) == 0) {
            return s;
        }
    }
    return NULL;
}

static void run_section(const section *s, options o) {
    const bool looping = o.loop_seconds > 0;
    if (looping && !s->loops) {
        return;
    }
    printf("\n== %s ==\n", s->name);
    o.with_colnew = o.with_colnew && s->uses_colnew && !looping && start_contender(&colnew);
    o.with_scipy = o.with_scipy && s->uses_scipy && !looping && start_contender(&scipy);
    (void)libblues.start();
    s->run(&o);
    libblues.stop();
    if (o.with_colnew) {
        colnew.stop();
    }
    if (o.with_scipy) {
        scipy.stop();
    }
}

static bool read_positive(const char *text, double *out) {
    if (text == NULL) {
        return false;
    }
    char *end = NULL;
    *out = strtod(text, &end);
    return *out > 0 && *end == '\0';
}

// Takes out the options, and moves the sections to the front of `arguments`. Negative if one is
// bad.
static int read_arguments(char **arguments, options *o) {
    int count = 0;
    for (char **a = arguments; *a != NULL; a++) {
        bool good = true;
        if (strcmp(*a, "--no-colnew") == 0) {
            o->with_colnew = false;
        } else if (strcmp(*a, "--no-scipy") == 0) {
            o->with_scipy = false;
        } else if (strcmp(*a, "--no-auto") == 0) {
            o->with_auto = false;
        } else if (strcmp(*a, "--loop") == 0) {
            good = read_positive(*++a, &o->loop_seconds);
        } else if (strcmp(*a, "--tolerance") == 0) {
            good = read_positive(*++a, &o->loop_tolerance);
        } else {
            good = find_section(*a) != NULL;
            arguments[count++] = *a;
        }
        if (!good) {
            return -1;
        }
    }
    return count;
}

int main(int argc, char **argv) {
    options o = {.prefix = "",
                 .with_colnew = true,
                 .with_scipy = true,
                 .with_auto = true,
                 .loop_tolerance = 1e-10};
    const int count = argc > 0 ? read_arguments(argv + 1, &o) : -1;
    if (count < 0) {
        (void)fputs(usage, stderr);
        return EXIT_FAILURE;
    }
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    printf("libblues %s. A ratio above 1 favours the library.\n", blues_version());
    for (int i = 1; i <= count; i++) {
        const char *slash = strchr(argv[i], '/');
        o.prefix = slash != NULL ? slash + 1 : "";
        run_section(find_section(argv[i]), o);
    }
    for (int i = 0; i < SECTION_COUNT && count == 0; i++) {
        run_section(&sections[i], o);
    }
    return EXIT_SUCCESS;
}
