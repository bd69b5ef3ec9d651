// What the ratios of a table's rows come to.
#ifndef BENCH_RATIOS_H
#define BENCH_RATIOS_H

#include <math.h>

typedef struct {
    int count;
    // The rows whose ratio was NAN. They are in nothing else.
    int missing;
    double log_sum;
    double least;
    double most;
} ratios;

static inline void add_ratio(ratios *r, double ratio) {
    if (isnan(ratio)) {
        r->missing++;
        return;
    }
    r->least = r->count == 0 ? ratio : fmin(r->least, ratio);
    r->most = fmax(r->most, ratio);
    r->log_sum += log(ratio);
    r->count++;
}

// Geometric.
static inline double mean_ratio(const ratios *r) {
    return exp(r->log_sum / r->count);
}

#endif
