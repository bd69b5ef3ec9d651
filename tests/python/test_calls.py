"""solve, approximate and follow, and what they return."""

import copy
import math
import pickle
import unittest
from fractions import Fraction

import numpy as np
from numpy.testing import assert_allclose

import blues
from cases import (BRATU, CIRCLE, FOLD_LAM, FOLD_MIDDLE, FRONT, FRONT_AT_0, LOADED, MIDDLES_AT_1,
                   NAGUMO, front_order_0)
from support import reference

X = np.linspace(0, 1, 11)


class Solving(unittest.TestCase):
    def test_the_papers_front(self):
        table = reference("fronts.csv", equation="fisher", k="1", width="0.25", closure="upstream")
        solution = blues.solve(FRONT)
        assert_allclose(solution["u"](list(table)), list(table.values()), rtol=0, atol=1e-10)
        self.assertLessEqual(solution.error_estimate, 1e-10)

    def test_constants_and_limits(self):
        wave = blues.solve(NAGUMO, a=0.3)
        self.assertAlmostEqual(wave.value("c"), math.sqrt(2) * 0.2, delta=1e-9)
        assert_allclose(wave["u"]([-np.inf, np.inf]), [1, 0], atol=1e-10)
        self.assertEqual(repr(wave), "<blues.Solution: u on [-inf, inf]; c = 0.2828427125>")

    def test_functions(self):
        circle = blues.solve(CIRCLE)
        s = circle["s"]
        self.assertEqual((list(circle), s.domain), (["s", "c"], (0, 6)))
        grid = np.arange(12.0).reshape(3, 4) / 2
        for x in 1, np.float32(0.5), [], [1, 2], range(5), grid, grid.T, grid[::2, ::-1], X > 0:
            with self.subTest(x=x):
                exact = np.array(x, dtype=float)
                assert_allclose(s(x), np.sin(exact), atol=1e-9)
                assert_allclose(s(x, derivative=1), np.cos(exact), atol=1e-8)
                self.assertEqual(np.shape(s(x)), exact.shape)
        self.assertEqual(grid[2, 3], 5.5)
        self.assertIs(type(s(Fraction(1, 2))), float)
        assert_allclose(circle["s*c"](X), np.sin(2 * X) / 2, atol=1e-9)
        assert_allclose([s.integral(), s.integral(0, np.pi)], [1 - math.cos(6), 2], atol=1e-9)
        assert_allclose([s.distance(), s.distance(circle["c"])], [1, math.sqrt(2)], atol=1e-9)

    def test_results_outlive_their_origin(self):
        s = copy.deepcopy(blues.solve(blues.Model(CIRCLE))["s"])
        blues.solve(BRATU, lam=1)
        self.assertAlmostEqual(s(1), math.sin(1), delta=1e-9)

    def test_approximations(self):
        z = np.linspace(-2, 3, 11)
        assert_allclose(blues.approximate(FRONT)["u"](z), front_order_0(z, 1, 0.25), atol=1e-13)
        first = blues.approximate(FRONT, 1, k=0.5, K=0.2)
        second = blues.approximate(FRONT, order=2, scheme="two-sided", k=0.5, K=0.2)
        assert_allclose([first.value("u(0)"), second.value("u(0)")], [*FRONT_AT_0.values()], 1e-12)

    def test_bratus_branch(self):
        branch = blues.follow(BRATU, "lam", 4)
        (fold,) = branch.folds
        assert_allclose([fold.value("lam"), fold["u"](0.5)], [FOLD_LAM, FOLD_MIDDLE], 1e-8)
        assert_allclose([each["u"](0.5) for each in branch.solutions(1)], MIDDLES_AT_1, 1e-8)
        self.assertEqual((branch.ending, branch.solutions(3.6)), ("unbounded", []))
        s = np.arccosh(np.exp(branch.values("u(1/2)") / 2))
        assert_allclose(branch.values("lam"), 8 * (s / np.cosh(s))**2, 1e-6, 1e-9)

    def test_a_branch_that_stops(self):
        branch = blues.follow(BRATU, parameter="lam", stop=1, lam=0.5)
        values = [point.value("lam") for point in branch]
        self.assertEqual((branch.ending, len(values)), ("stop", len(branch)))
        assert_allclose([values[0], branch[-1].value("lam")], [0.5, 1], 1e-12)
        self.assertRaises(IndexError, lambda: branch[len(branch)])
        self.assertRaises(blues.InputError, branch.solve, 0.75, crossing=1)


class Keywords(unittest.TestCase):
    def test_any_name_can_be_a_parameter(self):
        names = "k model text self tolerance max_steps order stop lambda k_ k₁ σ".split()
        for name in names:
            for default in "", f"{name} = 1;":
                with self.subTest(name=name, default=default):
                    text = f"{default} u' = {name}; u(0) = 0; x in [0, 1]"
                    self.assertAlmostEqual(blues.solve(text, **{name: 3}).value("u(1)"), 3)

    def test_names_that_python_refuses_or_respells(self):
        text = "lambda = 1; ℓ = 1; ϵ = 1; u' = lambda*ℓ²*ϵ; u(0) = 0; x in [0, 1]"
        self.assertAlmostEqual(blues.solve(text, lambda_=2, ℓ=3, ϵ=5).value("u(1)"), 90)

    def test_a_hidden_option(self):
        text = FRONT.replace("K", "order")
        for result in (blues.approximate(text, 1, k=0.5, order=0.2),
                       blues.approximate(text, order_=1, k=0.5, order=0.2)):
            self.assertAlmostEqual(result.value("u(0)"), FRONT_AT_0[1], delta=1e-12)
        self.assertRaisesRegex(blues.InputError, "order_", blues.approximate, text, order=2)
        with self.assertRaisesRegex(blues.InputError, "tolerance"):
            blues.solve(BRATU.replace("lam", "tolerance"), tolerance=1, tolerance_=-1)

    def test_options(self):
        loose = blues.solve("# tolerance\n" + FRONT, tolerance=1e-3)
        self.assertLess(len(loose["u"].edges), len(blues.solve(FRONT, tolerance=None)["u"].edges))
        for limit in "max_pieces", "max_steps":
            with self.assertRaises(blues.Error) as raised:
                blues.solve(FRONT, **{limit: 1})
            self.assertEqual(raised.exception.status, blues.Status.LIMIT)

    def test_a_model_is_copied_not_changed(self):
        model = blues.Model(NAGUMO, a=np.float32(0.25))
        self.assertAlmostEqual(blues.solve(model, a=0.4).value("c"), math.sqrt(2) / 10, delta=1e-9)
        self.assertEqual((model.unknowns, model.constants, model.parameters),
                         (("u",), ("c",), {"a": 0.25}))


