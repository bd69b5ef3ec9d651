"""Runs the Python package for package.c: a line of JSON in, raw doubles out.

package.py LIBRARY takes the package from the sources, with that build of libblues.
"""

import ctypes
import importlib
import json
import math
import sys
import time
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import Any


def reply(numbers: Iterable[float]) -> None:
    sys.stdout.buffer.write(array("d", numbers).tobytes())
    sys.stdout.buffer.flush()


def answer(blues: Any, request: dict[str, Any]) -> None:
    text, tolerance, points = request["text"], request["tolerance"], request.get("points", [])
    solution = None
    begun = time.thread_time()
    try:
        for _ in range(request["repeats"]):
            solution = blues.solve(text, tolerance=tolerance)
    except blues.Error:
        pass
    reply([time.thread_time() - begun])
    if solution is None or not points:
        reply([math.nan] * len(points))
    elif request["name"] in solution:
        reply(solution[request["name"]](points))
    else:
        reply([solution.value(request["name"])] * len(points))


def main() -> None:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
    try:
        ctypes.CDLL(sys.argv[1])
        blues = importlib.import_module("blues")
    except (ImportError, OSError):
        sys.exit(1)
    reply([1])
    for line in sys.stdin:
        answer(blues, json.loads(line))


if __name__ == "__main__":
    main()
