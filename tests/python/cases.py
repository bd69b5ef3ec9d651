"""Models with known answers, and those answers."""

import numpy as np

FRONT = """k = 1; K = 0.25
k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u'' = exp(-abs(z)/K)/(2*K)
u(-inf) = 1; u(inf) = 0"""
BRATU = "lam = 0; u'' + lam*exp(u) = 0; u(0) = 0; u(1) = 0"
NAGUMO = "find c; u'' + c*u' + u*(1 - u)*(u - a) = 0; u(-inf) = 1; u(inf) = 0; u(0) = 1/2"
CIRCLE = "t in [0, 6]; s' = c; c' = -s; s(0) = 0; c(0) = 1"
LOADED = "given psi; -u'' = psi; u(0) = 0; u(1) = 0"
# Thousands of pieces.
SLOW = "t in [0, T]; x'' - (1 - x^2)*x' + x = 0; x(0) = 2; x'(0) = 0"

# Bratu's solutions are u(1/2) = 2 log cosh(s) at lam = 8 (s / cosh s)^2; s tanh s = 1 at the fold.
FOLD_LAM, FOLD_MIDDLE = 3.51383071912516, 1.18684216863439
MIDDLES_AT_1 = [0.140539214400472, 4.09146724618926]


def front_order_0(z, k, K):
    """From the paper."""
    left = 1 - K / (2 * (K + k)) * np.exp(z / K)
    right = K / (2 * (K - k)) * np.exp(-z / K) - k**2 / (K**2 - k**2) * np.exp(-z / k)
    return np.where(z < 0, left, right)


# U(0) at k = 1/2 and K = 1/5, by order.
FRONT_AT_0 = {1: 0.853541416566627, 2: 0.853573947511082}
