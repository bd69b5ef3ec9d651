// Random choices. C leaves the order of operands and arguments open, so a seed means the same to
// every compiler only if no expression makes two independent ones.
#ifndef TESTS_JUDGE_DRAW_H
#define TESTS_JUDGE_DRAW_H

#include "support/judge/judge.h"
#include "support/random.h"

static inline double between(draw *d, double low, double high) {
    return random_between(&d->state, low, high);
}

static inline int below(draw *d, int count) {
    return (int)between(d, 0, count);
}

static inline double decades(draw *d, double low, double high) {
    return pow(10, between(d, low, high));
}

static inline double either_sign(draw *d) {
    return below(d, 2) == 0 ? -1 : 1;
}

static inline double signed_decades(draw *d, double low, double high) {
    const double sign = either_sign(d);
    return sign * decades(d, low, high);
}

#endif
