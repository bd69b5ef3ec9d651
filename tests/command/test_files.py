"""The files that the command reads and writes. test_readers.c has the finer points of reading."""

import csv
import os
import resource
import unittest
from xml.etree import ElementTree

from harness import BAD_INPUT, GALLERY, NO_ANSWER, SYSTEM_FAULT, CommandTest

BRATU = GALLERY / "bratu.blues"
MODEL = "# Température\ngiven psi\nu' = psi +\n  x²\nu(0) = 0; x in [0, 2]\n"
DATA = "Charge à 20 °C\nx,psi\n0,1.5\n0.5,2.5\n\n2,0.001\n"
# The area under the data, and under x^2.
EXPECTED = [("u(2)", 0.5 * (1.5 + 2.5) / 2 + 1.5 * (2.5 + 0.001) / 2 + 8 / 3)]


class Reading(CommandTest):
    def save(self, model, data):
        (self.work / "m").write_bytes(model)
        (self.work / "d").write_bytes(data)

    def test_encodings_and_line_ends(self):
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252":
            for end in "\n", "\r\n", "\r":
                with self.subTest(encoding=encoding, end=end):
                    self.save(*(text.replace("\n", end).encode(encoding) for text in (MODEL, DATA)))
                    self.check_printed(["solve", "m", "psi=d"], EXPECTED)

    def test_a_guess_is_said_and_options_settle_it(self):
        self.save(MODEL.encode("cp1252"), b"2\t0,001\n0.5\t2.5\n")
        message = self.refused(BAD_INPUT, "d: line 2, column 1: ", "solve", "m", "psi=d")
        self.assertIn("line 4 of the model is not UTF-8", message)
        self.save("given ψ; u' = ψ; u(0) = 0; x in [0, 2]".encode("cp1253"), b"0\t1,500\n2\t1,500")
        words = ["solve", "m", "ψ=d", "--encoding", "cp1253"]
        self.refused(BAD_INPUT, "ambiguous", *words)
        self.check_printed([*words, "--decimal", "comma"], [("u(2)", 3)])
        self.check_printed([*words, "--decimal", "point"], [("u(2)", 3000)], delta=1e-6)

    def test_data_hold_at_both_ends_of_the_domain(self):
        words = ["solve", "-e", "given g; u'' = g'; u(0) = g(0); u(2) = g(2)", "g=-"]
        expected = [("u(0)", 1), ("u(2)", 5), ("g(2)", 5), ("u(1)", 2)]
        self.check_printed(words, expected, input="0 1\n2 5\n")

    def test_data_that_fall_short_are_noted(self):
        self.save(MODEL.encode(), b"0,1\n1,1\n")
        self.assertIn("psi is 0 beyond", self.blues("solve", "m", "psi=d").stderr)

    def test_the_size_limit(self):
        with open(self.work / "d", "wb") as file:
            file.truncate(256 * 2**20 + 1)
        self.refused(BAD_INPUT, "limit of 256 MiB", "solve", "d")


class Writing(CommandTest):
    def test_each_format(self):
        for name, mark in ("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF"):
            self.assertEqual(self.blues("solve", BRATU, "lam=1", "--plot", name).stderr, "")
            self.assertTrue((self.work / name).read_bytes().startswith(mark))

    def test_titles_names_and_paths_stay_text(self):
        title = "it's \"q\"; `touch a` @b $(touch c) \\n x_1^2 <&> %s λ\nsystem 'touch d' #"
        path, name = "|touch e; '`touch f`\".svg", "-max(u, u\")"
        words = ["--title", title, "--plot", path, "--csv", "<t", "--column", name]
        self.blues("solve", BRATU, "lam=1", *words)
        self.assertEqual(self.names(), ["<t", path])
        shown = [text.strip() for text in ElementTree.parse(self.work / path).getroot().itertext()]
        self.assertIn(title.replace("\n", " "), shown)
        self.assertIn(name, shown)
        with open(self.work / "<t", newline="") as file:
            self.assertEqual(next(csv.reader(file)), ["x", "'" + name])

    def test_a_failure_leaves_old_files_alone(self):
        def small_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        tools = self.work / "tools"
        tools.mkdir()
        (tools / "gnuplot").write_text("#!/bin/sh\necho half a picture\nexit 1\n")
        (tools / "gnuplot").chmod(0o755)
        full = self.enterContext(open("/dev/full", "w"))
        for name in "a.csv", "a.png":
            (self.work / name).write_text("old")
        for status, cause, more, options in [
            (NO_ANSWER, "blues: ", ["lam=4"], {}),
            (BAD_INPUT, "^", ["--column", "v"], {}),
            (SYSTEM_FAULT, "install it", [], {"env": {**os.environ, "PATH": str(self.work)}}),
            (SYSTEM_FAULT, "no picture", [], {"env": {**os.environ, "PATH": str(tools)}}),
            (SYSTEM_FAULT, "standard output", [], {"stdout": full}),
            (SYSTEM_FAULT, "too large", [], {"preexec_fn": small_files}),
            (SYSTEM_FAULT, "cannot write none/a", ["--csv", "none/a"], {}),
            (SYSTEM_FAULT, "directory", ["--csv", "tools"], {}),
            (BAD_INPUT, "its own file", ["--csv", "./a.png"], {}),
            (BAD_INPUT, "also an input", ["g=./a.csv"], {}),
        ]:
            with self.subTest(cause):
                words = ["solve", BRATU, "lam=1", "--csv", "a.csv", "--plot", "a.png", *more]
                self.refused(status, cause, *words, **options)
                self.assertEqual(self.names(), ["a.csv", "a.png", "tools"])
                self.assertEqual([path.read_text() for path in self.work.glob("a.*")], ["old"] * 2)

    def test_a_link_and_a_mode_are_kept(self):
        real, link = self.work / "real", self.work / "link"
        real.touch(0o600)
        link.symlink_to("real")
        self.blues("solve", BRATU, "--csv", "link")
        self.assertEqual((link.is_symlink(), real.stat().st_mode & 0o777), (True, 0o600))
        piped = self.blues("solve", BRATU, "--csv", "/dev/stdout").stdout
        self.assertEqual(real.read_text(), piped)


if __name__ == "__main__":
    unittest.main()
