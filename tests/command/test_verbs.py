"""What each verb prints, and how the command fails."""

import csv
import math
import os
import pty
import re
import shlex
import signal
import subprocess
import time
import unittest

from harness import BAD_INPUT, BLUES, GALLERY, HAVE_FORMULA, NO_ANSWER, SYSTEM_FAULT, CommandTest
from support import ROOT, built, reference, run, tool

FRONT, BRATU = GALLERY / "front.blues", GALLERY / "bratu.blues"
DECAY = ["-e", "u' = -k*u; u(0) = 1", "-e", "k = 1"]
# Bratu's problem has a closed form; these are its values at the fold, and at lam = 1.
FOLD, PEAK_AT_FOLD = 3.51383071912516, 1.18684216863439
PEAKS = [0.140539214400472, 4.09146724618926]


def table(output):
    header, *rows = csv.reader(output.splitlines())
    return header, [[float(cell) for cell in row] for row in rows]


class Solve(CommandTest):
    def test_the_front_from_a_file_and_from_standard_input(self):
        front = reference("fronts.csv", equation="fisher", k="1", width="0.25", closure="upstream")
        expected = [("u(0)", front[0]), ("u(1)", front[1])]
        self.check_printed(["solve", FRONT], expected)
        self.check_printed(["solve", "-"], expected, input=FRONT.read_text())

    def test_parameters_print_in_full_precision(self):
        for spelling, value in ("0.1", 0.1), ("1/3", 1 / 3), ("1.0D-3", 0.001), ("pi", math.pi):
            self.check_printed(["solve", "k=7", *DECAY, f"k={spelling}"], [("k", value)], delta=0)
        self.check_printed(["solve", *DECAY[:2], "k=2"], [("u(1)", math.exp(-2))])
        self.check_printed(["solve", "-e", "u' = -r*u; u(0) = 1", "r=2"], [("u(1)", math.exp(-2))])

    def test_the_summary(self):
        output = self.blues("solve", GALLERY / "nagumo.blues").stdout
        self.assertIn(f"c = {0.2 * math.sqrt(2):.10g}\n", output)
        self.assertRegex(output, r"x = -inf +x = 0 +x = inf\nu +1 +0.5 +0\n")
        self.assertLess(float(re.search(r"error estimate (.*)", output)[1]), 1e-10)

    def test_a_table_over_a_given_range(self):
        words = ["--from", "1", "--to=2*k", "--points", "3", "--column", "u'", "--column", "u^2"]
        header, rows = table(self.blues("solve", *DECAY, "--csv", "-", *words).stdout)
        self.assertEqual((header[1:], [row[0] for row in rows]), (["u'", "u^2"], [1, 1.5, 2]))
        for t, slope, square in rows:
            self.assertAlmostEqual(slope, -math.exp(-t), delta=1e-9)
            self.assertAlmostEqual(square, math.exp(-2 * t), delta=1e-9)

    def test_the_range_follows_the_solution_in_any_units(self):
        for k in 1e-9, 1, 1e9:
            _, rows = table(self.blues("solve", *DECAY, f"k={k}", "--csv", "-").stdout)
            self.assertEqual((len(rows), rows[0][0]), (501, 0))
            self.assertTrue(4 < k * rows[-1][0] < 8, rows[-1])
        far = "u - u'' = delta(x - 1000); u(-inf) = 0; u(inf) = 0"
        _, rows = table(self.blues("solve", "-e", far, "--csv", "-").stdout)
        self.assertTrue(990 < rows[0][0] < 996 and 1004 < rows[-1][0] < 1010, rows[::500])


class Approximate(CommandTest):
    def test_print_gives_the_approximation(self):
        words = ["approximate", FRONT, "k=1/2", "K=1/5", "--order"]
        self.check_printed([*words, "0"], [("u(0)", 1 - 0.2 / (2 * 0.7))])
        self.check_printed([*words, "1"], [("u(0)", 0.853541416566627)])
        self.refused(NO_ANSWER, "blues: ", *words, "50", "--scheme", "plain")

    def test_a_system_beside_its_solution(self):
        words = ["approximate", GALLERY / "epidemic.blues", "--order", "8", "--csv", "out.csv"]
        distances = re.findall(r"largest distance +(.*)", self.blues(*words).stdout)
        self.assertAlmostEqual(max(map(float, distances)), 5.4e-3, delta=1e-4)
        header, rows = table((self.work / "out.csv").read_text())
        self.assertEqual(header[:4], ["t", "S approximation", "S solution", "I approximation"])
        largest = max(abs(row[1] - row[2]) for row in rows)
        self.assertAlmostEqual(largest, float(distances[0]), delta=1e-4)

    def test_alone_where_no_true_solution_is_found(self):
        words = ["approximate", "-e", "u'' + u' + u + u^3 = cos(t); u(0) = 0; u'(0) = 0"]
        done = self.blues(*words, "--csv", "-", "--from", "0", "--to", "5")
        self.assertIn("given alone", done.stderr)
        header, rows = table(done.stdout)
        self.assertEqual((header, rows[-1][0]), (["t", "approximation"], 5))
        rate = math.sqrt(3) / 2
        for t, u in rows:
            self.assertAlmostEqual(u, math.sin(t) - math.exp(-t / 2) * math.sin(rate * t) / rate)
        self.assertRegex(self.blues(*words).stdout, r"approximation .* no limit\n$")


