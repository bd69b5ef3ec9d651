"""SymPy confirms that the paper's formulas follow from the text of its models alone."""

import re
import unittest

import sympy as sp
from deriving import CORNER, FISHER, GRADIENT, MATHEMATICA, STEP, SYMPY, front, printed
from sympy import Rational, exp, sinh

z, t, k, K, sigma, c, A = sp.symbols("z t k K sigma c A", real=True)
WITH_CORNER = "k = 1; K = 0.25; " + front(FISHER, CORNER)
RESONANT = "k = 1; K = k; " + front(FISHER, CORNER)
WITH_STEP = "k = 1; sigma = 0.5; " + front(FISHER, STEP)
SIDES, STEP_EDGES = [z < 0], [z < -sigma / 2, z < sigma / 2]


def derived(*request):
    names = {}
    exec(printed(SYMPY, *request), names)
    return names["formula"]


def function(*request, at=()):
    """The one function of a formula, with its definitions and any values put in."""
    formula = derived(*request)
    (value,) = formula["functions"].values()
    known = dict(at)
    for name, definition in formula["definitions"]:
        known[name] = definition.xreplace(known)
    return value.xreplace(known)


def fisher(u, speed=k + 1 / k):
    return k * (k * u - speed) * u.diff(z) - k * u * (1 - u) - k * u.diff(z, 2)


