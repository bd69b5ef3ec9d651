"""Formulas: as code, in a notebook, and in SymPy."""

import unittest

import numpy as np
import sympy
from numpy.testing import assert_allclose

import blues
from cases import BRATU, FRONT, FRONT_AT_0, front_order_0


class Formulas(unittest.TestCase):
    def test_it_prints_as_python(self):
        names, z = {}, np.linspace(-2, 3, 11)
        exec(str(blues.formula(FRONT)), names)
        assert_allclose(names["u"](z, k=2, K=0.7), front_order_0(z, 2, 0.7), 1e-13)

    def test_languages(self):
        front = blues.formula(FRONT)
        self.assertRegex(front._repr_latex_(), r"(?s)^\$\$\n\\begin\{aligned\}.*\{aligned\}\n\$\$$")
        self.assertIn("double u(double z, double k, double K)", front.format("C"))
        self.assertRaisesRegex(blues.InputError, "fortran", front.format, "cobol")

    def test_sympy(self):
        front = blues.formula(FRONT)
        z, k, K = front.symbols.values()
        self.assertEqual(sympy.simplify(sympy.sympify(front).subs(z, 0) - 1 + K / (2 * (K + k))), 0)
        self.assertIn(k > 0, front.assumptions)

    def test_named_coefficients(self):
        second = blues.formula(FRONT, order=2, k=0.5, K=0.2)
        values = dict(zip(second.symbols.values(), sympy.sympify(["0", "1/2", "1/5"])))
        self.assertAlmostEqual(second.sympy().xreplace(values), FRONT_AT_0[2], delta=1e-14)
        names = second.sympy(substitute=False).free_symbols - values.keys()
        self.assertTrue(names and names <= dict(second.definitions).keys())

    def test_a_system_with_awkward_names(self):
        text = "t in [0, inf]; S' = -lambda*S; I' = lambda*S - 2*I; S(0) = 1; I(0) = 0"
        decay = blues.formula(text, lambda_=1)
        t, rate = decay.symbols["t"], decay.symbols["lambda"]
        self.assertEqual(decay.sympy("S").subs(t, 1), sympy.exp(-rate))
        self.assertRaisesRegex(blues.InputError, "S, I", decay.sympy)

    def test_warnings_and_errors(self):
        with self.assertWarnsRegex(RuntimeWarning, "k") as warned:
            blues.formula(FRONT, 1)
        self.assertEqual(warned.filename, __file__)
        self.assertRaises(blues.Error, blues.formula, BRATU, lam=1)


if __name__ == "__main__":
    unittest.main()
