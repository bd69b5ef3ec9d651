#include "core/gauss.h"

#include <math.h>
#include <pthread.h>

enum { RULES = 11, NEWTON_STEPS = 6 };

static const size_t lengths[RULES] = {2, 3, 4, 6, 8, 16, 24, 32, 48, 64, BL_MAX_GAUSS_POINTS};
static double stored_nodes[RULES][BL_MAX_GAUSS_POINTS];
static double stored_weights[RULES][BL_MAX_GAUSS_POINTS];
static pthread_once_t once = PTHREAD_ONCE_INIT;

// Also gives the polynomial of the degree below.
static long double legendre(int degree, long double x, long double *below) {
    long double value = 1;
    *below = 0;
    for (int n = 0; n < degree; n++) {
        const long double next = ((2 * n + 1) * x * value - n * *below) / (n + 1);
        *below = value;
        value = next;
    }
    return value;
}

long double bl_legendre(int degree, long double x) {
    long double below = 0;
    return legendre(degree, x, &below);
}

void bl_gauss_compute(int count, long double *nodes, long double *weights) {
    for (int i = 0; i < count; i++) {
        long double x = -cos(acos(-1) * (i + 0.75) / (count + 0.5));
        long double slope = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            long double below = 0;
            const long double value = legendre(count, x, &below);
            slope = count * (below - x * value) / (1 - x * x);
            x -= value / slope;
        }
        nodes[i] = (1 + x) / 2;
        weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
}

static void fill_rules(void) {
    for (size_t rule = 0; rule < RULES; rule++) {
        long double nodes[BL_MAX_GAUSS_POINTS] = {0};
        long double weights[BL_MAX_GAUSS_POINTS] = {0};
        bl_gauss_compute((int)lengths[rule], nodes, weights);
        for (size_t i = 0; i < lengths[rule]; i++) {
            stored_nodes[rule][i] = (double)nodes[i];
            stored_weights[rule][i] = (double)weights[i];
        }
    }
}

bl_gauss_rule bl_gauss(size_t needed) {
    (void)pthread_once(&once, fill_rules);
    size_t rule = 0;
    while (rule + 1 < RULES && lengths[rule] < needed) {
        rule++;
    }
    return (bl_gauss_rule){lengths[rule], stored_nodes[rule], stored_weights[rule]};
}
