"""Formulas in symbols. Their library is optional, and is loaded when first needed."""

from __future__ import annotations

import warnings
from ctypes import c_void_p
from functools import cache, cached_property
from typing import Any

from ._errors import InputError
from ._interrupt import aside
from ._library import choose, handle_type, load, natural, out, string
from ._model import Model, prepare
from ._solver import SCHEMES

LANGUAGES = {"latex": 1, "c": 2, "fortran": 3, "python": 4, "mathematica": 5}


@cache
def _companion() -> Any:
    try:
        library = load("blues-formula")
    except ImportError as cause:
        raise ImportError(f"{cause}; for formulas, install FLINT and then blues again") from None
    library.Handle = handle_type(library.blues_formula_free)
    return library


class Formula:
    """An approximation in the model's variable and parameters, exact in both."""

    def __init__(self, handle: c_void_p) -> None:
        self._as_parameter_ = handle

    def format(self, language: str) -> str:
        """The formula and its assumptions in "latex", "c", "fortran", "python" or "mathematica"."""
        code = choose("language", language.lower(), LANGUAGES)
        return string(_companion().blues_formula_format, self, code)

    def __repr__(self) -> str:
        return self.format("python")

    def _repr_latex_(self) -> str:
        return f"$$\n{self.format('latex').strip()}\n$$"

    @cached_property
    def _parts(self) -> Any:
        names: dict[str, Any] = {}
        exec(string(_companion().blues_formula_sympy, self), names)
        return names["formula"]

    def sympy(self, name: str | None = None, *, substitute: bool = True) -> Any:
        """One unknown as a SymPy expression; if not `substitute`, in terms of `definitions`."""
        functions = self._parts["functions"]
        if name is None and len(functions) > 1:
            raise InputError(f"there are several unknowns; name one of {', '.join(functions)}")
        expression = choose("the unknown", name or next(iter(functions)), functions)
        values: dict[Any, Any] = {}
        for symbol, value in self.definitions if substitute else ():
            values[symbol] = value.xreplace(values)
        return expression.xreplace(values)

    def _sympy_(self) -> Any:
        return self.sympy()

    @property
    def symbols(self) -> dict[str, Any]:
        """SymPy's real symbols for the variable and then the parameters, by name."""
        return {str(s): s for s in (self._parts["variable"], *self._parts["parameters"])}

    @property
    def assumptions(self) -> list[Any]:
        """The relations between the symbols under which the formula holds."""
        return list(self._parts["assumptions"])

    @property
    def definitions(self) -> list[tuple[Any, Any]]:
        """The named roots and coefficients: each a symbol, and its value in earlier ones."""
        return list(self._parts["definitions"])


def formula(model: str | Model, order: int | None = None, /, **keywords: Any) -> Formula:
    """The BLUES approximation of that order, by default 0, in symbols.

    Keywords and options are as for `approximate`. The parameters' values only choose signs.
    """
    library = _companion()
    model, options = prepare(model, keywords, ["scheme"], order=order)
    scheme = choose("scheme", options.get("scheme") or "automatic", SCHEMES)
    request = model, scheme, natural("order", options.get("order", 0))
    result = aside(lambda: Formula(out(library.Handle, library.blues_formula_by_scheme, *request)))
    if warning := string(library.blues_formula_warning, result):
        warnings.warn(warning.strip(), RuntimeWarning, stacklevel=2)
    return result
