"""Functions of one variable: the library's as NumPy functions, and Python's as the library's."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable
from ctypes import POINTER, byref, c_double, c_int, c_size_t, c_void_p
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Status
from ._interrupt import aside
from ._library import count, handle_type, interval, lib, natural, number, out

Array = NDArray[np.float64]
FunctionHandle = handle_type(lib.blues_function_free)
Eval = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, POINTER(c_double), POINTER(c_double))


class Vtable(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("context", c_void_p), ("destroy", c_void_p), ("eval", Eval),
        ("breakpoint_count", c_size_t), ("breakpoints", c_void_p),
        ("support_left", c_double), ("support_right", c_double),
    ]


def doubles(values: ArrayLike) -> Array:
    """A contiguous copy. NumPy alone would drop an imaginary part or a mask, and read None."""
    array = np.asarray(values)
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(values.mask, np.nan, array)
    if array.dtype == object:
        array = np.reshape([float(item) for item in array.flat], array.shape)
    return array.astype(np.float64, order="C", casting="same_kind")


class Function:
    """A function from a solution, or from `fit`. It keeps what it needs alive."""

    def __init__(self, handle: c_void_p) -> None:
        self._as_parameter_ = handle

    @overload
    def __call__(self, x: float, derivative: int = 0) -> float: ...  # type: ignore[misc]

    @overload
    def __call__(self, x: ArrayLike, derivative: int = 0) -> Array: ...

    def __call__(self, x: ArrayLike, derivative: int = 0) -> float | Array:
        """The value, or a derivative, in the shape of `x`. An infinite x gives the limit."""
        values = doubles(x)
        data = values.ctypes.data
        lib.blues_function_eval(self, natural("derivative", derivative), values.size, data, data)
        return values if values.ndim else float(values)

    @property
    def domain(self) -> tuple[float, float]:
        return interval(lib.blues_function_domain, self)

    @property
    def edges(self) -> Array:
        """The ends of the pieces on which it is smooth; they crowd where it changes fast."""
        pieces = range(count(lib.blues_function_piece_count, self))
        return np.unique([interval(lib.blues_function_piece, self, piece) for piece in pieces])

    def integral(self, a: float | None = None, b: float | None = None) -> float:
        """The integral from `a` to `b`, by default the ends of the domain."""
        left, right = self.domain
        ends = float(left if a is None else a), float(right if b is None else b)
        return number(lib.blues_function_integral, self, *ends)

    def distance(self, other: Function | None = None) -> float:
        """max |self - other|, or max |self|."""
        if other is not None and not isinstance(other, Function):
            raise TypeError(f"a distance is from a blues.Function, not {type(other).__name__}")
        return number(lib.blues_function_distance, self, other)

    def __repr__(self) -> str:
        return "<blues.Function on [{:g}, {:g}]>".format(*self.domain)


def _at_point(f: Callable[[Any], Any], x: float) -> Any:
    try:
        return f(x)
    except (OverflowError, ZeroDivisionError):
        return math.nan  # As NumPy would have it. The library tells whether the point matters.


def _sample(f: Callable[[Any], Any], x: Array) -> Array:
    with np.errstate(all="ignore"):
        try:
            values = f(x.copy())
        except (TypeError, ValueError):
            values = None
        if np.shape(values) != x.shape:
            values = [_at_point(f, point) for point in x.tolist()]
    return doubles(values).reshape(x.shape)


def fit(f: Callable[[Any], Any], a: float, b: float, breakpoints: ArrayLike = ()) -> Function:
    """`f`, which takes arrays or single numbers, sampled on [a, b] for use as a `given`.

    It must settle at an infinite end. `breakpoints` marks jumps, kinks and very narrow peaks.
    """
    caught: list[BaseException] = []

    def evaluate(_: object, n: int, x: Any, values: Any) -> int:
        try:
            if n and not caught:
                np.ctypeslib.as_array(values, [n])[:] = _sample(f, np.ctypeslib.as_array(x, [n]))
        except BaseException as exception:
            caught.append(exception)
        return Status.CALLBACK if caught else 0

    def work() -> Function:
        marks = doubles(breakpoints)
        table = Vtable(ctypes.sizeof(Vtable), None, None, Eval(evaluate), marks.size,
                       marks.ctypes.data)
        call = lib.blues_function_from_vtable
        return Function(out(FunctionHandle, call, byref(table), float(a), float(b)))

    try:
        return aside(work)
    except BaseException as exception:
        caught.append(exception)  # After Ctrl-C, this stops the sampling.
    raise caught[0]
