"""Models, and the keywords that set their parameters and given functions."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Collection
from ctypes import c_double
from functools import lru_cache
from typing import Any

from ._errors import InputError
from ._function import Function, doubles, fit
from ._library import count, encode, handle_type, interval, lib, number, out, string

ModelHandle = handle_type(lib.blues_model_free)
SourceHandle = handle_type(lib.blues_source_free)
VARIABLE, UNKNOWN, CONSTANT, PARAMETER, GIVEN = range(1, 6)

# Comments and numbers are passed over. To `re`, raised digits and some primes are letters too.
_NOT_IN_NAME = r"\W\xb2\xb3\xb9\u02b9-\u02ff\u2070-\u207f"
_NAME = re.compile(rf"#[^\r\n]*|\d[eE][-+]?\d|([^\d{_NOT_IN_NAME}][^{_NOT_IN_NAME}]*)")


@lru_cache(maxsize=32)
def _spellings(text: str) -> dict[str, str]:
    """The names in `text`, also under the spelling that Python gives a keyword: l for ℓ."""
    names = {name: name for name in _NAME.findall(text) if name}
    return {unicodedata.normalize("NFKC", name): name for name in names} | names


def _is_function(value: object) -> bool:
    return callable(value) or isinstance(value, (tuple, list)) or getattr(value, "ndim", 0) > 0


class Model:
    """A model that has been read, with its parameters and given functions.

    It stands wherever text does, and `Model(model, k=2)` is a changed copy.
    """

    def __init__(self, model: str | Model, /, **keywords: Any) -> None:
        self.text: str = model.text if isinstance(model, Model) else model
        text = encode(self.text)
        numbers, functions = {}, {}
        for keyword, value in keywords.items():
            name = self._name(keyword)
            if name in numbers or name in functions:
                raise InputError(f"'{name}' is set twice; drop one of its keywords")
            if _is_function(value):
                functions[name] = value
            elif hasattr(value, "__float__") and not getattr(value, "imag", 0):
                numbers[name] = float(value)
            else:
                raise TypeError(f"{keyword} is {value!r}; pass a real number, or for a given "
                                "function a callable or (x, y)")
        values = " ".join(numbers).encode(), (c_double * len(numbers))(*numbers.values())
        if isinstance(model, Model):
            self._as_parameter_ = out(ModelHandle, lib.blues_model_with_parameters, model, *values)
        else:
            self._as_parameter_ = out(ModelHandle, lib.blues_model_parse, text, *values)
        for name, value in functions.items():
            self._as_parameter_ = self._with_given(name, value)

    def _name(self, keyword: str) -> str:
        """The library would take a misspelt name as one more parameter."""
        names = _spellings(self.text)
        name = names.get(keyword) or names.get(keyword.removesuffix("_"))
        if name is None:
            raise InputError(f"'{keyword}' is neither an option of this call nor a name in the "
                             "model; check its spelling")
        return name

    def _with_given(self, name: str, value: Any) -> Any:
        if name not in self._names(GIVEN):
            raise InputError(f"'{name}' takes one number; for a function, declare 'given {name}'")
        if not callable(value):
            source = _samples(name, value)
            return out(ModelHandle, lib.blues_model_with_source, self, encode(name), source)
        if not isinstance(value, Function):
            a, b = interval(lib.blues_model_domain, self)
            if math.isnan(a) or math.isnan(b):
                raise InputError(f"the domain is yet to be found; say where to sample '{name}', "
                                 "as in blues.fit(f, 0, 10)")
            value = fit(value, a, b)
        return out(ModelHandle, lib.blues_model_with_function, self, encode(name), value)

    def _names(self, kind: int) -> tuple[str, ...]:
        places = range(count(lib.blues_model_name_count, self, kind))
        return tuple(string(lib.blues_model_name, self, kind, place) for place in places)

    @property
    def variable(self) -> str:
        return self._names(VARIABLE)[0]

    @property
    def unknowns(self) -> tuple[str, ...]:
        return self._names(UNKNOWN)

    @property
    def constants(self) -> tuple[str, ...]:
        """The names under `find`."""
        return self._names(CONSTANT)

    @property
    def parameters(self) -> dict[str, float]:
        names = self._names(PARAMETER)
        return {name: number(lib.blues_model_parameter, self, encode(name)) for name in names}

    def __repr__(self) -> str:
        return f"<blues.Model of {', '.join(self.unknowns)} with {self.parameters}>"


def _samples(name: str, pair: Any) -> Any:
    columns = [doubles(column) for column in pair]
    if len(columns) != 2 or columns[0].ndim != 1 or columns[0].shape != columns[1].shape:
        raise InputError(f"'{name}' must be a callable, or (x, y) with two sequences of one length")
    x, y = columns
    if x.size and x[0] > x[-1]:
        x, y = x[::-1].copy(), y[::-1].copy()
    return out(SourceHandle, lib.blues_source_samples, x.size, x.ctypes.data, y.ctypes.data)


def prepare(model: str | Model, keywords: dict[str, Any], offered: Collection[str],
            **positional: Any) -> tuple[Model, dict[str, Any]]:
    """The model with its keywords applied, and those that are options of the call.

    A name in the model hides an option, which then takes a trailing underscore or its position.
    """
    options = {name: value for name, value in positional.items() if value is not None}
    hidden = []
    for name in (*offered, *positional) if keywords else ():
        if name in keywords or name + "_" in keywords:
            keyword, names = name, _spellings(model.text if isinstance(model, Model) else model)
            while keyword in names:
                keyword += "_"
            if keyword in keywords and name in options:
                raise TypeError(f"{name} is given both by position and by keyword")
            if keyword in keywords:
                options[name] = keywords.pop(keyword)
            elif name in positional and name not in options:
                hidden.append(name)
    if hidden:
        raise InputError(f"'{hidden[0]}' sets the model's own name; give the call's by position, "
                         f"or as {hidden[0]}_")
    return Model(model, **keywords) if keywords or not isinstance(model, Model) else model, options
