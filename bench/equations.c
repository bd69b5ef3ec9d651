#include "equations.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

static const double pi = 3.14159265358979323846;

#define PART(name, expression)                                                                     \
    static double name(double z, double u, double du, double k, double psi) {                      \
        (void)z, (void)u, (void)du, (void)k, (void)psi;                                            \
        return expression;                                                                         \
    }

// Each expression is both C and Python, so that both peers get the same one.
#define EQUATION(id, is_linear, second, by_u, by_du)                                               \
    PART(id##_second, second)                                                                      \
    PART(id##_by_u, by_u)                                                                          \
    PART(id##_by_du, by_du)                                                                        \
    const equation id = {#id,                                                                      \
                         is_linear,                                                                \
                         id##_second,                                                              \
                         id##_by_u,                                                                \
                         id##_by_du,                                                               \
                         "f[0] = " #second,                                                        \
                         "d[0][0] = " #by_u "; d[1][0] = " #by_du}

// The formatter takes some of these products for pointers.
// clang-format off
EQUATION(fisher, false,
         (k * u - 1 / k) * du + (1 + u) * u - psi / k,
         k * du + 1 + 2 * u,
         k * u - 1 / k);
EQUATION(gradient_squared, false,
         ((1 + u) * u - (k / 2 + 1 / k) * psi - (k + 1 / k + k * k / 2 * du) * du)
             / (1 + k * k / 2 * (1 + u)),
         (1 + 2 * u - k * k / 2
              * ((1 + u) * u - (k / 2 + 1 / k) * psi - (k + 1 / k + k * k / 2 * du) * du)
              / (1 + k * k / 2 * (1 + u))) / (1 + k * k / 2 * (1 + u)),
         -(k + 1 / k + k * k * du) / (1 + k * k / 2 * (1 + u)));
EQUATION(cubic, false, u + u * u * u - psi, 1 + 3 * u * u, 0);

EQUATION(T1, true, u / k, 1 / k, 0);
EQUATION(T2, true, du / k, 0, 1 / k);
EQUATION(T6, true, -pi * pi * cos(pi * z) - z * (du + pi * sin(pi * z)) / k, 0, -z / k);
EQUATION(T16, true, -pi * pi / (4 * k * k) * u, -pi * pi / (4 * k * k), 0);
EQUATION(T17, true,
         -3 * k * u / ((k + z * z) * (k + z * z)), -3 * k / ((k + z * z) * (k + z * z)), 0);
EQUATION(T20, false, (1 - du * du) / k, 0, -2 / k * du);
EQUATION(T23, false, k * sinh(k * u), k * k * cosh(k * u), 0);
EQUATION(T34, false, -k * exp(u), -k * exp(u), 0);
// clang-format on

const equation *interval_equation(const char *name) {
    static const equation *const all[] = {&T1, &T2, &T6, &T16, &T17, &T20, &T23, &T34, NULL};
    for (const equation *const *e = all; *e != NULL; e++) {
        if (strcmp((*e)->name, name) == 0) {
            return *e;
        }
    }
    return NULL;
}
