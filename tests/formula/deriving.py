"""The paper's models, and the program derive.c, whose path is a test's first argument."""

import sys

from support import built, run

SYMPY, LATEX, C, FORTRAN, PYTHON, MATHEMATICA = range(6)
DERIVE = built(sys.argv.pop(1))

FISHER = "k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u''"
GRADIENT = "2*k/(k^2 + 2)*(-(k + 1/k)*u' - u*(1 - u) - k^2/2*u'^2 - (1 + k^2/2*u)*u'')"
CORNER = "exp(-abs(z)/K)/(2*K)"
STEP = "step(sigma/2 - abs(z))/sigma"


def front(n, source):
    return f"{n} = {source}; u(-inf) = 1; u(inf) = 0"


def with_values(text, values):
    return "".join(f"{name} = {value}; " for name, value in values.items()) + text


def printed(language, model, order=0, what="approximation", *kernel):
    return run(*DERIVE, language, what, order, model, *kernel)


def iterated(model, order, questions):
    return [float(line) for line in run(*DERIVE, "iterate", order, model, *questions).split()]
