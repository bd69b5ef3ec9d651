#include "shooting.h"

#include "timing.h"

#include <math.h>
#include <stdlib.h>

// Steps end on every kink and jump of the sources.
enum { STEPS_PER_UNIT = 2048, REACH = 96 * STEPS_PER_UNIT, MOST_SHOTS = 60, FINEST_SPACING = 23 };

static const double step = 1.0 / STEPS_PER_UNIT;

// The first and last stages are taken just inside the step, to stay on one side of a jump.
static void advance(const bench_case *c, double z, double y[2]) {
    const double h = step;
    const double v1 = y[1];
    const double a1 = second_derivative(c, nextafter(z, INFINITY), y[0], v1);
    const double v2 = v1 + h / 2 * a1;
    const double a2 = second_derivative(c, z + h / 2, y[0] + h / 2 * v1, v2);
    const double v3 = v1 + h / 2 * a2;
    const double a3 = second_derivative(c, z + h / 2, y[0] + h / 2 * v2, v3);
    const double v4 = v1 + h * a3;
    const double a4 = second_derivative(c, nextafter(z + h, -INFINITY), y[0] + h * v3, v4);
    y[0] += h / 6 * (v1 + 2 * v2 + 2 * v3 + v4);
    y[1] += h / 6 * (a1 + 2 * a2 + 2 * a3 + a4);
}

// Integrates from the free mode of the given amplitude up to step number `last`, into path[-REACH]
// and on. Returns what must vanish there: the slope of a pulse, or the tail closure's condition.
static double shot(const bench_case *c, double amplitude, long last, double *path) {
    double rates[2];
    left_rates(c, rates);
    const double far = amplitude * exp(-rates[0] * REACH * step);
    double y[2] = {far, rates[0] * far};
    path[-REACH] = y[0];
    for (long i = -REACH; i < last; i++) {
        advance(c, (double)i * step, y);
        path[i + 1] = y[0];
    }
    return c->kind == PULSE ? y[1] : y[1] + (y[0] + c->offset) / c->k;
}

// The secant method, drawing back from shots that blow up.
static double find_amplitude(const bench_case *c, long last, double *path) {
    double former = c->kind == PULSE ? c->psi.mass / 2 : 0;
    double former_miss = shot(c, former, last, path);
    double amplitude = former - 0.01;
    for (int i = 0; i < MOST_SHOTS && fabs(amplitude - former) > 1e-14; i++) {
        const double miss = shot(c, amplitude, last, path);
        if (!isfinite(miss)) {
            amplitude = (amplitude + former) / 2;
            continue;
        }
        if (miss == former_miss) {
            break;
        }
        const double next = amplitude - miss * (amplitude - former) / (miss - former_miss);
        former = amplitude;
        former_miss = miss;
        amplitude = next;
    }
    return amplitude;
}

static void trace(const bench_case *c, double *path) {
    if (c->kind == PULSE) {
        (void)shot(c, find_amplitude(c, 0, path), 0, path);
        for (long i = 1; i <= REACH; i++) {
            path[i] = path[-i];
        }
    } else if (c->kind == TAIL_FRONT) {
        const long source_end = lround(ceil(shape_reach(&c->psi, 1e-16) / step));
        (void)shot(c, find_amplitude(c, source_end, path), REACH, path);
    } else {
        (void)shot(c, 0, REACH, path);
    }
}

double shoot(bench_case *c, size_t count, const double *z, const double *u) {
    double *storage = allocate(2 * REACH + 1, sizeof *storage);
    double *path = storage + REACH;
    trace(c, path);

    // Uneven points, so that few fall on the nodes of a mesh, where collocation is at its best.
    c->count = 0;
    for (long i = -REACH; i <= REACH && c->count < MOST_POINTS;
         i += FINEST_SPACING + labs(i) / 48) {
        c->z[c->count] = (double)i * step;
        c->u[c->count++] = path[i] + c->offset;
    }

    double difference = 0;
    for (size_t i = 0; i < count; i++) {
        const double miss = fabs(path[lround(z[i] / step)] + c->offset - u[i]);
        difference = isnan(miss) ? INFINITY : fmax(difference, miss);
    }
    free(storage);
    return difference;
}
