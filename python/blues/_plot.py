"""Pictures. Matplotlib is optional, and is imported only to make new axes."""

from __future__ import annotations

import importlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import Error
from ._function import Array, Function

# Towards infinity, the view ends where a curve is this near its limit, as a share of its range.
SETTLED = 0.005


def _axes(ax: Any) -> Any:
    return importlib.import_module("matplotlib.pyplot").gca() if ax is None else ax


def _points(f: Function, a: float, b: float) -> Array:
    """Even steps, and more in each piece, so that no layer or peak falls between them."""
    edges = np.unique(np.clip([a, b, *f.edges], a, b))
    return np.union1d(np.linspace(a, b, 1000), np.linspace(edges[:-1], edges[1:], 24))


def _unsettled(f: Function, end: float) -> list[float]:
    """The farthest place towards an infinite `end` where f, or else a slope, is off its limit."""
    edges = f.edges[np.isfinite(f.edges)]
    edges = edges if edges.size else np.zeros(1)
    tail = edges[0 if end < 0 else -1] + np.copysign(np.geomspace(1e-20, 1e20, 4000), end)
    x = np.union1d(_points(f, edges[0], edges[-1]), tail)
    for derivative in range(4):
        try:
            gap = np.abs(f(x, derivative) - f(end, derivative))
        except Error:
            continue
        off = x[gap > SETTLED * gap.max()]
        return [off[0 if end < 0 else -1]] if off.size else []
    return [edges[0 if end < 0 else -1] + np.copysign(20, end)]


def _view(curves: Sequence[Function]) -> tuple[float, float]:
    a, b = curves[0].domain
    places = [x for end in (a, b) for f in curves
              for x in (_unsettled(f, end) if np.isinf(end) else [end])] or [0]
    margin = 0.1 * (max(places) - min(places)) or 1
    return max(a, min(places) - margin), min(b, max(places) + margin)


def functions(curves: Mapping[str, Function], variable: str, ax: Any,
              span: tuple[float, float] | None, style: Mapping[str, Any]) -> Any:
    a, b = sorted(_view(list(curves.values())) if span is None else span)
    ax = _axes(ax)
    for text, f in curves.items():
        x = _points(f, a, b)
        ax.plot(x, f(x), **{"label": text, **style})
    ax.set_xlabel(variable)
    ax.legend()
    return ax


def branch(table: Array, folds: Sequence[tuple[float, float]], labels: tuple[str, str], ax: Any,
           style: Mapping[str, Any]) -> Any:
    ax = _axes(ax)
    (line,) = ax.plot(*table.T, **style)
    if folds:
        ax.plot(*zip(*folds), "o", color=line.get_color())
    ax.set(xlabel=labels[0], ylabel=labels[1])
    return ax
