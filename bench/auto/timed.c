// AUTO's program, with a clock round its continuation. The linker puts these two functions in the
// place of AUTO's own, so its start-up and its reading of the constants are not timed.
#include "problems.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

int own_main(int argc, char **argv) __asm__("__real_main");
int timed_main(int argc, char **argv) __asm__("__wrap_main");
void own_run(void *state, int *active, int *named) __asm__("__real___toolboxbv_MOD_autobvp");
void timed_run(void *state, int *active, int *named) __asm__("__wrap___toolboxbv_MOD_autobvp");

static long repeats;

static double thread_seconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int timed_main(int argc, char **argv) {
    if (argc != 4 || chdir(argv[1]) != 0 || !choose_problem(argv[2])) {
        (void)fputs("usage: auto-peer FOLDER MODEL REPEATS\n", stderr);
        return EXIT_FAILURE;
    }
    repeats = strtol(argv[3], NULL, 10);
    return own_main(1, argv);
}

// Writes the time of the fastest run to the file "seconds". The first run opens the files.
void timed_run(void *state, int *active, int *named) {
    double best = 0;
    for (long i = 0; i <= repeats; i++) {
        const double begun = thread_seconds();
        own_run(state, active, named);
        const double seconds = thread_seconds() - begun;
        best = i == 0 || seconds < best ? seconds : best;
    }
    FILE *file = fopen("seconds", "w");
    if (file == NULL || fprintf(file, "%.9g\n", best) < 0 || fclose(file) != 0) {
        exit(EXIT_FAILURE);
    }
}
