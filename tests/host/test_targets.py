"""The code that differs between systems compiles for each. Run by `./dev downstream`."""

import shutil
import tempfile
import unittest
from pathlib import Path

from support import ROOT, STRICT, run


class Targets(unittest.TestCase):
    def compile_core(self, target):
        with tempfile.TemporaryDirectory() as work:
            for header in Path("/usr/include").glob("lapack*.h"):
                shutil.copy(header, work)
            flags = ["-std=c11", "-D_POSIX_C_SOURCE=200809L", '-DBL_VERSION=""', *STRICT]
            folders = [f"-I{ROOT}/include", f"-I{ROOT}/lib", "-isystem", work]
            folders += ["-nostdlibinc", "-isystem", f"/usr/{target}/include"]
            sources = ROOT.glob("lib/core/*.c")
            run("clang", f"--target={target}", "-c", *flags, *folders, *sources, cwd=work)
            self.assertTrue(Path(work, "guest.o").exists())

    def test_mingw(self):
        self.compile_core("x86_64-w64-mingw32")

    def test_aarch64(self):
        self.compile_core("aarch64-linux-gnu")


if __name__ == "__main__":
    unittest.main()
