"""The C interface: loading it, its signatures, and the passage of handles, numbers and text."""

from __future__ import annotations

import ctypes
import operator
import os
from collections.abc import Callable, Mapping
from ctypes import byref, c_char_p, c_double, c_int, c_size_t, c_void_p
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from ._errors import InputError, Status, error

T = TypeVar("T")

# A letter for each argument of each blues_ call that returns a status. Any other pointer is p.
TYPES = {"d": c_double, "i": c_int, "n": c_size_t, "s": c_char_p, "p": c_void_p}
SIGNATURES = {
    "blues": {
        "branch_crossing_count": "pdp", "branch_ending": "pp", "branch_fold": "pnp",
        "branch_fold_count": "pp", "branch_point": "pnp", "branch_point_count": "pp",
        "branch_solve": "ppdnp",
        "function_distance": "ppp", "function_domain": "ppp", "function_eval": "pinpp",
        "function_from_vtable": "pddp", "function_integral": "pddp", "function_piece": "pnpp",
        "function_piece_count": "pp",
        "model_domain": "ppp", "model_follow": "ppsdp", "model_iterate": "ppip",
        "model_name": "pinnpp", "model_name_count": "pip", "model_parameter": "psp",
        "model_parse": "sspp", "model_solve": "ppp", "model_with_function": "pspp",
        "model_with_parameters": "pspp", "model_with_source": "pspp",
        "solution_function": "psp", "solution_value": "psp",
        "solver_create": "p", "solver_get_error_estimate": "pp", "solver_set_max_pieces": "pn",
        "solver_set_max_steps": "pn", "solver_set_progress": "ppp", "solver_set_scheme": "pi",
        "solver_set_tolerance": "pd",
        "source_samples": "nppp",
    },
    "blues-formula": {
        "formula_by_scheme": "piip", "formula_format": "pinpp", "formula_sympy": "pnpp",
        "formula_warning": "pnpp",
    },
}


def _locate(name: str) -> str:
    """An installed package takes the library installed with it; in the sources, the loader's."""
    package = Path(__file__).resolve().parent
    record = package / "libraries.txt"
    if not record.exists():
        return f"lib{name}.so.0"
    for path in os.fsdecode(record.read_bytes()).splitlines():
        if Path(path).name.startswith(f"lib{name}."):
            return os.path.normpath(package / path)
    raise OSError("it was not built")


def _check(status: int, *_: object) -> None:
    if status:
        raise error(lib.blues_error_message().decode(errors="replace"), Status(status))


def load(name: str) -> Any:
    """A library whose calls raise their errors. Each call lets other Python threads run."""
    try:
        library: Any = ctypes.CDLL(_locate(name))
    except OSError as cause:
        raise ImportError(f"lib{name} cannot be loaded: {cause}") from None
    for call, letters in SIGNATURES[name].items():
        function = getattr(library, f"blues_{call}")
        function.argtypes = [TYPES[letter] for letter in letters]
        function.errcheck = _check
    return library


lib = load("blues")
lib.blues_error_message.restype = lib.blues_version.restype = c_char_p


def version() -> str:
    return str(lib.blues_version().decode())


def handle_type(free: Any) -> type[c_void_p]:
    """A type of pointer that frees its handle."""
    free.argtypes, free.restype = [c_void_p], None

    class Handle(c_void_p):
        # This is free(self) with no Python frame, which would swallow a Ctrl-C that fell in it.
        __del__ = property(partial(partial, free))

        def __deepcopy__(self, memo: object) -> Handle:
            return self

    return Handle


def out(kind: Callable[[], Any], call: Any, *arguments: object) -> Any:
    """What `call` leaves in its last argument."""
    result = kind()
    call(*arguments, byref(result))
    return result


def number(call: Any, *arguments: object) -> float:
    return float(out(c_double, call, *arguments).value)


def count(call: Any, *arguments: object) -> int:
    return int(out(c_size_t, call, *arguments).value)


def interval(call: Any, *arguments: object) -> tuple[float, float]:
    left = c_double()
    right = number(call, *arguments, byref(left))
    return left.value, right


def string(call: Any, *arguments: object) -> str:
    buffer = ctypes.create_string_buffer(count(call, *arguments, 0, None) + 1)
    call(*arguments, len(buffer), buffer, None)
    return buffer.value.decode()


def encode(text: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"text is needed here, not {type(text).__name__}")
    if "\0" in text:
        raise InputError("the text holds a NUL character; was it read in the wrong encoding?")
    return text.encode()


def natural(name: str, value: int) -> int:
    """ctypes would wrap a number that does not fit."""
    whole = operator.index(value)
    if not 0 <= whole < 2**31:
        raise InputError(f"{name} is {whole}; it must not be negative or huge")
    return whole


def choose(name: str, word: str, choices: Mapping[str, T]) -> T:
    if word not in choices:
        raise InputError(f"{name} is {word!r}; choose one of {', '.join(choices)}")
    return choices[word]
