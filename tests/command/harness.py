"""What the tests of the command share. Meson names the programs in the environment."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ROOT, built, tool

tool("GNUPLOT", "gnuplot")
BLUES = built(os.environ["BLUES"])
HAVE_FORMULA = bool(os.environ["HAVE_FORMULA"])
GALLERY = ROOT / "examples/gallery"
NO_ANSWER, BAD_INPUT, SYSTEM_FAULT = 1, 2, 3


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.work = Path(scratch.name)

    def blues(self, *words, status=0, program=BLUES, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        done = subprocess.run([*program, *words], cwd=self.work, encoding="utf-8", **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def refused(self, status, cause, *words, **options):
        done = self.blues(*words, status=status, **options)
        self.assertIn(cause, done.stderr)
        self.assertFalse(done.stdout)
        return done.stderr

    def check_printed(self, words, expected, delta=1e-9, **options):
        """`expected` lists each line as a pair: the expression and its value."""
        prints = [word for text in dict(expected) for word in ("--print", text)]
        lines = self.blues(*words, *prints, **options).stdout.splitlines()
        self.assertEqual([line.split(" = ")[0] for line in lines], [text for text, _ in expected])
        for line, (_, value) in zip(lines, expected):
            self.assertAlmostEqual(float(line.split(" = ")[1]), value, delta=delta, msg=line)

    def names(self):
        return sorted(path.name for path in self.work.iterdir())
