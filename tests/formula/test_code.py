"""Printed code, run at other parameters than the model's, matches the numeric iteration.

With --full, the cases beyond the paper's go past order 1, and all run in C and Fortran too.
"""

import inspect
import math
import sys
import tempfile
import unittest
from pathlib import Path

from deriving import (C, CORNER, FISHER, FORTRAN, GRADIENT, PYTHON, STEP, front, iterated, printed,
                      with_values)
from support import STRICT, run, tool

CC, FC = tool("CC", "cc"), tool("GFORTRAN", "gfortran")
LINE = [-3, -0.7, -0.11, 0, 0.07, 0.3, 0.45, 1.1, 2.9, 8]
AFTER = [0, 0.07, 0.45, 1.1, 2.9]
ZERO_ENDS = "; u(-inf) = 0; u(inf) = 0"
EPIDEMIC = "t in [0, inf]; S' = -{}*S*I + {}*(1 - S - I); I' = {}*S*I - {}*I; S(0)=0.99; I(0)=0.01"
FRONT = {"k": (1, 0.73), "K": (0.25, 0.31)}
NARROW = {"k": (0.6, 0.63), "K": (0.23, 0.19)}

# name: text, each parameter in the model and in the run, the highest order, and the points.
PAPER = {
    "fisher": (front(FISHER, CORNER), FRONT, 3, LINE),
    "step": (front(FISHER, STEP), {"k": (1, 1.7), "sigma": (0.5, 0.4)}, 3, LINE),
    "gradient": (front(GRADIENT, CORNER), FRONT, 3, LINE),
    "pulse": ("-u'' + a*u + u^3 = m*" + CORNER + ZERO_ENDS,
              {"a": (1, 1.4), "m": (1, 0.8), "K": (0.25, 0.37)}, 3, LINE),
    "oscillator": ("u'' + c*u' + w^2*u + u^3 = 0; u(0) = A; u'(0) = 0",
                   {"c": (1, 0.8), "w": (1, 1.2), "A": (1, 0.9)}, 3, AFTER),
    "epidemic": (EPIDEMIC.format("beta", "xi", "beta", "gamma"),
                 {"beta": (0.5, 0.55), "gamma": (0.2, 0.21), "xi": (0.05, 0.06)}, 2, AFTER + [30]),
}
OTHERS = {
    "tail closure": (front(FISHER, CORNER) + "; closure tail", NARROW, 3, LINE),
    "pin": (front(FISHER, CORNER) + "; u(0.5) = p", NARROW | {"p": (0.4, 0.5)}, 2, LINE),
    "resonant": (front(FISHER, CORNER) + "; K = k", {"k": (0.6, 0.43)}, 3, LINE),
    "double rate": (front(FISHER.replace("k", "1"), CORNER), {"K": (0.23, 0.29)}, 2, LINE),
    "scaled L": (front(GRADIENT, CORNER), {"k": (2.1, 1.9), "K": (0.23, 0.27)}, 2, LINE),
    "deltas": (front(GRADIENT, "m*delta(z + 1/4) + (1 - m)*delta(z - 1/2)"),
               {"k": (0.6, 0.73), "m": (0.5, 0.55)}, 2, LINE),
    "mirrored": (f"-k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u'' = {CORNER}; u(-inf) = 0; u(inf) = 1",
                 NARROW, 2, LINE),
    "burgers": (front("(u - 1)*u' - v*u''", "1/2*" + CORNER), {"v": (0.7, 0.8), "K": (0.23, 0.31)},
                2, LINE),
    "sine": ("-u'' + u + u^2 = sin(w*z)*exp(-2*abs(z))" + ZERO_ENDS, {"w": (1.3, 0.8)}, 2, LINE),
    "powers": ("-u'' + u + u^2 = z^2*step(w - abs(z))" + ZERO_ENDS, {"w": (1, 0.8)}, 2, LINE),
    "half wave": ("-u'' + u + u^2 = a*cos(pi*z/2)*step(1 - abs(z))" + ZERO_ENDS,
                  {"a": (1, 0.8)}, 2, LINE),
    "beam": ("u'''' + 4*u + u^3 = m*delta(z)" + ZERO_ENDS, {"m": (1, 0.8)}, 2, LINE),
    "overdamped": ("u'' + c*u' + u + u^3 = 0; u(0) = 1; u'(0) = 0", {"c": (3, 2.7)}, 2, AFTER),
    "critical": ("u'' + 2*w*u' + w^2*u + u^3 = 0; u(0) = 1; u'(0) = 0", {"w": (1, 1.3)}, 2, AFTER),
    "driven": ("t in [0, 20]; u'' + u' + u + u^3 = F*cos(W*t); u(0) = 0; u'(0) = 0",
               {"F": (0.3, 0.4), "W": (1.7, 1.5)}, 1, AFTER),
    "undamped": ("t in [0, 5]; u'' + u + e*u^3 = 0; u(0) = 1; u'(0) = 0", {"e": (0.1, 0.13)}, 2,
                 AFTER),
    "kick": ("u'' + u' + u + u^2 = delta(t - T)/3; u(0) = 0; u'(0) = 0", {"T": (1, 1.4)}, 2, AFTER),
    "switch": ("u' + u + u^2 = a*step(t - 1); u(0) = 0", {"a": (2, 1.7)}, 2, AFTER),
    "no rest": ("t in [0, 3]; u' = 1/9 + u^2; u(0) = p", {"p": (0.1, 0.07)}, 2, AFTER),
    "airy": ("t in [0, 3]; u'' = -t*u; u(0) = p; u'(0) = 1", {"p": (1, 0.7)}, 2, AFTER),
    "half-line": ("x in [0, inf]; u'' = u + u^3 - exp(-2*x); u'(0) - u(0) = p", {"p": (0.5, 0.4)},
                  2, AFTER),
    "leftwards": ("u'' = u + u^2; u(3) = p; u(-inf) = 0", {"p": (0.5, 0.4)}, 2, AFTER),
    "constants": ("u' + sqrt(a)*u + u^2 = tanh(a)*erf(a)*asinh(a)*2^(-t); u(0) = log(a)",
                  {"a": (1.5, 1.4)}, 2, AFTER),
    "numbers": (EPIDEMIC.format(0.5, 0.05, 0.5, 0.2), {}, 3, AFTER + [30]),
    "reaction": ("A' = B - k*A^2; B' = k*A^2 - B; A(0) = 1; B(0) = 0", {"k": (1, 1.2)}, 2, AFTER),
    "jordan": ("u' = v - a*u; v' = u^2/5 - a*v; u(0) = 1/2; v(0) = 1/3", {"a": (1, 1.2)}, 2, AFTER),
    "two pulses": ("-u'' + 2*u - v + u^2*v = m*delta(x); -v'' + 2*v - u = 0; "
                   "v(-inf) = 0; v(inf) = 0" + ZERO_ENDS, {"m": (1, 0.7)}, 2, LINE),
    "awkward names": ("u' + lambda*u + double*exp1*u^2 = total*σ*exp(-3*t); u(0) = np + U + a1",
                      {name: (0.3, 0.2 + i / 50) for i, name in
                       enumerate("lambda double exp1 total σ np U a1 unused".split())}, 2, AFTER),
}
# Of the cases in C and Fortran, those that run without --full.
QUICK = {("fisher", 2), ("step", 2), ("epidemic", 0), ("awkward names", 1)}


