// A seeded generator that is the same everywhere.
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <math.h>
#include <stdint.h>

// Uniform in [low, high): the top bits of a linear congruential generator with Knuth's multiplier.
static inline double random_between(uint64_t *state, double low, double high) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(*state >> 11U), -53);
}

#endif
