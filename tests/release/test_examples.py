"""Checks one example against values found without the library. Takes its name and its program."""

import bisect
import math
import sys
import unittest
from itertools import accumulate

from support import built, reference, run

TOLERANCE = 1e-9


def integrate(slope, start, state, stops, step=1e-3):
    """The state at each of the increasing `stops`, by the classical Runge-Kutta method."""

    def moved(state, rate, h):
        return [y + h * dy for y, dy in zip(state, rate)]

    found = {}
    for stop in stops:
        count = round((stop - start) / step)
        for i in range(count):
            z = start + i * step
            a = slope(z, *state)
            b = slope(z + step / 2, *moved(state, a, step / 2))
            c = slope(z + step / 2, *moved(state, b, step / 2))
            d = slope(z + step, *moved(state, c, step))
            mean = [(p + 2 * q + 2 * r + s) / 6 for p, q, r, s in zip(a, b, c, d)]
            state = moved(state, mean, step)
        found[stop], start = state, stop
    return found


class Example(unittest.TestCase):
    def setUp(self):
        lines = [line for line in run(*built(PROGRAM)).splitlines() if not line.startswith("#")]
        self.rows = [[float(word) for word in line.split()] for line in lines]
        self.z = [row[0] for row in self.rows]
        self.assertGreaterEqual(len(self.rows), 7)

    def compare(self, column, expected, tolerance=TOLERANCE):
        for row in self.rows:
            self.assertAlmostEqual(row[column], expected(row[0]), delta=tolerance, msg=row)

    def pulse(self):
        """Order 3 is U = U0 - B * U^3 thrice, by the trapezoidal rule and Richardson's step."""

        def order_0(z):
            return (4 * math.exp(-abs(z)) - math.exp(-4 * abs(z))) * 2 / 15

        def order_3(step):
            def sweep(values):
                return list(accumulate(values, lambda total, f: total * math.exp(-step) + f))

            grid = [step * i - 16 for i in range(round(32 / step) + 1)]
            u = start = [order_0(z) for z in grid]
            for _ in range(3):
                cubes = [y**3 for y in u]
                sums = zip(start, sweep(cubes), sweep(cubes[::-1])[::-1], cubes)
                u = [y - (left + right - own) * step / 2 for y, left, right, own in sums]
            return dict(zip(grid, u))

        coarse, fine = order_3(1 / 128), order_3(1 / 256)
        self.compare(1, order_0)
        self.compare(2, lambda z: (4 * fine[z] - coarse[z]) / 3)
        self.compare(3, reference("pulses.csv", mass="1", width="0.25").get)

    def burgers(self):
        """Integrated once, each equation is of first order and stable from the left."""

        def mass(z):
            return math.erfc(-z / (0.3 * math.sqrt(2))) / 2

        def linear(z, u):
            return [(1 - u - mass(z)) / 0.5]

        def nonlinear(z, u):
            return [(u * u / 2 - 1.5 * u + 1 - mass(z)) / 0.5]

        for column, slope in (1, linear), (2, nonlinear):
            states = integrate(slope, -3, [1], self.z)
            self.compare(column, lambda z: states[z][0])

    def duffing(self):
        """The kick gives unit velocity."""
        frequency = math.sqrt(15) / 4
        self.compare(1, lambda t: (t > 0) * math.exp(-t / 4) * math.sin(frequency * t) / frequency)
        times = [t for t in self.z if t > 0]
        after = integrate(lambda t, u, v: [v, -0.5 * v - u - 0.4 * u**3], 0, [0, 1], times)
        self.compare(2, lambda t: after[t][0] if t > 0 else 0)

    def epidemic(self):
        """Orders 4 and 16 are within 0.1 and 2e-7 of the solution, and order 30 is the solution."""

        def slope(t, s, i):
            return [-0.5 * s * i + 0.05 * (1 - s - i), 0.5 * s * i - 0.2 * i]

        states = integrate(slope, 0, [0.99, 0.01], self.z, 0.01)
        for column, tolerance in (1, 0.1), (2, 2e-7), (3, TOLERANCE):
            self.compare(column, lambda t: states[t][1], tolerance)

    def beam(self):
        """A cosine series in a box far wider than the beam's reach, by damped iteration."""
        modes, length = 128, 25
        nodes = [(i + 0.5) * length / modes for i in range(modes)]
        waves = [math.pi * m / length for m in range(modes)]
        cosines = [[math.cos(k * z) for z in nodes] for k in waves]
        u = [0] * modes
        for _ in range(50):
            right = [2 * math.exp(-z * z) + y - y**3 for z, y in zip(nodes, u)]
            series = [
                sum(c * r for c, r in zip(row, right)) * (2 if k else 1) / modes / (k**4 + 2)
                for k, row in zip(waves, cosines)
            ]
            u = [sum(a * c for a, c in zip(series, column)) for column in zip(*cosines)]
        terms = list(zip(series, waves))
        self.compare(1, lambda z: sum(a * math.cos(k * z) for a, k in terms))
        # The solver's tolerance bounds u alone.
        self.compare(2, lambda z: sum(-a * k * k * math.cos(k * z) for a, k in terms), 1e-7)

    def speed(self):
        """The front is 1 / (1 + exp(z / sqrt 2)) for every threshold."""
        self.compare(1, lambda a: (1 - 2 * a) / math.sqrt(2))
        self.compare(2, lambda a: 1 / (1 + math.exp(1 / math.sqrt(2))))

    def plate(self):
        """Blasius's friction starts f. Then theta' is a multiple of exp(-Pr / 2 integral of f)."""
        friction = 0.332057336215196

        def flux(prandtl):
            def slope(z, f, df, ddf, area, fall):
                return [df, ddf, -f * ddf / 2, f, math.exp(-prandtl * area / 2)]

            return 1 / integrate(slope, 0, [0, 0, friction, 0, 0], [36], 1 / 128)[36][4]

        self.compare(1, lambda prandtl: friction)
        self.compare(2, flux)

    def cycle(self):
        """From rest at the amplitude, half a period leads to rest at its opposite."""
        for mu, period, amplitude in self.rows:

            def slope(t, x, v, mu=mu):
                return [v, mu * (1 - x * x) * v - x]

            (x, v), = integrate(slope, 0, [amplitude, 0], [period / 2], period / 8000).values()
            self.assertLess(math.hypot(x + amplitude, v), 10 * TOLERANCE, mu)
            self.assertTrue(2 * math.pi < period < 8 and 2 < amplitude < 2.03, mu)
        self.assertAlmostEqual(self.rows[self.z.index(1)][1], 6.66328685932313, delta=TOLERANCE)

    def branch(self):
        """u(1/2) is 2 ln cosh t, where lam = 8 (t / cosh t)^2. That peaks at t tanh t = 1."""

        def root(f, a, b):
            for _ in range(60):
                middle = (a + b) / 2
                a, b = (middle, b) if f(middle) * f(a) > 0 else (a, middle)
            return a

        def strength(t):
            return 8 * (t / math.cosh(t)) ** 2

        def height(t):
            return 2 * math.log(math.cosh(t))

        peak = root(lambda t: t * math.tanh(t) - 1, 1, 2)
        for found, exact in zip(self.rows.pop(), [strength(peak), height(peak), height(peak)]):
            self.assertAlmostEqual(found, exact, delta=TOLERANCE)
        self.compare(1, lambda lam: height(root(lambda t: strength(t) - lam, 0, peak)))
        self.compare(2, lambda lam: height(root(lambda t: strength(t) - lam, peak, 10)))

    def noisy(self):
        """Under the upstream closure u is 1 up to the first sample: an initial value problem."""
        places = [-1 + i / 100 for i in range(201)]
        noise = [pow(48271, i + 1, 2147483647) / 2147483647 for i in range(201)]
        values = [math.exp(-8 * z * z) + 0.2 * (r - 0.5) for z, r in zip(places, noise)]
        mass = (sum(values) - (values[0] + values[-1]) / 2) / 100

        def source(z):
            i = min(max(bisect.bisect(places, z) - 1, 0), 199)
            return (values[i] + (values[i + 1] - values[i]) * (z - places[i]) * 100) / mass

        def linear(u, v):
            return -v

        def nonlinear(u, v):
            return (u - 2) * v - u * (1 - u)

        for column, force in (1, linear), (2, nonlinear):
            # The third unknown switches the source off, exactly at the last sample.
            def slope(z, u, v, on, force=force):
                return [v, force(u, v) - on * source(z), 0]

            inside = integrate(slope, -1, [1, 0, 1], [z for z in self.z if z <= 1])
            u, v, _ = inside[1]
            outside = integrate(slope, 1, [u, v, 0], [z for z in self.z if z > 1])
            self.compare(column, lambda z: {**inside, **outside}[z][0])


if __name__ == "__main__":
    NAME, PROGRAM = sys.argv[1:]
    sys.exit(not unittest.TextTestRunner().run(Example(NAME)).wasSuccessful())