class Formula(CommandTest):
    @unittest.skipUnless(HAVE_FORMULA, "needs FLINT")
    def test_languages(self):
        words = ["formula", FRONT, "k=1/2", "K=1/5", "--order", "1"]
        code = self.blues(*words, "--language", "C").stdout
        code += '#include <stdio.h>\nint main(void) { printf("%.17g", u(0, 0.5, 0.2)); }\n'
        run(*tool("CC", "cc"), "-xc", "-", "-lm", "-o", self.work / "u", input=code)
        self.assertAlmostEqual(float(run(*built(self.work / "u"))), 0.853541416566627, delta=1e-13)
        self.assertIn("\\begin{", self.blues(*words).stdout)
        marks = {"python": "def u(", "fortran": "function", "mathematica": "u[", "sympy": "sympy"}
        for language, mark in marks.items():
            self.assertIn(mark, self.blues(*words, "--language", language).stdout)
        self.refused(BAD_INPUT, "one of latex, c,", *words, "--language", "cobol")

    @unittest.skipUnless(HAVE_FORMULA, "needs FLINT")
    def test_it_is_the_approximation_where_a_coefficient_varies(self):
        pulse = "-u'' + (4 + exp(-abs(t)))*u = 4 + delta(t); u(-inf) = 1; u(inf) = 1"
        for model in ["t in [0, inf]; u' + 2*u = u*cos(t) + 1; u(0) = 0", pulse]:
            for order in "01":
                words = ["-e", model, "--order", order]
                code = self.blues("formula", *words, "--language", "c").stdout
                code += '#include <stdio.h>\nint main(void) { printf("%.17g", u(2)); }\n'
                run(*tool("CC", "cc"), "-xc", "-", "-lm", "-o", self.work / "u", input=code)
                value = float(run(*built(self.work / "u")))
                self.check_printed(["approximate", *words], [("u(2)", value)])

    def test_without_flint(self):
        program = built(os.environ["BLUES_WITHOUT_FLINT"])
        self.refused(SYSTEM_FAULT, "libflint-dev", "formula", FRONT, program=program)
        self.check_printed(["solve", *DECAY], [("u(1)", math.exp(-1))], program=program)


class Follow(CommandTest):
    def test_folds_crossings_and_the_stop(self):
        words = ["follow", BRATU, "lam"]
        self.check_printed([*words, "4"], [("lam", FOLD), ("u(0.5)", PEAK_AT_FOLD)])
        self.check_printed([*words, "4", "--at", "1"], [("u(0.5)", peak) for peak in PEAKS])
        self.check_printed([*words, "1"], [("u(0.5)", PEAKS[0])])
        self.check_printed([*words, "-2"], [("lam", -2)])
        self.refused(NO_ANSWER, "never 3.9", *words, "4", "--at", "3.9")
        self.refused(NO_ANSWER, "no fold", *words, "1", "--at", "fold")

    def test_the_summary_and_the_table(self):
        output = self.blues("follow", BRATU, "lam", "4", "--csv", "out.csv").stdout
        self.assertRegex(output, r"fold 1 +lam = 3.513830719, max\|u\| = 1.18684216")
        header, rows = table((self.work / "out.csv").read_text())
        self.assertEqual(header, ["lam", "max|u|"])
        self.assertGreater(rows[-1][1], PEAKS[1])
        for lam, peak in rows:
            exact = 8 * math.acosh(math.exp(peak / 2)) ** 2 * math.exp(-peak)
            self.assertAlmostEqual(lam, exact, delta=1e-8)


