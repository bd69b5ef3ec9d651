"""Following a solution as a parameter changes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from ctypes import c_int, c_void_p
from typing import Any

import numpy as np

from . import _plot
from ._errors import Error, InputError, Status
from ._function import Array
from ._library import count, encode, handle_type, lib, natural, out
from ._model import Model, prepare
from ._solution import Solution, SolutionHandle
from ._solver import SOLVE_OPTIONS, run

BranchHandle = handle_type(lib.blues_branch_free)
ENDINGS = {1: "stop", 2: "loop", 3: "unbounded", 4: "singular", 5: "limit"}


class Branch:
    """A curve of solutions. `branch[i]` is the solution at one of its `len(branch)` points."""

    def __init__(self, handle: c_void_p, model: Model, parameter: str,
                 options: dict[str, Any]) -> None:
        self._as_parameter_ = handle
        self._model = model
        self._options = options
        self.parameter = parameter
        #: Why it ends: "stop", "loop", "unbounded", "singular" or "limit".
        self.ending = ENDINGS[out(c_int, lib.blues_branch_ending, self).value]

    def __len__(self) -> int:
        return count(lib.blues_branch_point_count, self)

    def __getitem__(self, point: int) -> Solution:
        place = range(len(self))[point]
        return Solution(out(SolutionHandle, lib.blues_branch_point, self, place), self._model)

    def __iter__(self) -> Iterator[Solution]:
        return (self[point] for point in range(len(self)))

    @property
    def folds(self) -> list[Solution]:
        """The solutions at which the parameter turns round."""
        folds = range(count(lib.blues_branch_fold_count, self))
        handles = [out(SolutionHandle, lib.blues_branch_fold, self, fold) for fold in folds]
        return [Solution(handle, self._model) for handle in handles]

    def solve(self, value: float, crossing: int = 0) -> Solution:
        """The solution where the parameter has `value`, for the first time or a later one."""
        where = self, float(value), natural("crossing", crossing)
        handle, solver = run(self._options, SolutionHandle, lib.blues_branch_solve, *where)
        return Solution(handle, self._model, solver)

    def solutions(self, value: float) -> list[Solution]:
        """Every solution where the parameter has `value`, in order along the curve."""
        crossings = count(lib.blues_branch_crossing_count, self, float(value))
        return [self.solve(value, crossing) for crossing in range(crossings)]

    def values(self, text: str) -> Array:
        """`Solution.value` at each point; NaN at one that cannot be solved to the tolerance."""
        return self._table(lambda solution: solution.value(text))[:, 1]

    def _table(self, measure: Callable[[Solution], float]) -> Array:
        table = np.full((len(self), 2), np.nan)
        for point, row in enumerate(table):
            try:
                solution = self[point]
            except Error as failure:
                if failure.status == Status.MEMORY:
                    raise
            else:
                row[:] = solution.value(self.parameter), measure(solution)
        return table

    def plot(self, text: str | None = None, *, ax: Any = None, **style: Any) -> Any:
        """Draws a value against the parameter, with a dot at each fold.

        The default is the first constant, or else the first unknown's distance from its start.
        """
        text = text or next(iter(self._model.constants), None)
        u = self._model.unknowns[0]
        start = self[0][u]

        def measure(solution: Solution) -> float:
            return solution.value(text) if text else solution[u].distance(start)

        folds = [(fold.value(self.parameter), measure(fold)) for fold in self.folds]
        label = text or (f"max change of {u}" if start.distance() else f"max |{u}|")
        return _plot.branch(self._table(measure), folds, (self.parameter, label), ax, style)

    def __repr__(self) -> str:
        folds = count(lib.blues_branch_fold_count, self)
        return (f"<blues.Branch in {self.parameter}: points {len(self)}, folds {folds}, "
                f"ending {self.ending!r}>")


def follow(model: str | Model, parameter: str | None = None, stop: float | None = None, /,
           **keywords: Any) -> Branch:
    """The solutions from the parameter's value in the model towards `stop`, round any folds.

    Keywords and options are as for `solve`. The branch may end sooner: see its `ending`.
    """
    model, options = prepare(model, keywords, SOLVE_OPTIONS, parameter=parameter, stop=stop)
    parameter, stop = options.pop("parameter", None), options.pop("stop", None)
    if parameter is None or stop is None:
        raise InputError("name a parameter and where to stop, as in follow(model, 'k', 4)")
    handle, _ = run(options, BranchHandle, lib.blues_model_follow, model, encode(parameter),
                    float(stop))
    return Branch(handle, model, parameter, options)