class Given(unittest.TestCase):
    def check(self, psi, exact):
        assert_allclose(blues.solve(LOADED, psi=psi)["u"](X), exact, atol=1e-10)

    def test_callables(self):
        for psi in np.exp, math.exp, blues.solve("u' = u; u(0) = 1; x in [0, 1]")["u"]:
            self.check(psi, 1 + (math.e - 1) * X - np.exp(X))
        self.check(lambda x: 2, X * (1 - X))
        self.check(lambda x: np.multiply(x, 6, out=x), X - X**3)
        self.check(lambda x: 8 if x > 0.5 else 0, X - 4 * np.maximum(X - 0.5, 0)**2)

    def test_a_callable_that_overflows_far_away(self):
        text = "given f; u - u'' = f; u(-inf) = 0; u(inf) = 0"
        for cosh in np.cosh, math.cosh:
            solution = blues.solve(text, f=lambda z: 2 / cosh(z)**3)
            assert_allclose(solution["u"](X), 1 / np.cosh(X), atol=1e-10)

    def test_samples(self):
        for psi in ([0, 1], [0, 6]), (X[::-1], 6 * X[::-1]), np.array([X, 6 * X]):
            self.check(psi, X - X**3)

    def test_samples_hold_at_both_ends_of_the_domain(self):
        x = np.array([0.0, 2.0])
        line = blues.solve("given g; u'' = 0; u(0) = g(0); u(2) = g(2)", g=(x, [1, 5]))
        assert_allclose(line["u"](X), 1 + 2 * X, 1e-12)
        self.assertEqual(x[1], 2)

    def test_a_function_of_the_unknown(self):
        text = "given D; u' = D(u); u(0) = 2; x in [0, 1]"
        solution = blues.solve(text, D=blues.fit(lambda u: u, -10, 10))
        assert_allclose(solution["u"](X), 2 * np.exp(X), 1e-9)

    def test_a_callables_own_exception_comes_through(self):
        self.assertRaisesRegex(KeyError, "mine", blues.solve, LOADED, psi=lambda x: {}["mine"])
        self.assertRaisesRegex(ValueError, "math", blues.solve, LOADED, psi=lambda x: math.log(-x))


class Errors(unittest.TestCase):
    def test_the_librarys_message_and_status(self):
        with self.assertRaisesRegex(ValueError, "^line 2, column 6: ") as raised:
            blues.solve("u(0) = 1\nu' = *u")
        again = pickle.loads(pickle.dumps(raised.exception))
        self.assertEqual((str(again), again.status), (str(raised.exception), blues.Status.SYNTAX))
        with self.assertRaises(blues.Error) as raised:
            blues.solve(BRATU, lam=4)
        self.assertNotIsInstance(raised.exception, blues.InputError)

    def test_nothing_is_silently_misread(self):
        u = blues.solve(BRATU, lam=1)["u"]
        masked = np.ma.masked_equal([0, -999, 0], -999)
        for kind, words, call in [
            (ValueError, "lamb", lambda: blues.solve(BRATU, lamb=1)),
            (ValueError, "order", lambda: blues.solve(BRATU, order=1)),
            (ValueError, "twice", lambda: blues.solve(BRATU, lam=1, lam_=2)),
            (ValueError, "NUL", lambda: blues.solve(BRATU + "\0; lam = 1")),
            (ValueError, "one number", lambda: blues.solve(BRATU, lam=[1, 2])),
            (ValueError, "psi", lambda: blues.solve(LOADED)),
            (ValueError, "one length", lambda: blues.solve(LOADED, psi=([0, 1, 2], [0, 1]))),
            (ValueError, "(?i)nan", lambda: blues.solve(LOADED, psi=([0, 0.5, 1], masked))),
            (ValueError, "order", lambda: blues.approximate(FRONT, 2**32)),
            (ValueError, "two-sided", lambda: blues.approximate(FRONT, scheme="other")),
            (ValueError, "stop", lambda: blues.follow(BRATU, "lam")),
            (ValueError, "domain", lambda: u(2)),
            (TypeError, "bytes", lambda: blues.solve(BRATU.encode())),
            (TypeError, "real", lambda: blues.solve(BRATU, lam="1")),
            (TypeError, "real", lambda: blues.solve(BRATU, lam=np.complex64(1j))),
            (TypeError, "both", lambda: blues.approximate(FRONT, 1, order=2)),
            (TypeError, "complex", lambda: u([1j])),
            (TypeError, "complex", lambda: blues.solve(LOADED, psi=lambda x: np.exp(1j * x))),
            (TypeError, "None", lambda: blues.solve(LOADED, psi=lambda x: None)),
            (TypeError, "Function", lambda: u.distance(1)),
        ]:
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                call()


if __name__ == "__main__":
    unittest.main()
