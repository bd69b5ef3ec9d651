"""One run of the solver, with its options."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ._interrupt import watcher
from ._library import choose, handle_type, lib, natural, out

SolverHandle = handle_type(lib.blues_solver_free)
SCHEMES = {"automatic": 0, "plain": 1, "two-sided": 2}

SETTINGS: dict[str, Callable[[Any, Any], object]] = {
    "tolerance": lambda solver, x: lib.blues_solver_set_tolerance(solver, float(x)),
    "max_pieces": lambda solver, n: lib.blues_solver_set_max_pieces(solver, natural("a limit", n)),
    "max_steps": lambda solver, n: lib.blues_solver_set_max_steps(solver, natural("a limit", n)),
    "scheme": lambda solver, s: lib.blues_solver_set_scheme(solver, choose("scheme", s, SCHEMES)),
}
SOLVE_OPTIONS = ("tolerance", "max_pieces", "max_steps")


def run(options: Mapping[str, Any], kind: Any, call: Any, *arguments: object) -> tuple[Any, Any]:
    """The handle that `call` makes, and the solver that holds its report."""
    solver = out(SolverHandle, lib.blues_solver_create)
    for name, value in options.items():
        if value is not None:
            SETTINGS[name](solver, value)
    caught: list[BaseException] = []
    progress = watcher(caught)
    try:
        lib.blues_solver_set_progress(solver, progress, None)
        return out(kind, call, solver, *arguments), solver
    finally:
        if caught:
            raise caught.pop() from None
