// Timing on a machine that is doing other things.
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include <blues/status.h>
#include <stddef.h>

// Does some work `repeats` times and returns the seconds that it took.
typedef struct {
    double (*run)(void *context, size_t repeats);
    void *context;
    // The least length of a batch; 0 for a millisecond.
    double batch_seconds;
    // Set by race: the best time for one repeat.
    double seconds;
} runner;

double thread_seconds(void);
double process_seconds(void);
double wall_seconds(void);

// Runs a short batch of each in turn, `rounds` times, and keeps each one's best batch. Noise only
// adds time, and taking turns gives every runner the same quiet moments.
void race(size_t count, runner *runners, int rounds);

// Runs one for about `seconds`, for a profiler, and prints its time.
void loop(runner *one, double seconds);

// Ends the program with the library's message unless `status` is BLUES_OK.
void must(blues_status_t status);

// Zeroed memory, or the end of the program.
void *allocate(size_t count, size_t size);

const char *verdict(int met);

#endif
