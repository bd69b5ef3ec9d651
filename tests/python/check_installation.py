"""An installed package solves the paper's front, prints its formula and follows Bratu's branch.

Takes the folder that must hold the package and its libraries.
"""

import re
import sys
from pathlib import Path

from numpy.testing import assert_allclose

import blues
from cases import BRATU, FOLD_LAM, FRONT, front_order_0

assert_allclose(blues.solve(FRONT).value("u(0)"), 0.895509800, 1e-9)
assert_allclose(blues.follow(BRATU, "lam", 4).folds[0].value("lam"), FOLD_LAM, 1e-9)
names = {}
exec(str(blues.formula(FRONT)), names)
assert_allclose(names["u"](1, k=2, K=3), front_order_0(1, 2, 3), 1e-13)

libraries = set(re.findall(r"/.*/libblues.*", Path("/proc/self/maps").read_text("utf-8")))
assert len(libraries) == 2, libraries
for path in blues.__file__, *libraries:
    assert Path(sys.argv[1]).resolve() in Path(path).resolve().parents, path
