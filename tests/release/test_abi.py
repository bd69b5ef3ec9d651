"""The ABI check, tried on a toy library: additions pass, and planted breaks fail."""

import tempfile
import unittest
from pathlib import Path

import abi
import baselines
from support import run, tool

# The version script follows the C.
TOY = """
typedef enum toy_status { TOY_OK = 0, TOY_BAD = 1 } toy_status_t;
typedef struct toy_vtable { long size; int (*eval)(double); void *context; } toy_vtable_t;
typedef struct toy_source { int mass; } toy_source_t;
typedef struct toy_kernel { int rate; } toy_kernel_t;
toy_status_t toy_make(const toy_vtable_t *vtable, double width) { return !vtable || width < 0; }
int toy_join(toy_source_t *a, toy_kernel_t *b) { return !a + 2 * !b; }
int toy_spare(void) { return 7; }
int toy_count = 1;
----
BLUES_1.0 { global: toy_make; toy_join; local: *; };
"""
END = "local: *; };"
ADDITIONS = [
    (END, END + "BLUES_1.1 { global: toy_spare; } BLUES_1.0;"),
    (END, END + "BLUES_PRIVATE { global: toy_spare; toy_count; };"),
    ("TOY_BAD = 1", "TOY_BAD = 1, TOY_NEW = 2"),
    ("void *context;", "void *context; struct toy_source *(*more)(float);"),
    ("int mass;", "double centre, mass;"),
]
BREAKS = [
    ("toy_join; ", ""),
    ("toy_join; ", "toy_join; toy_spare; "),
    ("toy_join; " + END, END + "BLUES_1.1 { global: toy_join; } BLUES_1.0;"),
    ("toy_join; " + END, END + "BLUES_PRIVATE { global: toy_join; };"),
    ("double width", "float width"),
    ("double width", "double width, int more"),
    ("toy_source_t *a, toy_kernel_t *b", "toy_kernel_t *a, toy_source_t *b"),
    ("TOY_BAD = 1", "TOY_NEW = 1, TOY_BAD = 2"),
    ("TOY_BAD = 1", "TOY_RENAMED = 1"),
    ("long size;", "long size; void *inserted;"),
    ("void *context;", ""),
    ("(*eval)(double)", "(*eval)(float)"),
]


class Toy(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.work = Path(scratch.name)
        self.folder = self.work / "tests/release/baselines"
        self.folder.mkdir(parents=True)
        self.baseline = self.folder / "1.0.abi"
        for name in baselines.ARCHIVED:
            (self.work / name).touch()
        run(*tool("GIT", "git"), "init", self.work)
        self.commit()
        baselines.freeze("1.0", self.abi_of(TOY), self.folder)
        self.commit()

    def commit(self):
        git = ["git", "-C", self.work, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
        run(*git, "add", "include", "examples", "tests")
        run(*git, "commit", "--no-gpg-sign", "-m", "A step")

    def abi_of(self, text, *flags):
        for name, part in zip(["toy.c", "toy.map"], text.split("----")):
            (self.work / name).write_text(part)
        link = ["-shared", "-fPIC", "-Wl,--version-script=toy.map,-soname=libtoy.so.0"]
        run(*tool("CC", "cc"), "-g", *link, *flags, "toy.c", "-o", "toy.so", cwd=self.work)
        return abi.public_abi(self.work / "toy.so")

    def test_additions_alone_pass(self):
        for change in ADDITIONS + BREAKS:
            with self.subTest(change=change):
                self.assertIn(change[0], TOY)
                report = abi.breaks(self.abi_of(TOY.replace(*change)), self.baseline)
                self.assertEqual("changes summary" in report, change in BREAKS, report)
                self.assertEqual(report == "", change in ADDITIONS, report)

    def test_a_new_soname_fails(self):
        renamed = self.abi_of(TOY, "-Wl,-soname=libtoy.so.1")
        self.assertIn("SONAME changed", abi.breaks(renamed, self.baseline))

    def test_a_library_without_types_is_refused(self):
        for flag in "-g0", "-g1", "-s":
            with self.subTest(flag=flag), self.assertRaisesRegex(SystemExit, "debug information"):
                self.abi_of(TOY, flag)

    def test_only_a_new_release_can_be_frozen(self):
        with self.assertRaisesRegex(SystemExit, "not a new release"):
            baselines.freeze("1.0", "", self.folder)
        baselines.freeze("1.1", "", self.folder)
        self.assertEqual(baselines.releases(self.folder), ["1.0", "1.1"])
        self.assertEqual(list(baselines.faults(self.folder)), [])

    def test_an_edited_baseline_is_noticed_without_history(self):
        (self.work / ".git").rename(self.work / "gone")
        self.assertEqual(list(baselines.faults(self.folder)), [])
        self.baseline.write_text("edited")
        self.assertIn("1.0.abi is not as it was released", next(baselines.faults(self.folder)))

    def test_history_shows_an_edit_that_mends_its_checksum(self):
        sums, before = self.folder / "SHA256SUMS", baselines.checksum(self.baseline)
        self.baseline.write_text("edited")
        sums.write_text(sums.read_text().replace(before, baselines.checksum(self.baseline)))
        self.assertEqual(len(list(baselines.faults(self.folder))), 1)
        self.commit()
        self.assertEqual(len(list(baselines.faults(self.folder))), 1)


if __name__ == "__main__":
    unittest.main()
