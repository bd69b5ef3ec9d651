#include "kernel/gauss.h"

#include <math.h>
#include <pthread.h>

enum { RULES = 7, ALL_POINTS = 8 + 16 + 24 + 32 + 48 + 64 + BL_MAX_GAUSS_POINTS, NEWTON_STEPS = 4 };

static const size_t lengths[RULES] = {8, 16, 24, 32, 48, 64, BL_MAX_GAUSS_POINTS};
static double nodes[ALL_POINTS];
static double weights[ALL_POINTS];
static pthread_once_t once = PTHREAD_ONCE_INIT;

// The Legendre polynomial of degree n, and its slope.
static long double legendre(size_t n, long double x, long double *slope) {
    long double previous = 1;
    long double value = x;
    for (size_t j = 2; j <= n; j++) {
        const long double k = (long double)j;
        const long double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
        previous = value;
        value = next;
    }
    *slope = (long double)n * (previous - x * value) / ((1 - x) * (1 + x));
    return value;
}

static void fill_rules(void) {
    for (size_t rule = 0, first = 0; rule < RULES; first += lengths[rule++]) {
        const size_t n = lengths[rule];
        for (size_t i = 0; i < n / 2; i++) {
            long double x = cosl(acosl(-1) * ((long double)i + 0.75L) / ((long double)n + 0.5L));
            long double slope = 0;
            for (int step = 0; step < NEWTON_STEPS; step++) {
                const long double value = legendre(n, x, &slope);
                x -= value / slope;
            }
            (void)legendre(n, x, &slope);
            nodes[first + i] = (double)((1 - x) / 2);
            nodes[first + n - 1 - i] = (double)((1 + x) / 2);
            weights[first + i] = weights[first + n - 1 - i] =
                (double)(1 / ((1 - x) * (1 + x) * slope * slope));
        }
    }
}

bl_gauss_rule bl_gauss(size_t needed) {
    (void)pthread_once(&once, fill_rules);
    size_t rule = 0;
    size_t first = 0;
    while (rule + 1 < RULES && lengths[rule] < needed) {
        first += lengths[rule++];
    }
    return (bl_gauss_rule){lengths[rule], nodes + first, weights + first};
}
