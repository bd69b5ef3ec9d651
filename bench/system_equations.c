#include "system_equations.h"

#include <math.h>

// The statements are both C and Python, so that both peers get the same ones. They may keep what
// they need twice in t.
#define EQUATIONS(id, count, highest, jacobian)                                                    \
    static void id##_highest(double x, const double *y, double *f) {                               \
        double t[3];                                                                               \
        (void)x, (void)t;                                                                          \
        highest;                                                                                   \
    }                                                                                              \
    static void id##_jacobian(double x, const double *y, double *out) {                            \
        double(*d)[count] = (double(*)[count])out;                                                 \
        double t[3];                                                                               \
        (void)x, (void)y, (void)t;                                                                 \
        jacobian;                                                                                  \
    }                                                                                              \
    const system_equations id = {id##_highest, id##_jacobian, #highest, #jacobian}

// clang-format off

// y = f, f', f'', f''', g, g'
EQUATIONS(swirl, 2,
          f[0] = -100 * (y[0] * y[3] + y[4] * y[5]);
          f[1] = 100 * (y[1] * y[4] - y[0] * y[5]),
          d[0][0] = -100 * y[3]; d[3][0] = -100 * y[0];
          d[4][0] = -100 * y[5]; d[5][0] = -100 * y[4];
          d[0][1] = -100 * y[5]; d[1][1] = 100 * y[4];
          d[4][1] = 100 * y[1]; d[5][1] = -100 * y[0]);

// y = u, u', u'', u'''
EQUATIONS(channel, 1,
          f[0] = 500 * (y[1] * y[2] - y[0] * y[3]),
          d[0][0] = -500 * y[3]; d[1][0] = 500 * y[2]; d[2][0] = 500 * y[1]; d[3][0] = -500 * y[0]);

// y = y, theta, M, Q
EQUATIONS(elastica, 4,
          t[0] = sin(y[1]); t[1] = cos(y[1]);
          f[0] = t[0];
          f[1] = y[2];
          f[2] = -20 * y[3];
          f[3] = 20 * (y[0] - 1) * t[1] - y[2] * (20 + y[3] * t[0]) / t[1],
          t[0] = sin(y[1]); t[1] = cos(y[1]); t[2] = 1 / t[1];
          d[1][0] = t[1];
          d[2][1] = 1;
          d[3][2] = -20;
          d[0][3] = 20 * t[1];
          d[1][3] = 20 * (1 - y[0]) * t[0] - y[2] * (20 * t[0] + y[3]) * t[2] * t[2];
          d[2][3] = -(20 + y[3] * t[0]) * t[2]; d[3][3] = -y[2] * t[0] * t[2]);

// y = F, F', G, G', H
EQUATIONS(disc, 3,
          f[0] = y[0] * y[0] - y[2] * y[2] + y[4] * y[1];
          f[1] = 2 * y[0] * y[2] + y[4] * y[3];
          f[2] = -2 * y[0],
          d[0][0] = 2 * y[0]; d[1][0] = y[4]; d[2][0] = -2 * y[2]; d[4][0] = y[1];
          d[0][1] = 2 * y[2]; d[2][1] = 2 * y[0]; d[3][1] = y[4]; d[4][1] = y[3];
          d[0][2] = -2);

// y = f, f', a, a'
EQUATIONS(vortex, 2,
          t[0] = 1 / x; t[1] = (1 - y[2]) * t[0]; t[2] = y[0] * y[0];
          f[0] = (t[1] * t[1] + t[2] - 1) * y[0] - y[1] * t[0];
          f[1] = y[3] * t[0] - 2 * t[2] * (1 - y[2]),
          t[0] = 1 / x; t[1] = (1 - y[2]) * t[0]; t[2] = y[0] * y[0];
          d[0][0] = t[1] * t[1] + 3 * t[2] - 1; d[1][0] = -t[0]; d[2][0] = -2 * t[0] * t[1] * y[0];
          d[0][1] = 4 * y[0] * (y[2] - 1); d[2][1] = 2 * t[2]; d[3][1] = t[0]);

// y = u, u', v, v', and a friction that comes out as 0: it makes room for the fifth condition.
EQUATIONS(condensate, 3,
          t[0] = y[0] * y[0]; t[1] = y[2] * y[2];
          f[0] = y[0] * (t[0] + 3 * t[1] - 1) - y[4] * y[1];
          f[1] = y[2] * (t[1] + 3 * t[0] - 1) - y[4] * y[3];
          f[2] = 0,
          t[0] = 3 * (y[0] * y[0] + y[2] * y[2]) - 1; t[1] = 6 * y[0] * y[2];
          d[0][0] = t[0]; d[1][0] = -y[4]; d[2][0] = t[1]; d[4][0] = -y[1];
          d[0][1] = t[1]; d[2][1] = t[0]; d[3][1] = -y[4]; d[4][1] = -y[3]);

// y = u, u', c
EQUATIONS(nagumo, 2,
          f[0] = y[0] * (y[0] - 1) * (y[0] - 0.3) - y[2] * y[1];
          f[1] = 0,
          d[0][0] = (3 * y[0] - 2.6) * y[0] + 0.3; d[1][0] = -y[2]; d[2][0] = -y[1]);

// y = u, u', lam
EQUATIONS(mathieu, 2,
          f[0] = (10 * cos(2 * x) - y[2]) * y[0];
          f[1] = 0,
          d[0][0] = 10 * cos(2 * x) - y[2]; d[2][0] = -y[0]);

// y = u, u', the integral of u^2 so far, mu
EQUATIONS(ground_state, 3,
          t[0] = y[0] * y[0];
          f[0] = (x * x + 62.742 * t[0] - 2 * y[3]) * y[0];
          f[1] = t[0];
          f[2] = 0,
          d[0][0] = x * x + 188.226 * y[0] * y[0] - 2 * y[3]; d[3][0] = -2 * y[0];
          d[0][1] = 2 * y[0]);

// y = u, u'
EQUATIONS(fin, 1,
          t[0] = y[0] * y[0];
          f[0] = y[0] + 2 * t[0] * t[0] - 0.625,
          d[0][0] = 1 + 8 * y[0] * y[0] * y[0]);

// y = u, u', and the values of both at the ends
EQUATIONS(duffing, 3,
          f[0] = cos(x) - 0.4 * y[1] - (1 + y[0] * y[0]) * y[0];
          f[1] = 0;
          f[2] = 0,
          d[0][0] = -1 - 3 * y[0] * y[0]; d[1][0] = -0.4);

// y = u, u', u'', u(0.25)
EQUATIONS(sandwich, 2,
          f[0] = 25 * y[1] + 5 * y[0] * y[0] * y[0] - 50;
          f[1] = 0,
          d[0][0] = 15 * y[0] * y[0]; d[1][0] = 25);

// y = u, u', v, v'
EQUATIONS(pulses, 2,
          t[0] = exp(-0.5 * fabs(x)); t[1] = t[0] * t[0];
          f[0] = (1 - y[0] * y[0]) * y[0] - 0.3 * y[2] - 0.8 * t[1] * t[1];
          f[1] = (2 - y[2] * y[2]) * y[2] - 0.3 * y[0] - 0.5 * t[0],
          d[0][0] = 1 - 3 * y[0] * y[0]; d[2][0] = -0.3;
          d[0][1] = -0.3; d[2][1] = 2 - 3 * y[2] * y[2]);

// y = S, I, R
EQUATIONS(sirs, 3,
          t[0] = 0.5 * y[0] * y[1];
          f[0] = 0.05 * y[2] - t[0];
          f[1] = t[0] - 0.2 * y[1];
          f[2] = 0.2 * y[1] - 0.05 * y[2],
          d[0][0] = -0.5 * y[1]; d[1][0] = -0.5 * y[0]; d[2][0] = 0.05;
          d[0][1] = 0.5 * y[1]; d[1][1] = 0.5 * y[0] - 0.2;
          d[1][2] = 0.2; d[2][2] = -0.05);

// clang-format on
