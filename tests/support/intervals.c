#include "support/intervals.h"

#include <math.h>

static const double pi = 3.14159265358979323846;

static double t1(double z, double e) {
    const double s = sqrt(e);
    return (exp(-z / s) - exp((z - 2) / s)) / -expm1(-2 / s);
}

static double t2(double z, double e) {
    return expm1((z - 1) / e) / expm1(-1 / e);
}

static double t6(double z, double e) {
    return cos(pi * z) + erf(z / sqrt(2 * e)) / erf(1 / sqrt(2 * e));
}

static double t16(double z, double e) {
    return sin(pi * z / (2 * e));
}

static double t17(double z, double e) {
    return z / sqrt(e + z * z);
}

static double t20(double z, double e) {
    const double x = fabs(z - 0.745) / e;
    return 1 + e * (x + log1p(exp(-2 * x)) - log(2));
}

// Troesch's problem at e = 10: sinh(e u / 2) = (p / 2) sc(e z | 1 - p^2 / 4), with p = u'(0).
// Two Landen steps take sc to sinh, which keeps its accuracy next to the pole.
static double troesch(double z, double e) {
    const long double p = 3.583377846308137e-4L;
    if (z >= 1) {
        return 1;
    }
    // sc(x | m) = -i sn(i x | 1 - m), and the modulus p / 2 falls to 1e-8, then to 1e-17.
    long double moduli[2];
    long double modulus = p / 2;
    long double x = e * (long double)z;
    for (int i = 0; i < 2; i++) {
        const long double complement = sqrtl(1 - modulus * modulus);
        modulus = moduli[i] = modulus * modulus / ((1 + complement) * (1 + complement));
        x /= 1 + modulus;
    }
    long double sc = sinhl(x);
    for (int i = 1; i >= 0; i--) {
        sc = (1 + moduli[i]) * sc / (1 - moduli[i] * sc * sc);
    }
    return (double)(2 * asinhl(p / 2 * sc) / e);
}

// The lower branch at e = 1. Its zero ends also serve e = 4, which has no solution.
static double bratu(double z, double e) {
    (void)e;
    const double t = 1.517164599050754;
    return -2 * log(cosh((z - 0.5) * t / 2) / cosh(t / 4));
}

#define T1 "T1", "e*u'' - u", 0, 1, t1
#define T2 "T2", "e*u'' - u'", 0, 1, t2
#define T6 "T6", "e*u'' + z*u' + e*pi^2*cos(pi*z) + pi*z*sin(pi*z)", -1, 1, t6
#define T16 "T16", "e^2*u'' + pi^2*u/4", 0, 1, t16
#define T17 "T17", "u'' + 3*e*u/(e+z^2)^2", -0.1, 0.1, t17
#define T20 "T20", "e*u'' + u'^2 - 1", 0, 1, t20
#define T23 "T23", "u'' - e*sinh(e*u)", 0, 1, troesch
#define T34 "T34", "u'' + e*exp(u)", 0, 1, bratu

const interval_case interval_cases[] = {
    {T1, 1e-1, BLUES_OK},
    {T1, 1e-2, BLUES_OK},
    {T1, 1e-3, BLUES_OK},
    {T1, 1e-4, BLUES_OK},
    {T2, 1e-1, BLUES_OK},
    {T2, 1e-2, BLUES_OK},
    {T2, 1e-3, BLUES_OK},
    {T2, 1e-4, BLUES_OK},
    {T6, 1e-1, BLUES_OK},
    {T6, 1e-2, BLUES_OK},
    {T6, 1e-3, BLUES_OK},
    {T6, 1e-4, BLUES_OK},
    {T16, 0.11, BLUES_OK},
    {T16, 0.013, BLUES_OK},
    {T16, 0.1, BLUES_ERROR_ILL_POSED},
    {T16, 0.01, BLUES_ERROR_ILL_POSED},
    {T17, 1e-1, BLUES_OK},
    {T17, 1e-2, BLUES_ERROR_ILL_POSED},
    {T17, 1e-3, BLUES_OK},
    {T17, 1e-4, BLUES_OK},
    {T20, 0.5, BLUES_OK},
    {T20, 0.1, BLUES_OK},
    {T20, 0.02, BLUES_OK},
    {T23, 10, BLUES_OK},
    {T34, 1, BLUES_OK},
    {T34, 4, BLUES_ERROR_NO_CONVERGENCE},
};
const size_t interval_case_count = sizeof interval_cases / sizeof *interval_cases;

blues_status_t interval_pose(const interval_case *c, blues_problem_t **out) {
    blues_operator_t *n = NULL;
    blues_status_t status = blues_operator_parse(c->equation, "e", &c->e, &n);
    if (status == BLUES_OK) {
        status = blues_problem_on_interval(n, c->a, c->b, c->exact(c->a, c->e),
                                           c->exact(c->b, c->e), out);
    }
    blues_operator_free(n);
    return status;
}

double interval_error(const interval_case *c, const blues_function_t *u) {
    enum { POINTS = 2001 };
    double z[POINTS];
    double values[POINTS];
    for (int i = 0; i < POINTS; i++) {
        const double t = i / (POINTS - 1.0);
        z[i] = fmin(c->b, c->a + (c->b - c->a) * (t - sin(4 * pi * t) / (4 * pi)));
    }
    if (blues_function_eval(u, 0, POINTS, z, values) != BLUES_OK) {
        return NAN;
    }
    double error = 0;
    double size = 1;
    for (int i = 0; i < POINTS; i++) {
        const double exact = c->exact(z[i], c->e);
        const double miss = fabs(values[i] - exact);
        error = miss > error || isnan(miss) ? miss : error;
        size = fmax(size, fabs(exact));
    }
    return error / size;
}
