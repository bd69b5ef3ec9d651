#include "shapes.h"

#include <math.h>

static const double root_two = 1.41421356237309504880;
static const double root_two_pi = 2.50662827463100050242;

double shape_value(const shape *psi, double z) {
    const double w = psi->width;
    switch (psi->kind) {
    case CORNER:
        return psi->mass / (2 * w) * exp(-fabs(z) / w);
    case STEP:
        return fabs(z) < w / 2 ? psi->mass / w : 0;
    case GAUSSIAN:
        return psi->mass / (root_two_pi * w) * exp(-z * z / (2 * w * w));
    default:
        return 0;
    }
}

const char *shape_text(const shape *psi) {
    static const char *const texts[] = {
        [NO_SOURCE] = "0.0",
        [CORNER] = "mass / (2 * width) * exp(abs(z) / -width)",
        [STEP] = "(abs(middle) < width / 2) * (mass / width)",
        [GAUSSIAN] = "mass / (sqrt(2 * pi) * width) * exp(z * z / (-2 * width * width))",
    };
    return texts[psi->kind];
}

double shape_rate(const shape *psi, double z) {
    return psi->kind == GAUSSIAN ? -z / (psi->width * psi->width) : 1 / psi->width;
}

double shape_reach(const shape *psi, double level) {
    const double decay = log(shape_value(psi, 0) / level);
    switch (psi->kind) {
    case CORNER:
        return psi->width * decay;
    case GAUSSIAN:
        return psi->width * sqrt(2 * decay);
    default:
        return psi->width / 2;
    }
}

// The mass to the left of z, and the same weighted by exp(-distance / k).
static void masses_behind(const shape *psi, double k, double z, double *plain, double *weighted) {
    const double w = psi->width;
    if (psi->kind == STEP) {
        const double edge = fmax(-w / 2, fmin(z, w / 2));
        *plain = edge / w + 0.5;
        *weighted = z < -w / 2 ? 0 : k / w * (exp((edge - z) / k) - exp((-w / 2 - z) / k));
    } else if (psi->kind == GAUSSIAN) {
        *plain = erfc(-z / (root_two * w)) / 2;
        *weighted = exp(w * w / (2 * k * k) - z / k) * erfc((w / k - z / w) / root_two) / 2;
    } else if (z < 0) {
        *plain = exp(z / w) / 2;
        *weighted = *plain * k / (k + w);
    } else {
        const double own = exp(-z / w);
        const double kernel = exp(-z / k);
        *plain = 1 - own / 2;
        *weighted = kernel * k / (2 * (k + w)) +
                    (k == w ? z * own / (2 * k) : (own - kernel) * k / (2 * (w - k)));
    }
}

void front_approximation(const shape *psi, double k, double z, double u[2]) {
    double plain = 0;
    double weighted = 0;
    masses_behind(psi, k, z, &plain, &weighted);
    u[0] = weighted - plain;
    u[1] = -weighted / k;
}

void pulse_approximation(const shape *psi, double z, double u[2]) {
    const double w = psi->width;
    const double scale = psi->mass / (2 * (1 - w * w));
    const double own = exp(-fabs(z) / w);
    const double kernel = exp(-fabs(z));
    u[0] = scale * (kernel - w * own);
    u[1] = scale * (z < 0 ? kernel - own : own - kernel);
}

void rough_bump(size_t n, bool even, double *z, double *values) {
    for (size_t i = 0; i < n; i++) {
        const double shift = even ? 0 : 0.45 * sin(3 * (double)(i * i));
        z[i] = -4 + 8 * ((double)i + shift) / (double)(n - 1);
        values[i] = exp(-z[i] * z[i]) * (1 + 0.1 * sin((double)(i * i)));
    }
}
