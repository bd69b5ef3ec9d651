"""What the pictures hold."""

import unittest

import numpy as np
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import blues
from cases import BRATU, CIRCLE, FOLD_LAM, FOLD_MIDDLE, NAGUMO


def draw(thing, *arguments, **keywords):
    return thing.plot(*arguments, ax=Figure().subplots(), **keywords)


class Plots(unittest.TestCase):
    def test_each_unknown_over_the_domain(self):
        ax = draw(blues.solve(CIRCLE))
        self.assertEqual([ax.get_xlabel(), *(line.get_label() for line in ax.lines)], list("tsc"))
        for line, exact in zip(ax.lines, [np.sin, np.cos]):
            t, values = line.get_data()
            assert_allclose(values, exact(t), atol=1e-9)
            self.assertEqual((t[0], t[-1]), (0, 6))

    def test_an_expression_a_span_and_a_style(self):
        (line,) = draw(blues.solve(CIRCLE), "2*s", span=(1, 2), label="mine").lines
        assert_allclose(line.get_xydata()[[0, -1]], [[1, 2 * np.sin(1)], [2, 2 * np.sin(2)]], 1e-9)
        self.assertEqual(line.get_label(), "mine")

    def test_the_view_of_the_line_fits_any_scale_and_place(self):
        text = "u - w^2*u'' = delta(z - c); u(-inf) = 0; u(inf) = 0"
        for call in blues.solve, blues.approximate:
            for width, centre in (1, 0), (1e-9, 0), (1e6, 0), (1, 1000):
                with self.subTest(call=call.__name__, width=width, centre=centre):
                    (line,) = draw(call(text, w=width, c=centre)).lines
                    ends = (line.get_xdata()[[0, -1]] - centre) / width
                    assert_allclose(ends, [-6, 6], atol=2)
                    assert_allclose(max(line.get_ydata()), 1 / (2 * width), 1e-6)

    def test_a_thin_layer_is_drawn(self):
        (line,) = draw(blues.solve("1e-6*u'' + u' = 0; u(0) = 0; u(1) = 1")).lines
        self.assertLess(np.abs(np.diff(line.get_ydata())).max(), 0.2)

    def test_a_branch_with_its_fold(self):
        branch = blues.follow(BRATU, "lam", 4)
        for arguments, label in ((), "max |u|"), (["u(1/2)"], "u(1/2)"):
            ax = draw(branch, *arguments)
            curve, folds = ax.lines
            assert_allclose(folds.get_xydata(), [[FOLD_LAM, FOLD_MIDDLE]], 1e-8)
            assert_allclose(np.nanmax(curve.get_xdata()), FOLD_LAM, 1e-8)
            self.assertEqual((ax.get_xlabel(), ax.get_ylabel()), ("lam", label))

    def test_what_a_branch_shows_by_default(self):
        a, c = draw(blues.follow(NAGUMO, "a", 0.4, a=0.3)).lines[0].get_data()
        assert_allclose(c, np.sqrt(2) * (0.5 - a), 1e-8)
        # The largest value is 1 all along.
        sag = blues.follow("u'' = p; u(0) = 1; u(1) = 1", "p", 1, p=0)
        p, change = draw(sag).lines[0].get_data()
        assert_allclose(change, p / 8, atol=1e-9)


if __name__ == "__main__":
    unittest.main()
