"""Solving and approximating a model."""

from __future__ import annotations

from collections.abc import Iterator
from ctypes import c_void_p
from typing import Any

from . import _plot
from ._function import Function, FunctionHandle
from ._library import encode, handle_type, lib, natural, number, out
from ._model import Model, prepare
from ._solver import SOLVE_OPTIONS, run

SolutionHandle = handle_type(lib.blues_solution_free)


class Solution:
    """The unknown functions and constants of a model. Iterating gives the functions' names."""

    def __init__(self, handle: c_void_p, model: Model, solver: c_void_p | None = None) -> None:
        self._as_parameter_ = handle
        self._model = model
        #: The estimated distance from the true solution, measured as the tolerance is.
        self.error_estimate = (
            None if solver is None else number(lib.blues_solver_get_error_estimate, solver))

    def __getitem__(self, text: str) -> Function:
        """An unknown, or any expression in the model's names, such as "u*v'"."""
        return Function(out(FunctionHandle, lib.blues_solution_function, self, encode(text)))

    def __iter__(self) -> Iterator[str]:
        return iter(self._model.unknowns)

    def value(self, text: str) -> float:
        """Anything that a condition may hold, such as "c", "f''(0)" or "integral(u^2)"."""
        return number(lib.blues_solution_value, self, encode(text))

    def plot(self, *texts: str, ax: Any = None, span: tuple[float, float] | None = None,
             **style: Any) -> Any:
        """Draws the unknowns, or the given expressions, and returns Matplotlib's axes."""
        curves = {text: self[text] for text in texts or self}
        return _plot.functions(curves, self._model.variable, ax, span, style)

    def __repr__(self) -> str:
        names = list(self)
        facts = [f"{', '.join(names)} on [%g, %g]" % self[names[0]].domain]
        facts += [f"{name} = {self.value(name):.10g}" for name in self._model.constants]
        return f"<blues.Solution: {'; '.join(facts)}>"


def solve(model: str | Model, /, **keywords: Any) -> Solution:
    """The numerical solution of a model.

    Keywords set its parameters, and its given functions as a callable or (x, y). Write lambda_ for
    lambda. Options: tolerance (1e-10), max_pieces, max_steps.
    """
    model, options = prepare(model, keywords, SOLVE_OPTIONS)
    handle, solver = run(options, SolutionHandle, lib.blues_model_solve, model)
    return Solution(handle, model, solver)


def approximate(model: str | Model, order: int | None = None, /, **keywords: Any) -> Solution:
    """The BLUES approximation of that order, by default 0, in numbers.

    Keywords are as for `solve`. Options: order, scheme ("automatic", "plain" or "two-sided").
    """
    model, options = prepare(model, keywords, ["scheme"], order=order)
    order = natural("order", options.pop("order", 0))
    handle, solver = run(options, SolutionHandle, lib.blues_model_iterate, model, order)
    return Solution(handle, model, solver)
