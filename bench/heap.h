// Measuring the heap that a stretch of single-threaded code uses. This needs glibc.
#ifndef BENCH_HEAP_H
#define BENCH_HEAP_H

// Returns free memory to the system, so that small runs pay for fresh pages as large ones do.
void heap_trim(void);

// Nothing that was allocated before the start may be freed before the stop.
void heap_start(void);
// The most bytes that were held at once since the start; NAN if that cannot be measured here.
double heap_stop(void);

#endif