def in_python(text):
    names = {}
    exec(text, names)
    return {name: value for name, value in names.items() if inspect.isfunction(value)}


def in_c(text, calls):
    values = [f"{name}({', '.join(map(str, at))})" for name, at in calls]
    lines = "".join(f'printf("%.17g\\n", {value});\n' for value in values)
    return "main.c", f"{text}#include <stdio.h>\nint main(void) {{\n{lines}}}\n", [*CC, "-std=c99"]


def in_fortran(text, calls):
    def literals(numbers):
        return ", &\n".join(f"{x:.17e}".replace("e", "d") for x in numbers)

    lines = "".join(f"print *, {name}({literals(at)})\n" for name, at in calls)
    return "main.f90", f"program main\n{lines}contains\n{text}end program\n", [*FC, "-std=f2008"]


def compiled(name, text, compiler):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(text, encoding="utf-8")
        run(*compiler, *STRICT, name, "-lm", "-o", "main", cwd=folder)
        return [float(word) for word in run(Path(folder, "main")).split()]


class Code(unittest.TestCase):
    def assert_close(self, found, wanted):
        self.assertEqual(len(found), len(wanted))
        for value, expected in zip(found, wanted):
            self.assertAlmostEqual(value, expected, delta=1e-10)

    def check(self, case, order, compiles):
        text, parameters, _, points = case
        own, other = ({name: pair[i] for name, pair in parameters.items()} for i in (0, 1))
        model = with_values(text, own)
        functions = in_python(printed(PYTHON, model, order))
        questions = [f"{name}({z})" for name in functions for z in points]
        wanted = iterated(with_values(text, other), order, questions)
        found = [y for f in functions.values() for y in f(points, *other.values())]
        self.assert_close(found, wanted)
        calls = [(name, [z, *other.values()]) for name in functions for z in points]
        for language, wrap in [(C, in_c), (FORTRAN, in_fortran)] if compiles else []:
            self.assert_close(compiled(*wrap(printed(language, model, order), calls)), wanted)

    def test_against_the_numeric_iteration(self):
        for name, case in (PAPER | OTHERS).items():
            # Its source has the mass that N conserves, and not the one that order 0 needs.
            first = 1 if name == "burgers" else 0
            last = case[2] if IS_FULL or name in PAPER else 1
            for order in range(first, last + 1):
                with self.subTest(name, order=order):
                    self.check(case, order, IS_FULL or (name, order) in QUICK)

    def test_python_takes_the_users_names_and_any_shape(self):
        for order, model in (0, "fisher"), (2, "step"):
            text, parameters, _, _ = PAPER[model]
            values = {name: pair[1] for name, pair in parameters.items()}
            (u,) = in_python(printed(PYTHON, with_values(text, values), order)).values()
            self.assertEqual(list(inspect.signature(u).parameters), ["z", *values])
            self.assertEqual(u([[0, 1]], **values).shape, (1, 2))
            self.assertEqual(u(1, **values), u([1], **values)[0])
            self.assertTrue(math.isnan(u(math.nan, **values)))

    def test_outside_the_domain_is_nan(self):
        model = "t in [1, 2]; u' = -u; u(1) = 1"
        calls = [("u", [z]) for z in (0.5, 1, 2, 2.5)]
        (u,) = in_python(printed(PYTHON, model)).values()
        for values in ([u(*at) for _, at in calls], compiled(*in_c(printed(C, model), calls)),
                       compiled(*in_fortran(printed(FORTRAN, model), calls))):
            self.assert_close(values[1:3], [1, math.exp(-1)])
            self.assertTrue(math.isnan(values[0]) and math.isnan(values[3]))

    def test_an_integral_takes_the_parameters_alone(self):
        model = "k = 1; K = 0.25; " + front(FISHER, CORNER)
        calls = [("residual_integral", [2, 3])]
        c, fortran, python = (printed(x, model, 0, calls[0][0]) for x in (C, FORTRAN, PYTHON))
        found = [in_python(python)[calls[0][0]](2, 3)]
        found += compiled(*in_c(c, calls)) + compiled(*in_fortran(fortran, calls))
        self.assert_close(found, [9 * 2 * 17 / 100] * 3)


if __name__ == "__main__":
    IS_FULL = "--full" in sys.argv
    unittest.main(argv=[word for word in sys.argv if word != "--full"])
