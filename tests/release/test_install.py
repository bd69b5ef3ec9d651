"""Installs a build, then uses it from outside the tree with only pkg-config. Takes the build."""

import os
import re
import shlex
import sys
import tempfile
import unittest
from pathlib import Path

from support import HEADERS, ROOT, STRICT, check_readme_output, code_blocks, run, tool

CC, CXX, FC = tool("CC", "cc"), tool("CXX", "c++"), tool("FC", "gfortran")
PKG_CONFIG = tool("PKG_CONFIG", "pkg-config")


def install(stage):
    """Installs under `stage`, and returns the folder of blues.pc, whose prefix is moved to match."""
    # `ninja uninstall` reads this log, so keep the record of any real installation.
    log = BUILD / "meson-logs/install-log.txt"
    record = log.read_bytes() if log.exists() else b""
    try:
        run(*tool("MESON", "meson"), "install", "-C", BUILD, "--no-rebuild", "--destdir", stage)
    finally:
        log.write_bytes(record)
    (package,) = stage.rglob("blues.pc")
    for each in package.parent.iterdir():
        each.write_text(re.sub(r"(?m)^(\w+=)/", rf"\g<1>{stage}/", each.read_text()))
    return package.parent


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.work = Path(scratch.name)
        cls.packages = install(cls.work / "stage")
        cls.flags = cls.ask("--cflags", "--libs")
        run(*FC, "-std=f2008", *STRICT, "-c", *cls.ask("--variable=fortran_module"), cwd=cls.work)

    @classmethod
    def ask(cls, *questions, package="blues"):
        search = f"{cls.packages}:{os.environ.get('PKG_CONFIG_PATH', '')}"
        return shlex.split(run(*PKG_CONFIG, *questions, package, env={"PKG_CONFIG_PATH": search}))

    def output_of(self, compiler, name, text):
        (self.work / name).write_text(text, encoding="utf-8")
        run(*compiler, *STRICT, name, *self.flags, "-o", "program", cwd=self.work)
        # Meson puts the build on the search path, where it could hide a missing file.
        others = os.environ.get("LD_LIBRARY_PATH", "").split(":")
        others = [folder for folder in others if not folder.startswith(str(BUILD))]
        search = ":".join([str(self.packages.parent), *others])
        return run(self.work / "program", env={"LD_LIBRARY_PATH": search})

    def test_each_header_alone(self):
        has_formula = (self.packages / "blues-formula.pc").exists()
        for header in [header for header in HEADERS if has_formula or header.name != "formula.h"]:
            for compiler in [*CC, "-xc", "-std=c99"], [*CXX, "-xc++", "-std=c++11"]:
                with self.subTest(header=header.name, compiler=compiler):
                    command = [*compiler, *STRICT, *self.ask("--cflags"), "-fsyntax-only", "-"]
                    run(*command, input=f"#include <blues/{header.name}>\n" * 2)

    def test_readme_in_c(self):
        (program,) = code_blocks("README.md", "c")
        check_readme_output(self, self.output_of([*CC, "-std=c99"], "front.c", program))

    def test_readme_in_fortran(self):
        (program,) = code_blocks("README.md", "fortran")
        output = self.output_of([*FC, "-std=f2008", "blues.o"], "front.f90", program)
        check_readme_output(self, output)

    def test_fortran_page_with_no_executable_stack(self):
        program = code_blocks("docs/fortran.md", "fortran")[0]
        output = self.output_of([*FC, "-std=f2008", "blues.o"], "callback.f90", program)
        # The Green's function of -u'' + u is exp(-|z|) / 2.
        self.assertAlmostEqual(float(output), 1 / 2 * 3, delta=1e-9)
        segments = run(*tool("READELF", "readelf"), "-lW", self.work / "program")
        self.assertRegex(segments, r"GNU_STACK.* RW ")

    def test_the_companion_in_c_and_fortran(self):
        if not (self.packages / "blues-formula.pc").exists():
            self.assertEqual(list(self.work.glob("stage/**/*formula*")), [])
            return
        self.flags = self.ask("--cflags", "--libs", package="blues-formula")
        module = self.ask("--variable=fortran_module", package="blues-formula")
        run(*FC, "-std=f2008", *STRICT, "-c", *module, cwd=self.work)
        for compiler, suffix in ([*CC, "-std=c99"], "c"), ([*FC, "blues.o", "formula.o"], "f90"):
            program = (ROOT / f"examples/formula.{suffix}").read_text()
            output = self.output_of(compiler, f"example.{suffix}", program)
            self.assertIn(code_blocks("docs/symbols.md", "latex")[0], output)

    def test_cpp_and_the_version(self):
        program = (ROOT / "tests/release/downstream/front.cpp").read_text()
        version, output = self.output_of([*CXX, "-std=c++11"], "front.cpp", program).split("\n", 1)
        self.assertEqual([version], self.ask("--modversion"))
        check_readme_output(self, output)

    def test_the_file_name_carries_the_version(self):
        for link in self.packages.parent.glob("libblues.so"):
            (version,) = self.ask("--modversion")
            for name in link, link.with_name("libblues.so.0"):
                self.assertEqual(name.resolve().name, f"libblues.so.{version}")

    def test_dependencies_are_private(self):
        if list(self.packages.parent.glob("libblues.so*")):
            self.assertEqual(self.ask("--libs-only-l"), ["-lblues"])
        self.assertRegex(" ".join(self.ask("--libs", "--static")), "-l(lapack|openblas|flexiblas)")
        self.assertIn("-pthread", self.ask("--libs", "--static"))


if __name__ == "__main__":
    BUILD = Path(sys.argv.pop(1))
    unittest.main()
