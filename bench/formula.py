"""Times order 2 of the paper's front in symbols: the library against SymPy's polynomial field.

Takes the path of libblues-formula. SymPy gets the same two-sided steps, written for this one
equation, with coefficients and rates in QQ(k, K). The library starts from the model's text, and
ends with the formula in LaTeX.
"""

import ctypes
import sys
import time
from collections.abc import Callable
from typing import Any

import sympy

MODEL = b"""k = 0.5; K = 0.2; u(-inf) = 1; u(inf) = 0
k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u'' = exp(-abs(z)/K)/(2*K)"""
ORDER, LATEX = 2, 1
FIELD, k, K = sympy.field("k, K", sympy.QQ)

# A sum of exponentials, as rate: coefficient.
Sum = dict[Any, Any]


def respond(w: Sum, source_rate: Any, symbol: Callable[[Any], Any]) -> Sum:
    """Solves L v = source - k w (k w' + w) on one side, where L exp(r z) = symbol(r) exp(r z)."""
    forcing = {source_rate: 1 / (2 * K)}
    for p, a in w.items():
        for q, b in w.items():
            forcing[p + q] = forcing.get(p + q, FIELD.zero) - k * (k * q + 1) * a * b
    return {rate: c / symbol(rate) for rate, c in forcing.items() if c}


def in_sympy() -> Sum:
    """The terms for z > 0. On the left they are those of u - 1."""
    left = {1 / K: -K / (2 * (K + k))}
    right = {-1 / K: K / (2 * (K - k)), -1 / k: -(k**2) / ((K - k) * (K + k))}
    for _ in range(ORDER):
        left = respond(left, 1 / K, lambda r: k - r - k * r**2)
        right = respond(right, -1 / K, lambda r: -(k * r + 1) * (r + k))
        gap = 1 + sum(left.values()) - sum(right.values())
        kink = sum(r * c for r, c in left.items()) - sum(r * c for r, c in right.items())
        right[-k] = (gap + k * kink) / (1 - k**2)
        right[-1 / k] = gap - right[-k]
    return right


def in_library(library: ctypes.CDLL, language: int | None) -> str:
    """The formula in a language, or with None as a script for SymPy."""
    model, formula = ctypes.c_void_p(), ctypes.c_void_p()
    text = ctypes.create_string_buffer(1 << 16)
    size = ctypes.c_size_t(len(text))
    failed = (
        library.blues_model_parse(MODEL, None, None, ctypes.byref(model))
        or library.blues_model_formula(model, ORDER, ctypes.byref(formula))
        or (
            library.blues_formula_sympy(formula, size, text, None)
            if language is None
            else library.blues_formula_format(formula, language, size, text, None)
        )
    )
    library.blues_formula_free(formula)
    library.blues_model_free(model)
    if failed:
        sys.exit(f"The library failed with status {failed}")
    return text.value.decode()


def require_agreement(script: str, terms: Sum) -> None:
    """The two are the same function of z > 0, exactly, at one choice of k and K."""
    names: dict[str, Any] = {}
    exec(script, names)
    formula, values = names["formula"], [sympy.Rational(3, 7), sympy.Rational(2, 11)]
    known = dict(zip(formula["parameters"], values))
    for name, definition in formula["definitions"]:
        known[name] = definition.xreplace(known)
    difference = formula["functions"]["u"].args[1].expr.xreplace(known)
    at = dict(zip(FIELD.symbols, values))
    for rate, c in terms.items():
        difference -= (c.as_expr() * sympy.exp(rate.as_expr() * formula["variable"])).xreplace(at)
    if difference != 0:
        sys.exit("The two derivations differ")


def fastest(job: Callable[[], Any], runs: int) -> tuple[float, Any]:
    """The least processor time, and the result."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        result = job()
        times.append(time.process_time() - start)
    return min(times), result


def main() -> None:
    library = ctypes.CDLL(sys.argv[1])
    own, latex = fastest(lambda: in_library(library, LATEX), 50)
    peer, terms = fastest(in_sympy, 3)
    require_agreement(in_library(library, None), terms)
    print(f"libblues-formula  {own * 1e3:9.1f} ms  {len(latex):6} characters of LaTeX")
    expanded = sum(len(str(c)) for c in terms.values())
    print(f"SymPy {sympy.__version__:11} {peer * 1e3:9.1f} ms  {expanded:6} characters for z > 0")
    print(f"ratio             {peer / own:9.0f}")


if __name__ == "__main__":
    main()
