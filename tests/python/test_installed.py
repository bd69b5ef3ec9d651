"""Installs the last commit with pip, and uses it outside the checkout.

Run by `./dev downstream`. Nothing is fetched: the environments see the system's packages.
"""

import json
import os
import shutil
import site
import sys
import tempfile
import unittest
from pathlib import Path

from support import ROOT, run

CHECK = ROOT / "tests/python/check_installation.py"
BARE = [f"-D{name}=disabled" for name in ("tests", "examples", "bench")]


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        for name in "PYTHONPATH", "LD_LIBRARY_PATH":
            os.environ.pop(name, None)
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.work = Path(scratch.name).resolve()
        clone = cls.work / "clone"
        run("git", "clone", ROOT.as_uri(), clone)
        run("meson", "setup", "build", *BARE, cwd=clone)
        run("meson", "dist", "-C", "build", "--no-tests", "--formats=gztar", cwd=clone)
        (archive,) = clone.glob("build/meson-dist/*.tar.gz")
        cls.archive = Path(shutil.move(archive, cls.work))
        shutil.rmtree(clone)

    def pip(self, name, source):
        home = self.work / name
        run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", home)
        python = home / "bin/python"
        quick = "--config-settings=setup-args=-Doptimization=0"
        run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation",
            "--ignore-installed", "--no-deps", quick, source, cwd=self.work)
        run(python, "-B", CHECK, home, cwd=self.work)
        return python, home

    def test_pip_from_an_archive(self):
        python, home = self.pip("from an archive", self.archive)
        program = "import blues; print(blues.__version__, end='')"
        self.assertEqual(f"blues-{run(python, '-c', program)}.tar.gz", self.archive.name)
        run(python, "-m", "pip", "uninstall", "--yes", "blues")
        self.assertEqual(list(home.rglob("*blues*")), [])

    def test_pip_from_a_git_url(self):
        self.pip("from git", f"git+{ROOT.as_uri()}")

    def test_meson_chooses_a_folder_that_python_searches(self):
        source = self.work / "source"
        run("git", "clone", ROOT.as_uri(), source)
        searched = [*site.getsitepackages(), site.getusersitepackages()]
        for again, prefix in ([], "/usr/local"), (["--reconfigure"], site.getuserbase()):
            run("meson", "setup", "build", *again, *BARE, f"--prefix={prefix}", cwd=source)
            plan = json.loads(run("meson", "introspect", "build", "--installed", cwd=source))
            folder = Path(plan[str(source / "python/blues/__init__.py")]).parents[1]
            self.assertIn(str(folder), searched)
            self.assertIn(Path(prefix), folder.parents)


if __name__ == "__main__":
    unittest.main()
