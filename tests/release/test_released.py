"""Runs each release's examples, under its own tests, on today's library. Takes its folder.

Built against the release's headers and module they stand for its binaries, and against today's for
its sources.
"""

import os
import sys
import tempfile
import unittest
from pathlib import Path

import baselines
from support import ROOT, STRICT, run, tool

CC = [*tool("CC", "cc"), "-std=c11", "-O1", *STRICT, "-Wno-unknown-pragmas"]
FC = [*tool("FC", "gfortran"), "-std=f2008", *STRICT]


class Released(unittest.TestCase):
    def build(self, compiler, *sources):
        program = self.work / "program"
        # Unlike a run path, an rpath comes before any libblues in LD_LIBRARY_PATH.
        link = [f"-L{LIBRARY}", "-lblues", "-lm", f"-Wl,--disable-new-dtags,-rpath,{LIBRARY}"]
        run(*compiler, f"-I{self.include}", *sources, *link, "-o", program, cwd=self.work)
        self.assertIn(f"libblues.so.0 => {LIBRARY}/", run("ldd", program))
        return program

    def judge(self, test, *arguments):
        run(sys.executable, "-B", self.work / "tests/release" / test, *arguments)

    def run_examples(self):
        examples = self.work / "examples"
        run(*FC, "-c", self.include / "blues/blues.f90", cwd=self.work)
        for pattern, compiler in ("*.c", CC), ("*.f90", [*FC, "blues.o"]):
            sources = sorted(examples.glob(pattern))
            self.assertGreaterEqual(len(sources), 4)
            for source in sources:
                self.judge("test_examples.py", source.stem, self.build(compiler, source))
        if (examples / "demo").is_dir():
            self.judge("test_demo.py", self.build(CC, *examples.glob("demo/*.c")))
        run(self.build(CC, examples / "sweep/check_plane.c", examples / "sweep/plane.c"))

        pair = examples / "manufactured"
        equation = "-u'' + u + u*u' + u^3", "(2 + 4*abs(z)) * exp(-2*abs(z))"
        run(self.build(CC, pair / "manufacture.c"), *equation, self.work / "pair")
        run(*CC, pair / "finite_difference.c", "pair.c", "-lm", "-o", "check", cwd=self.work)
        run(self.work / "check")

    def check_releases(self, include):
        self.assertIn("1.0", baselines.releases())
        for release in baselines.releases():
            with self.subTest(release=release), tempfile.TemporaryDirectory() as scratch:
                self.work = Path(scratch)
                self.include = include or self.work / "include"
                run("tar", "-xf", baselines.FOLDER / f"{release}.tar.gz", cwd=self.work)
                self.run_examples()

    def test_with_the_released_headers(self):
        self.check_releases(None)

    def test_with_todays_headers(self):
        self.check_releases(ROOT / "include")


if __name__ == "__main__":
    LIBRARY = os.path.abspath(sys.argv.pop(1))
    unittest.main()
