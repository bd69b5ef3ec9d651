"""Differential equations, typed as they stand in a notebook, and solved by libblues.

>>> import blues
>>> solution = blues.solve("u'' + k*exp(u) = 0; u(0) = 0; u(1) = 0", k=1)
>>> round(solution.value("u(1/2)"), 9)
0.140539214
"""

from ._branch import Branch, follow
from ._errors import Error, InputError, Status
from ._formula import Formula, formula
from ._function import Function, fit
from ._library import version as _version
from ._model import Model
from ._solution import Solution, approximate, solve

__version__ = _version()
__all__ = [
    "Branch", "Error", "Formula", "Function", "InputError", "Model", "Solution", "Status",
    "approximate", "fit", "follow", "formula", "solve",
]
