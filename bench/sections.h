// The parts of the benchmark. Each prints a table, and a verdict on its target.
#ifndef BENCH_SECTIONS_H
#define BENCH_SECTIONS_H

#include <stdbool.h>

typedef struct {
    // Only the cases whose names start with this.
    const char *prefix;
    bool with_colnew;
    bool with_scipy;
    bool with_auto;
    // If not 0, only the library's work is run, for this long, for a profiler.
    double loop_seconds;
    double loop_tolerance;
} options;

void bench_line(const options *o);
void bench_intervals(const options *o);
void bench_systems(const options *o);
void bench_models(const options *o);
void bench_evaluate(const options *o);
void bench_build(const options *o);
void bench_convolution(const options *o);
void bench_scaling(const options *o);
void bench_blocks(const options *o);
void bench_branches(const options *o);
void bench_warm(const options *o);
void bench_memory(const options *o);
void bench_sweep(const options *o);

#endif
