"""Runs SciPy's solve_bvp for scipy.c: a line of JSON in, raw doubles out."""

import json
import os
import re
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
try:
    import numpy as np
    from scipy.integrate import solve_bvp
except ImportError:
    sys.exit(1)

MOST_NODES = 50000


def compile_statements(text: str, rows: list[int], size: int, names: dict[str, object]) -> object:
    """scipy.c's statements, as a function that fills in a first-order system of `size` states.

    `rows` has the last state of each unknown function. The constants' states are solve_bvp's p.
    """
    text = re.sub(r"y\[(\d)\]", lambda m: m[0] if int(m[1]) < size else f"p[{m[1]} - {size}]", text)
    text = re.sub(r"t\[(\d)\]", r"t\1", text)
    for j, row in enumerate(rows):
        text = text.replace(f"f[{j}]", f"out[{row}]")
        text = re.sub(rf"d\[(\d)\]\[{j}\]", rf"out[{row}, \1]", text)
    text = re.sub(r"; f\[\d\] = 0", "", text)
    exec(f"def fill(x, y, p, out): {text}", names)
    return names["fill"]


class Problem:
    """A system on segments. Several are stacked as one on [0, 1], state by state."""

    def __init__(self, request):
        guess = np.array(request["guess"], dtype=float)
        self.ends = guess[:, [0, -1], 0]
        self.segments = len(guess)
        self.stacked = self.segments > 1
        self.starts = self.ends[:, :1]
        self.lengths = self.ends[:, 1:] - self.starts
        self.mesh = np.linspace(0, 1, guess.shape[1]) if self.stacked else guess[0, :, 0]

        orders = [order for order in request["orders"] if order > 0]
        self.size = sum(orders)
        self.states = guess.shape[2] - 1
        rows = [int(end) - 1 for end in np.cumsum(orders)]
        self.lower = [row for row in range(self.size) if row not in rows]
        self.guess = guess[:, :, 1 : 1 + self.size].transpose(2, 0, 1).reshape(-1, len(self.mesh))
        self.constants = guess[0, 0, 1 + self.size :]

        names = {name: getattr(np, name) for name in "exp sqrt sin cos sinh cosh fabs pi".split()}
        names.update(zip(("k", "width", "mass"), request["parameters"]))
        names["middle"] = self.starts + self.lengths / 2 if self.stacked else self.ends.mean()
        self.fill_slopes = compile_statements(request["highest"], rows, self.size, names)
        self.fill_jacobian = compile_statements(request["jacobian"], rows, self.size, names)
        self.set_conditions(np.reshape(request["conditions"], (self.states, -1)))
        self.tolerance = request["tolerance"]
        self.result = None

    def set_conditions(self, table):
        """As weights on the states at the start, those at the end, and the constants."""
        count = len(self.guess)

        def columns_at(z):
            """Those of the states, for each segment that ends at z."""
            first = self.segments * np.arange(self.size)
            return [first + side * count + j for j, side in np.argwhere(self.ends == z)]

        self.weights = np.zeros((count + len(self.constants), 2 * count + len(self.constants)))
        self.values = np.zeros(len(self.weights))
        self.quartics = []
        for row, (z, value, quartic, *weights) in enumerate(table):
            columns = columns_at(z)[0]
            self.weights[row, columns] = weights[: self.size]
            self.weights[row, 2 * count :] = weights[self.size :]
            self.values[row] = value
            if quartic:
                self.quartics.append((row, columns[0], quartic))
        joins = self.weights[self.states :].reshape(-1, self.size, self.weights.shape[1])
        for rows, z in zip(joins, np.unique(self.ends)[1:-1]):
            for columns, sign in zip(columns_at(z), (1, -1)):
                rows[np.arange(self.size), columns] = sign

    def conditions(self, a, b, p=()):
        ends = np.concatenate((a, b, p))
        out = self.weights @ ends - self.values
        for row, column, quartic in self.quartics:
            out[row] += quartic * ends[column] ** 4
        return out

    def condition_jacobian(self, a, b, p=()):
        out = self.weights.copy()
        for row, column, quartic in self.quartics:
            out[row, column] += 4 * quartic * np.concatenate((a, b))[column] ** 3
        parts = out[:, : len(a)], out[:, len(a) : 2 * len(a)], out[:, 2 * len(a) :]
        return parts if len(p) else parts[:2]

    def unstack(self, t, y):
        if self.stacked:
            return self.starts + self.lengths * t, y.reshape(self.size, self.segments, -1)
        return t, y

    def slopes(self, t, y, p=()):
        x, y = self.unstack(t, y)
        out = np.empty_like(y)
        for row in self.lower:
            out[row] = y[row + 1]
        self.fill_slopes(x, y, p, out)
        return (out * self.lengths).reshape(-1, len(t)) if self.stacked else out

    def jacobian(self, t, y, p=()):
        x, y = self.unstack(t, y)
        out = np.zeros((self.size, self.states, *x.shape))
        for row in self.lower:
            out[row, row + 1] = 1
        self.fill_jacobian(x, y, p, out)
        count = len(self.guess)
        if self.stacked:
            blocks, out = out * self.lengths, np.zeros((count, count + len(p), len(t)))
            for j in range(self.segments):
                out[j :: self.segments, j : count : self.segments] = blocks[:, : self.size, j]
                out[j :: self.segments, count:] = blocks[:, self.size :, j]
        return (out[:, :count], out[:, count:]) if len(p) else out

    def solve(self):
        return solve_bvp(
            self.slopes,
            self.conditions,
            self.mesh,
            self.guess,
            p=self.constants if len(self.constants) else None,
            fun_jac=self.jacobian,
            bc_jac=self.condition_jacobian,
            tol=self.tolerance,
            max_nodes=MOST_NODES,
        )

    def states_at(self, z):
        result = self.result
        out = np.full((self.states, len(z)), np.nan)
        if not result.success:
            return out
        j = np.searchsorted(np.unique(self.ends)[1:-1], z)
        y = result.sol((z - self.starts[j, 0]) / self.lengths[j, 0] if self.stacked else z)
        out[: self.size] = y.reshape(self.size, self.segments, -1)[:, j, np.arange(len(z))]
        if len(self.constants):
            out[self.size :] = result.p[:, None]
        return out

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
            reply(problem.states_at(np.array(request["points"], dtype=float)))


if __name__ == "__main__":
    main()
