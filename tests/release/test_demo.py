"""The demo's numbers, files and messages. Takes the program."""

import csv
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import ROOT, reference, run, tool

tool("GNUPLOT", "gnuplot")
DEMO = ROOT / "examples/demo.sh"


class Demo(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.work = Path(scratch.name)

    def numbers(self, output, label):
        return [float(word) for word in re.search(rf"(?m)^{label} +(.*)", output)[1].split()]

    def test_default_summary(self):
        output = run(DEMO, PROGRAM, cwd=self.work)
        self.assertEqual(self.numbers(output, "approximation"), [1, 0.9, 0])
        self.assertEqual(self.numbers(output, "solution")[::2], [1, 0])
        self.assertEqual(self.numbers(output, "residual integral"), [0.0475])
        self.assertAlmostEqual(self.numbers(output, "largest distance")[0], 0.026, delta=1e-3)
        self.assertEqual((self.work / "demo.png").read_bytes()[:4], b"\x89PNG")

    def test_table_matches_the_reference(self):
        for equation, k, source, width, closure in [
            ("fisher", "1", "corner", "0.25", "upstream"),
            ("fisher", "1", "corner", "0.25", "pin:0:0.9"),
            ("fisher", "0.5", "gaussian", "0.2", "tail"),
            ("gradient-squared", "2", "step", "0.5", "upstream"),
        ]:
            with self.subTest(equation=equation, source=source, closure=closure):
                output = run(DEMO, PROGRAM, equation, k, f"{source}:{width}", closure, cwd=self.work)
                name = closure.split(":")[0]
                self.assertRegex(output, f"closure +{name}")
                fields = dict(k=k, source=source, width=width, closure=name)
                expected = reference("fronts.csv", equation=equation.replace("-", "_"), **fields)
                with open(self.work / "demo.csv", newline="") as file:
                    rows = [row for row in csv.DictReader(file) if float(row["z"]) in expected]
                self.assertGreaterEqual(len(rows), 5)
                for row in rows:
                    row = {column: float(value) for column, value in row.items()}
                    self.assertAlmostEqual(row["solution"], expected[row["z"]], delta=1e-9)
                    self.assertAlmostEqual(row["source"] - row["residual"], row["exact_source"])

    def test_delta_is_solved_exactly(self):
        output = run(DEMO, PROGRAM, "gradient-squared", "0.7", "delta", cwd=self.work)
        self.assertLess(self.numbers(output, "largest distance")[0], 1e-10)

    def test_bad_arguments(self):
        for arguments, words in [
            ("fischer", "'fischer' as an equation"),
            ("fisher 1,5", "'1,5' as the number k"),
            ("fisher -1", "k is -1"),
            ("fisher nan", "k is nan"),
            ("fisher 1 corners", "'corners' as a source"),
            ("fisher 1 step:", "'step:' as a source"),
            ("fisher 1 step:0", "positive"),
            ("fisher 1 step pin:0", "'pin:0' as a closure"),
            ("fisher 1 corner:2 upstream", "upstream"),
            ("fisher 1 step tail more", "too many"),
        ]:
            with self.subTest(arguments):
                command = [DEMO, PROGRAM, *arguments.split()]
                done = subprocess.run(command, cwd=self.work, capture_output=True, text=True)
                self.assertEqual(done.returncode, 1)
                self.assertIn(words, done.stderr)
                self.assertEqual(list(self.work.iterdir()), [])


if __name__ == "__main__":
    PROGRAM = Path(sys.argv.pop(1)).resolve()
    unittest.main()
