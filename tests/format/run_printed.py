"""Evaluates the formulas in a file, separated by form feeds, at the doubles in "points".

Python is run as printed. Mathematica and LaTeX are first rewritten as Python, token by token.
"""

import re
import sys

import numpy as np


def run_python(text, z):
    names = {}
    exec(text, names)
    function = names[re.search(r"def (\w+)", text)[1]]
    values = function(z)
    assert np.array_equal(function(z.reshape(4, -1)), values.reshape(4, -1), equal_nan=True)
    for point, value in zip(z[::8].tolist(), values[::8]):
        scalar = function(point)
        assert isinstance(scalar, float) and np.isclose(scalar, value, 1e-13, 1e-13, equal_nan=True)
    assert np.array_equal(function([0, 1]), function(np.array([0.0, 1.0])), equal_nan=True)
    return values


def run_cases(cases, z):
    """The first case that holds, in long doubles, as these languages have no overflow."""
    values = np.full(len(z), np.nan)
    left = np.isfinite(z)
    for expression, condition in cases:
        test = compile(condition, "condition", "eval")
        inside = left & [eval(test, {"z": point}) for point in z.tolist()]
        names = {"z": z[inside].astype(np.longdouble), "Exp": np.exp, "Cos": np.cos, "Sin": np.sin}
        values[inside] = eval(f"({expression})", names)
        left &= ~inside
    return values


def run_mathematica(text, z):
    assert not re.search(r"\de", text), "Mathematica reads 1e5 as a product"
    ends = re.findall(r"^\w+\[(-?)Infinity\] = (.*);$", text.replace("*^", "e"), re.M)
    python = text.replace("*^", "e").replace("^", "**").replace("[", "(").replace("]", ")")
    cases = re.findall(r"^  \{([^,]*),\s+([^}]*)\}", python, re.M)
    values = run_cases(cases or [("0", "True")], z)
    for sign, state in ends:
        values[z == float(sign + "inf")] = float(state)
    return values


def latex_to_python(text):
    for pattern, replacement in [
        (r"\|(z[^|]*)\|", r"(abs(\1))"),
        (r" \\times 10\^\{(-?\d+)\}", r"e\1"),
        (r"10\^\{(-?\d+)\}", r"1e\1"),
        (r"e\^\{([^}]*)\}", r"Exp(\1)"),
        (r"\^\{(\d+)\}", r"**\1"),
        (r"\\big[lr]", ""),
        (r"\\cos", "Cos"),
        (r"\\sin", "Sin"),
        (r"\\,", "*"),
        (r"(\d)([z(])", r"\1*\2"),
        (r"\\le", "<="),
        (r"\\ge", ">="),
    ]:
        text = re.sub(pattern, replacement, text)
    return text


def run_latex(text, z):
    block = re.search(r"\\begin\{cases\}\n(.*)\n\\end\{cases\}", text, re.S)
    if block is None:
        line = re.sub(r"\\(begin|end)\{aligned\}|\\\\|&|\{\}", "", text).split("=")[1]
        return run_cases([("0" if "delta" in text else latex_to_python(line), "True")], z)
    rows = block[1].replace("\\\\\n  \\quad {}", "").split("\\\\[0.5ex]")
    return run_cases([latex_to_python(row).strip().split(", & ") for row in rows], z)


def main(path):
    run = {"py": run_python, "m": run_mathematica, "tex": run_latex}[path.split(".")[-1]]
    with open(path, encoding="ascii") as file:
        formulas = file.read().split("\f")[:-1]
    points = np.fromfile("points").reshape(len(formulas), -1)
    np.array([run(text, z) for text, z in zip(formulas, points)]).tofile("values")


if __name__ == "__main__":
    main(sys.argv[1])
