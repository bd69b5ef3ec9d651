"""The Fortran modules are current, and the compiler reads them as the headers' own types."""

import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import HEADERS, ROOT, STRICT, run, tool

FC = tool("GFORTRAN", "gfortran")
GENERATE = [sys.executable, ROOT / "tools/fortran/generate.py"]
C = re.sub(r"/\*.*?\*/", "", "".join(header.read_text() for header in HEADERS), flags=re.S)
C = " ".join(C.split())
# The module's own procedures, and the callbacks that they serve as.
CALLBACKS = {
    "call_function": r"blues_function_vtable \{.*? (\w+) \(\*eval\)\((.*?)\)",
    "call_operator": r"blues_operator_vtable \{.*? (\w+) \(\*eval\)\((.*?)\)",
    "call_jacobian": r"(\w+) \(\*jacobian\)\((.*?)\)",
    "call_progress": r"(\w+) \(\*blues_progress_t\)\((.*?)\)",
    "destroy_function": r"blues_function_vtable \{.*? (\w+) \(\*destroy\)\((.*?)\)",
    "destroy_operator": r"blues_operator_vtable \{.*? (\w+) \(\*destroy\)\((.*?)\)",
}


def modules(folder):
    return sorted(folder.glob("*.f90"), key=lambda path: path.name != "blues.f90")


def as_gfortran_prints(text):
    """It prints type(c_ptr) as void *, whether by value or not, and size_t as long."""
    for handle in re.findall(r"typedef struct \w+ (\w+);", C):
        text = re.sub(rf"(const )?{handle} \*+", "void *", text)
    for enum in re.findall(r"typedef enum [^;]*\} (\w+);", C):
        text = text.replace(enum, "int")
    text = re.sub(r"\w+ \(\*(\w+)\)\(.*?\)|blues_progress_t (\w+)", r"int (*\1\2)()", text)
    return text.replace("size_t", "long").replace("blues_", "c_")


class Module(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.work = Path(scratch.name)
        cls.files = modules(ROOT / "include/blues")
        printed = run(*FC, "-fsyntax-only", "-fc-prototypes", *cls.files, cwd=cls.work)
        cls.printed = " ".join(re.sub(r" ?/\*.*?\*/", "", printed).split())

    def assert_declared(self, result, name, parameters):
        result = as_gfortran_prints(result.replace("const char *", "void *"))
        parameters = "" if parameters == "void" else as_gfortran_prints(parameters)
        found = re.search(rf"(\w+ \*?){name} \((.*?)\);", self.printed)
        self.assertEqual(found.groups(), (result, parameters), name)

    def with_header(self, name, text):
        """A copy of the headers and modules, with `text` added to one header."""
        folder = self.work / self.id()
        shutil.copytree(ROOT / "include/blues", folder)
        with open(folder / name, "a") as header:
            header.write(text)
        return folder

    def assert_refused(self, words, *arguments):
        done = subprocess.run([*GENERATE, *arguments], capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn(words, done.stderr)

    def test_is_current(self):
        run(*GENERATE, "--check")

    def test_a_stale_module_is_noticed(self):
        folder = self.with_header("solver.h", "BLUES_API blues_status_t blues_extra(int order);")
        self.assert_refused("blues.f90 is out of date", "--check", folder)

    def test_an_array_of_unknown_size_is_refused(self):
        text = "BLUES_API blues_status_t blues_extra(const double *z);"
        self.assert_refused("blues_extra: the size of", self.with_header("solver.h", text))

    def test_functions(self):
        declared = re.findall(r"BLUES_API ([\w ]+ \*?)(blues_\w+)\((.*?)\);", C)
        self.assertEqual(len(declared), len(re.findall(r"\bblues_\w+\(", C)))
        for result, name, parameters in declared:
            self.assert_declared(result, name, parameters)

    def test_callbacks(self):
        for name, pattern in CALLBACKS.items():
            result, parameters = re.search(pattern, C).groups()
            self.assert_declared(result + " ", name, parameters)

    def test_structs(self):
        structs = re.findall(r"typedef struct \w+ (\{.*?\} \w+;)", C)
        self.assertGreaterEqual(len(structs), 2)
        for struct in structs:
            members = as_gfortran_prints(struct).replace("const double *", "void *")
            self.assertIn(members, self.printed)

    def test_no_function_is_bound_twice(self):
        """Flang compares the interfaces."""
        text = "".join(path.read_text() for path in self.files)
        names = re.findall(r"bind\(c, name='(\w+)'\)", text)
        self.assertCountEqual(names, set(names))

    def test_wide_default_integers(self):
        tests = sorted(ROOT.glob("tests/release/*.f90"))
        flags = ["-fsyntax-only", "-std=f2008", "-fdefault-integer-8", *STRICT]
        with tempfile.TemporaryDirectory() as work:
            run(*FC, *flags, *self.files, *tests, cwd=work)


if __name__ == "__main__":
    unittest.main()
