"""Every list of the public interface agrees with the headers. Takes the shared libraries' paths."""

import re
import sys
import unittest

from support import HEADERS, ROOT, run, tool


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


C = re.sub(r"/\*.*?\*/", "", "".join(map(read, HEADERS)), flags=re.S)
FORTRAN = re.sub(r"&\n\s*", "", re.sub(r"!.*", "", "".join(map(read, ROOT.glob("include/blues/*.f90")))))
# name: the names of its arguments
FUNCTIONS = {
    name: [] if arguments == "void" else re.findall(r"(\w+)\s*(?:,|$)", arguments)
    for name, arguments in re.findall(r"^BLUES_API [^(]*\b(blues_\w+)\(([^)]*)\)", C, re.M)
}


class Interface(unittest.TestCase):
    def assert_lists_all(self, names):
        self.assertIn("blues_solve", FUNCTIONS)
        self.assertEqual(set(names), set(FUNCTIONS))

    def test_every_declaration_is_exported(self):
        self.assert_lists_all(re.findall(r"\b(blues_\w+)\(", C))

    def test_version_script(self):
        script = re.sub(r"BLUES_PRIVATE\s*\{.*?\}", "", read("lib/blues.map") + read("lib/formula/formula.map"), flags=re.S)
        self.assert_lists_all(re.findall(r"^\s+(\w+);", script, re.M))

    def test_exported_symbols(self):
        lines = run(*tool("NM", "nm"), "-D", "--defined-only", LIBRARY, *COMPANION).splitlines()
        symbols = [line.split()[2] for line in lines if len(line.split()) == 3 and line.split()[1] != "A"]
        symbols = [symbol for symbol in symbols if not symbol.endswith("@BLUES_PRIVATE")]
        unbuilt = [] if COMPANION else re.findall(r"(blues_\w+);", read("lib/formula/formula.map"))
        self.assert_lists_all([symbol.split("@")[0] for symbol in symbols] + unbuilt)
        self.assertEqual([symbol for symbol in symbols if "@@BLUES_" not in symbol], [])

    def test_soname(self):
        self.assertIn("[libblues.so.0]", run(*tool("READELF", "readelf"), "-d", LIBRARY))

    def test_only_the_companion_needs_flint(self):
        self.assertNotRegex(run(*tool("READELF", "readelf"), "-d", LIBRARY), "flint|gmp|formula")

    def test_private_symbols_are_those_that_the_companion_calls(self):
        (listed,) = re.findall(r"BLUES_PRIVATE\s*\{(.*?)\}", read("lib/blues.map"), re.S)
        for companion in COMPANION:
            called = run(*tool("NM", "nm"), "-D", "--undefined-only", companion)
            self.assertEqual(set(re.findall(r"\bbl_\w+", called)), set(re.findall(r"bl_\w+", listed)))

    def test_reference_page(self):
        rows = re.findall(r"^\| `(blues_\w+)\(([^)]*)\)`", read("docs/api.md"), re.M)
        self.assertEqual({name: re.findall(r"\w+", words) for name, words in rows}, FUNCTIONS)

    def test_fortran_procedures(self):
        public = " ".join(re.findall(r"^\s+public :: (.*)", FORTRAN, re.M))
        self.assert_lists_all(re.findall(r"blues_\w+", public))

    def test_fortran_test_calls_every_procedure(self):
        calls = "".join(map(read, ROOT.glob("tests/release/*.f90")))
        self.assert_lists_all(re.findall(r"\b(blues_\w+)\(", calls))

    def test_fortran_constants(self):
        constants = dict(re.findall(r"(BLUES_\w+) = (\d+)", C))
        self.assertEqual(constants["BLUES_OK"], "0")
        self.assertEqual(dict(re.findall(r"integer, parameter :: (BLUES_\w+) = (\d+)", FORTRAN)), constants)
        public = " ".join(re.findall(r"^\s+public :: (.*)", FORTRAN, re.M))
        self.assertEqual(set(re.findall(r"BLUES_\w+", public)), set(constants))


if __name__ == "__main__":
    LIBRARY, *COMPANION = sys.argv[1:]
    del sys.argv[1:]
    unittest.main()
