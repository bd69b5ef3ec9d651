"""An ignored status draws a warning only from those who ask for one."""

import subprocess
import unittest

from support import ROOT, STRICT, tool

COMPILERS = [[*tool("CC", "cc"), "-xc", "-std=c99"], [*tool("CXX", "c++"), "-xc++", "-std=c++11"]]
ASK = "-DBLUES_WARN_UNUSED_STATUS"


def complaints(compiler, statement, *flags):
    program = f"#include <blues/blues.h>\nvoid f(blues_source_t **s) {{ {statement}; }}\n"
    command = [*compiler, *STRICT, *flags, "-I", ROOT / "include", "-fsyntax-only", "-"]
    return subprocess.run(command, input=program, capture_output=True, text=True).stderr


class IgnoredStatus(unittest.TestCase):
    def test_is_silent_by_default(self):
        for compiler in COMPILERS:
            self.assertEqual(complaints(compiler, "blues_source_delta(s)"), "")

    def test_warns_on_request(self):
        for compiler in COMPILERS:
            self.assertIn("unused-result", complaints(compiler, "blues_source_delta(s)", ASK))

    def test_may_be_cast_away(self):
        for compiler in COMPILERS:
            self.assertEqual(complaints(compiler, "(void)blues_source_delta(s)", ASK), "")


if __name__ == "__main__":
    unittest.main()
