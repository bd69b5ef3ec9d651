"""Runs SciPy's solve_bvp for scipy.c: a line of JSON in, raw doubles out."""

import json
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
try:
    import numpy as np
    from scipy.integrate import solve_bvp
except ImportError:
    sys.exit(1)

MOST_NODES = 50000


class Problem:
    """A second-order equation on segments, which are stacked as one system on [0, 1]."""

    def __init__(self, request):
        names = {name: getattr(np, name) for name in "exp sqrt sin cos sinh cosh pi".split()}
        names.update(zip(("k", "width", "mass"), request["parameters"]))
        second, by_u, by_du = request["equation"].split(";")
        self.second = eval(f"lambda z, u, du, psi: {second}", names)
        self.gradient = eval(f"lambda z, u, du, psi: ({by_u}, {by_du})", names)
        self.source = eval(f"lambda z: {request['source']}", names)
        self.gradient_has_source = "psi" in by_u + by_du
        self.tolerance = request["tolerance"]
        self.result = None

        guess = np.array(request["guess"], dtype=float)
        self.starts = guess[:, 0, 0]
        self.lengths = guess[:, -1, 0] - self.starts
        self.size = 2 * len(guess)
        self.stacked = len(guess) > 1
        self.mesh = guess[0, :, 0]
        if self.stacked:
            self.mesh = (self.mesh - self.starts[0]) / self.lengths[0]
        self.guess = guess[:, :, 1:].transpose(0, 2, 1).reshape(self.size, -1)
        # A source with jumps is constant between them.
        self.levels = self.source(self.starts + self.lengths / 2)
        self.has_jumps = "<" in request["source"]
        self.set_conditions(request["first"], request["second"])

    def set_conditions(self, *conditions):
        self.weights = np.zeros((2, self.size, self.size))
        self.values = np.zeros(self.size)
        for row, (side, of_u, of_du, value) in enumerate(conditions):
            column = self.size - 2 if side else 0
            self.weights[side, row, column : column + 2] = of_u, of_du
            self.values[row] = value
        for row in range(2, self.size):
            self.weights[0, row, row] = 1
            self.weights[1, row, row - 2] = -1

    def segments(self, t, with_source):
        """Each segment's first row, dz/dt, z and source."""
        for j, (start, length) in enumerate(zip(self.starts, self.lengths)):
            if self.stacked:
                yield 2 * j, length, start + length * t, self.levels[j]
            elif self.has_jumps:
                yield 0, 1.0, t, self.levels[0]
            else:
                yield 0, 1.0, t, self.source(t) if with_source else 0.0

    def slopes(self, t, y):
        out = np.empty_like(y)
        for i, scale, z, psi in self.segments(t, True):
            out[i] = y[i + 1]
            out[i + 1] = self.second(z, y[i], y[i + 1], psi)
            if self.stacked:
                out[i : i + 2] *= scale
        return out

    def jacobian(self, t, y):
        out = np.zeros((self.size, self.size, len(t)))
        for i, scale, z, psi in self.segments(t, self.gradient_has_source):
            out[i, i + 1] = scale
            out[i + 1, i], out[i + 1, i + 1] = self.gradient(z, y[i], y[i + 1], psi)
            if self.stacked:
                out[i + 1] *= scale
        return out

    def solve(self):
        return solve_bvp(
            self.slopes,
            lambda a, b: self.weights[0] @ a + self.weights[1] @ b - self.values,
            self.mesh,
            self.guess,
            fun_jac=self.jacobian,
            bc_jac=lambda a, b: self.weights,
            tol=self.tolerance,
            max_nodes=MOST_NODES,
        )

    def values_and_slopes(self, z):
        result = self.result
        if not result.success:
            return np.full((2, len(z)), np.nan)
        if not self.stacked:
            return result.sol(z)
        j = np.searchsorted(self.starts[1:], z)
        y = result.sol((z - self.starts[j]) / self.lengths[j])
        return y[[2 * j, 2 * j + 1], np.arange(len(z))]

    def seconds(self, repeats):
        begun = time.thread_time()
        for _ in range(repeats):
            self.result = self.solve()
        return time.thread_time() - begun


def reply(numbers):
    sys.stdout.buffer.write(np.asarray(numbers, dtype=float).tobytes())
    sys.stdout.buffer.flush()


def main():
    np.seterr(all="ignore")
    reply(1)
    for line in sys.stdin:
        request = json.loads(line)
        problem = Problem(request)
        reply(problem.seconds(request["repeats"]))
        if "points" in request:
            reply(problem.values_and_slopes(np.array(request["points"], dtype=float)))


if __name__ == "__main__":
    main()
