#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// Far above the clock's cost, and below a time slice.
static const double shortest_batch = 1e-3;

static double read_clock(clockid_t clock) {
    struct timespec now = {0};
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double thread_seconds(void) {
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

double process_seconds(void) {
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

double wall_seconds(void) {
    return read_clock(CLOCK_MONOTONIC);
}

void race(size_t count, runner *runners, int rounds) {
    for (runner *r = runners; r < runners + count; r++) {
        r->seconds = r->run(r->context, 1);
    }
    for (int round = 0; round < rounds; round++) {
        for (runner *r = runners; r < runners + count; r++) {
            const double repeats =
                ceil(fmax(r->batch_seconds, shortest_batch) / fmax(r->seconds, 1e-7));
            const double seconds = r->run(r->context, (size_t)repeats) / repeats;
            // The single run that sized the batch is too short to count.
            r->seconds = round == 0 ? seconds : fmin(r->seconds, seconds);
        }
    }
}

void loop(runner *one, double seconds) {
    double best = INFINITY;
    for (const double end = wall_seconds() + seconds; wall_seconds() < end;) {
        race(1, one, 20);
        best = fmin(best, one->seconds);
    }
    printf("best batch: %.2f us each\n", 1e6 * best);
}

void must(blues_status_t status) {
    if (status != BLUES_OK) {
        (void)fprintf(stderr, "bench: %s\n", blues_error_message());
        exit(EXIT_FAILURE);
    }
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (memory == NULL) {
        (void)fputs("bench: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

const char *verdict(int met) {
    return met ? "met" : "MISSED";
}