class Paper(unittest.TestCase):
    def assert_zero(self, difference):
        self.assertEqual(sp.cancel(sp.together(sp.expand(difference.rewrite(exp)))), 0)

    def assert_cases(self, found, tests, *expected):
        self.assertEqual([test for _, test in found.args], [*tests, True])
        for (value, _), wanted in zip(found.args, expected):
            self.assert_zero(value - wanted)

    def test_exposolR(self):
        left = 1 - K / (2 * (K + k)) * exp(z / K)
        right = (K * exp(-z / K) - 2 * k**2 / (K + k) * exp(-z / k)) / (2 * (K - k))
        self.assert_cases(function(WITH_CORNER), SIDES, left, right)
        self.assertEqual(set(derived(WITH_CORNER)["assumptions"]), {k > 0, K > 0, sp.Ne(K, k)})
        self.assertEqual(derived(WITH_CORNER)["parameters"], [k, K])

    def test_exposol_assumes_the_mass_that_it_has(self):
        model = "k = 1; K = 0.25; A = 2; " + front(FISHER, "A*exp(-abs(z)/K)")
        left = A * K * (2 - K / (K + k) * exp(z / K))
        right = A * K / (K - k) * (K * exp(-z / K) - 2 * k**2 / (K + k) * exp(-z / k))
        self.assert_cases(function(model), SIDES, left, right)
        self.assertIn(sp.Eq(1, 2 * A * K), derived(model)["assumptions"])

    def test_residualf(self):
        left = K * k / (2 * (K + k)) * exp(z / K) * (1 - exp(z / K) / 2)
        bracket = K / 2 * exp(-z / K) - k**2 / (K + k) * exp(-z / k)
        right = k / 2 * (1 - bracket / (K - k)) * exp(-z / K)
        self.assert_cases(function(WITH_CORNER, 0, "residual"), SIDES, left, right)

    def test_residualF(self):
        wanted = K**2 * k * (3 * K + 4 * k) / (4 * (K + k) ** 2)
        self.assert_zero(function(WITH_CORNER, 0, "residual_integral") - wanted)

    def test_exposolKisk(self):
        right = (Rational(3, 4) + z / (2 * k)) * exp(-z / k)
        self.assert_cases(function(RESONANT), SIDES, 1 - exp(z / k) / 4, right)

    def test_reconsoKisk(self):
        left = (1 / (2 * k) - k / 4) * exp(z / k) + k / 8 * exp(2 * z / k)
        right = (1 / (2 * k) - k / 2) * exp(-z / k) + (3 * k / 8 + z / 4) * exp(-2 * z / k)
        self.assert_cases(function(RESONANT, 0, "source"), SIDES, left, right)

    def test_stepsolR(self):
        inside = k / sigma * (1 - exp(-(z + sigma / 2) / k)) + (sigma / 2 - z) / sigma
        right = 2 * k / sigma * sinh(sigma / (2 * k)) * exp(-z / k)
        self.assert_cases(function(WITH_STEP), STEP_EDGES, 1, inside, right)

    def test_residualfRstep_with_k_over_sigma_in_its_inner_term(self):
        inner = (sigma / 2 + z) / sigma - k / sigma * (1 - exp(-(z + sigma / 2) / k))
        inside = 1 / sigma - k / sigma * (sigma / 2 - z) * inner
        self.assert_cases(function(WITH_STEP, 0, "source"), STEP_EDGES, 0, inside, 0)

    def test_both_equations_have_the_blues_function(self):
        for n in FISHER, GRADIENT:
            model = "k = 0.5; " + front(n, "exp(-z^2)")
            self.assert_cases(function(model, 0, "kernel"), SIDES, 1, exp(-z / k))
            self.assertEqual(function(model, 0, "defect"), 0)

    def test_the_defect_shows_the_dispersion_relation(self):
        model = "k = 1; c = 3; " + front("k*(k*u - c)*u' - k*u*(1 - u) - k*u''", "delta(z)")
        defect = function(model, 0, "defect", "step(-z) + step(z)*exp(-z/k)")
        self.assert_cases(defect, SIDES, 0, fisher(exp(-z / k), c))
        self.assertIn(c * k - k**2 - 1, defect.args[1].expr.args)

    def test_the_defect_of_the_linear_equation_as_printed_is_a_point_mass(self):
        n = "(-(k + 1/k)*u' - (1 + k^2)*u'')/(k/2 + 1/k)"
        defect = function("k = 1; " + front(n, "delta(z)"), 0, "defect", "exp(-max(z, 0)/k)")
        self.assert_zero(defect - ((k + 1 / k) / (k / 2 + 1 / k) - 1) * sp.DiracDelta(z))

    def test_the_plain_scheme_drifts_by_the_integral_of_the_residual(self):
        plateau = function(WITH_CORNER, 1, "plain").args[0].expr.subs(exp(z / K), 0)
        self.assert_zero(plateau - 1 - K**2 * k * (3 * K + 4 * k) / (4 * (K + k) ** 2))

    def test_orders_1_and_2(self):
        first, second = function(WITH_CORNER, 1), function(WITH_CORNER, 2)
        left = 1 + K * exp(z / K) / (2 * (K**2 * k - K - k))
        left -= K**3 * k * exp(2 * z / K) / (4 * (K + k) * (K**2 * k - 2 * K - 4 * k))
        self.assert_zero(first.args[0].expr - left)
        at = {k: Rational(1, 2), K: Rational(1, 5), z: 0}
        self.assertAlmostEqual(float(first.xreplace(at)), 0.853541416566627, delta=1e-14)
        self.assertAlmostEqual(float(second.xreplace(at)), 0.853573947511082, delta=1e-14)

    def test_the_residual_of_a_higher_order(self):
        at = {k: Rational(3, 5), K: Rational(2, 9)}
        u, residual = (function(WITH_CORNER, 2, x, at=at) for x in ("approximation", "residual"))
        for (v, _), (found, _) in zip(u.args, residual.args):
            wanted = (-v.diff(z) - k * v.diff(z, 2) - fisher(v)).xreplace(at)
            self.assertAlmostEqual((found - wanted).evalf(40, subs={z: 0.25}), 0, delta=1e-25)

    def test_the_kernel_of_a_system_is_a_matrix_exponential(self):
        model = "c = 1; t in [0, inf]; u' = -c*u + v; v' = -u - c*v + u^2; u(0) = 0.1; v(0) = 0"
        found = derived(model, 0, "kernel")["functions"]
        cos, sin = exp(-c * t) * sp.cos(t), exp(-c * t) * sp.sin(t)
        for name, wanted in {"B_u_1": cos, "B_u_2": sin, "B_v_1": -sin, "B_v_2": cos}.items():
            self.assert_cases(found[name], [t < 0], 0, wanted)

    def test_mathematica_has_the_same_formula(self):
        text = re.sub(r"\(\*.*?\*\)", "", printed(MATHEMATICA, WITH_CORNER, 2))
        head, body = " ".join(text.split()).split(" := ")
        self.assertEqual(head, "u[z_, k_, K_]")
        local, statements = re.fullmatch(r"Module\[\{(.*?)\}, (.*)\]", body).groups()
        names = {"z": z, "k": Rational(3, 5), "K": Rational(2, 9), "Exp": exp}
        names |= {"Piecewise": lambda cases, _: sp.Piecewise(*cases), "Indeterminate": sp.nan}
        *definitions, value = statements.translate(str.maketrans("[]{}", "()()")).split("; ")
        for name, definition in (line.split(" = ") for line in definitions):
            self.assertIn(name, local.split(", "))
            names[name] = sp.sympify(definition, names)
        wanted = function(WITH_CORNER, 2, at={k: names["k"], K: names["K"]})
        self.assert_cases(sp.sympify(value, names), SIDES, *(case.expr for case in wanted.args))


if __name__ == "__main__":
    unittest.main()