class Failures(CommandTest):
    def test_a_caret_counts_characters_and_keeps_tabs(self):
        (self.work / "m").write_text("λ = 1\r\n\tu' = λ*u $ 2\r\nu(0) = 1", encoding="utf-16")
        message = self.refused(BAD_INPUT, "blues: m: line 2, column 11: ", "solve", "m")
        self.assertEqual(message.splitlines()[1:], ["  \tu' = λ*u $ 2", "  \t         ^"])
        prints = ["--print", "k", "--print", "1 + v"]
        self.refused(BAD_INPUT, "\n  1 + v\n      ^\n", "solve", *DECAY, *prints)

    def test_no_solution(self):
        self.refused(NO_ANSWER, "blues: ", "solve", BRATU, "lam=4")

    def test_bad_input(self):
        for cause, words in [
            ("usage:", []),
            ("not slove", ["slove"]),
            ("name a model", ["solve"]),
            ("cannot read nothing", ["solve", "nothing"]),
            ("directory", ["solve", "."]),
            ("no option '--frint'", ["solve", BRATU, "--frint"]),
            ("--csv needs a value", ["solve", BRATU, "--csv", "--plot", "a.png"]),
            ("takes no --order", ["solve", BRATU, "--order", "1"]),
            ("whole number", ["approximate", FRONT, "--order", "1.5"]),
            ("use 'blues solve'.", ["approximate", BRATU]),
            ("no parameter 'x'", ["solve", BRATU, "x=1"]),
            ("too many", ["solve", BRATU, "lam", "=", "1"]),
            ("put -e first", ["solve", BRATU, "u' = 1"]),
            ("no parameter 'lamda'", ["solve", BRATU, "lamda=1"]),
            ("neither a number", ["solve", BRATU, "lam=1,5"]),
            ("neither a number", ["solve", BRATU, "lam=1;2"]),
            ("add load=FILE", ["solve", GALLERY / "beam.blues"]),
            ("no 'given lam'", ["solve", BRATU, f"lam={BRATU}"]),
            ("within [0, 1]", ["solve", BRATU, "--csv", "a", "--to", "2"]),
            ("where to stop", ["follow", BRATU, "lam"]),
            (".png, .svg or .pdf", ["solve", BRATU, "--plot", "a.bmp"]),
            ("to itself", ["solve", BRATU, "--csv", "-", "--print", "lam"]),
        ]:
            with self.subTest(cause):
                self.refused(BAD_INPUT, cause, *words)
                self.assertEqual(self.names(), [])


class Terminal(CommandTest):
    def setUp(self):
        """Starts a run, which then waits for its data."""
        super().setUp()
        (self.work / "out.csv").write_text("old")
        self.screen, terminal = pty.openpty()
        self.addCleanup(os.close, self.screen)
        self.process = subprocess.Popen(
            [*BLUES, "solve", GALLERY / "beam.blues", "load=-", "--csv", "out.csv"],
            cwd=self.work,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=terminal,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        os.close(terminal)
        self.wait_for(b"working")

    def wait_for(self, pattern):
        shown = b""
        while not re.search(pattern, shown):
            shown += os.read(self.screen, 100)

    def test_progress_is_shown_and_erased(self):
        time.sleep(0.2)  # Lines that come sooner after the last are dropped.
        self.process.communicate(b"0,1\n1,1\n")
        self.assertEqual(self.process.returncode, 0)
        self.wait_for(rb"step \d+, \d+ pieces.*\r\x1b\[K$")

    def test_ctrl_c(self):
        with self.process:
            self.process.send_signal(signal.SIGINT)
            self.assertEqual(self.process.wait(), -signal.SIGINT)
        self.assertEqual((self.names(), (self.work / "out.csv").read_text()), (["out.csv"], "old"))


class Manuals(CommandTest):
    def test_the_version(self):
        version = re.search(r"version: '(.*)'", (ROOT / "meson.build").read_text())[1]
        self.assertEqual(self.blues("--version").stdout, f"blues {version}\n")

    def test_each_manual_names_every_option(self):
        options = re.findall(r'"(--[a-z-]+)"', (ROOT / "command/options.c").read_text())
        self.assertIn("--print", options)
        for manual in [
            self.blues("solve", "--help").stdout,
            (ROOT / "command/blues.1").read_text().replace("\\-", "-"),
            (ROOT / "docs/command.md").read_text("utf-8"),
        ]:
            self.assertEqual([option for option in options if option not in manual], [])

    def test_the_examples_in_the_help(self):
        examples = re.findall(r"(?m)^  blues (.*)", self.blues("--help").stdout)
        self.assertEqual(len(examples), 5)
        for words in map(shlex.split, examples):
            if HAVE_FORMULA or words[0] != "formula":
                self.assertTrue(run(*BLUES, *words, cwd=self.work))


if __name__ == "__main__":
    unittest.main()
