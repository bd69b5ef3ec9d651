"""Builds other projects against the last commit, outside the checkout. Run by `./dev downstream`.

Two builds of the library serve all cases: Clang from a release archive, and GCC from a git URL.
Both leave SLEEF out, since the other builds in .ci/run cover each compiler with it.
"""

import shutil
import tempfile
import unittest
from pathlib import Path

from support import ROOT, check_readme_output, code_blocks, run


class Downstream(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.work = Path(scratch.name)
        cls.project = cls.work / "project"
        shutil.copytree(ROOT / "tests/release/downstream", cls.project)
        (cls.project / "front.c").write_text(code_blocks("README.md", "c")[0])
        (cls.project / "front.f90").write_text(code_blocks("README.md", "fortran")[0])
        shutil.copytree(ROOT / "examples/gallery", cls.work / "gallery")

    def check_command(self, prefix):
        """It must find its libraries with no search path."""

        def blues(*words):
            bare = {"LD_LIBRARY_PATH": ""}
            return run(prefix / "bin/blues", *words, cwd=self.work / "gallery", env=bare)

        self.assertIn("u(0) = 0.89550979", blues("solve", "front.blues", "--print", "u(0)"))
        self.assertIn("def u(z, k, K)", blues("formula", "front.blues", "--language", "python"))
        self.assertIn("lam = 3.513830719", blues("follow", "bratu.blues", "lam", "4"))
        self.assertTrue((prefix / "share/man/man1/blues.1").is_file())


class FromArchive(Downstream):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        clone, prefix = cls.work / "clone", cls.work / "a prefix"
        run("git", "clone", ROOT.as_uri(), clone)
        bare = [f"-D{name}=disabled" for name in ("sleef", "tests", "examples", "bench")]
        run("meson", "setup", "build", *bare, cwd=clone)
        run("meson", "dist", "-C", "build", "--no-tests", "--formats=gztar", cwd=clone)
        (archive,) = clone.glob("build/meson-dist/*.tar.gz")
        run("tar", "-xf", archive, cwd=cls.work)
        shutil.rmtree(clone)

        (source,) = cls.work.glob("blues-*")
        options = ["-Ddefault_library=both", "-Dwerror=true", "--libdir=lib"]
        options += ["-Doptimization=1", "-Ddebug=false"]  # Quicker to build.
        run("meson", "setup", "build", *bare, *options, cwd=source, env={"CC": "clang"})
        run(source / "dev", "install", prefix)
        shutil.rmtree(source)
        cls.found = {"PKG_CONFIG_PATH": prefix / "lib/pkgconfig", "LD_LIBRARY_PATH": prefix / "lib"}

    def test_command(self):
        self.check_command(self.work / "a prefix")

    def test_make(self):
        for program in "front", "front-fortran":
            run("make", program, cwd=self.project, env=self.found)
            check_readme_output(self, run(self.project / program, env=self.found))

    def test_python(self):
        prefix = self.found["LD_LIBRARY_PATH"].parent
        (package,) = prefix.rglob("blues/py.typed")
        check = ["/usr/bin/python3", "-B", ROOT / "tests/python/check_installation.py", prefix]
        run(*check, cwd=self.work, env={"PYTHONPATH": package.parents[1]})

    def test_static(self):
        run("make", "front-static", cwd=self.project, env=self.found)
        self.assertNotIn("libblues", run("readelf", "-d", self.project / "front-static"))
        check_readme_output(self, run(self.project / "front-static"))

    def test_cmake(self):
        build = self.work / "cmake"
        run("cmake", "-S", self.project, "-B", build, env=self.found)
        run("cmake", "--build", build)
        for program in "front", "front-fortran":
            check_readme_output(self, run(build / program))


class FromGit(Downstream):
    def test_meson_subproject(self):
        (self.project / "subprojects").mkdir()
        (self.project / "subprojects/blues.wrap").write_text(
            f"[wrap-git]\nurl = {ROOT.as_uri()}\nrevision = head\n"
            "[provide]\ndependency_names = blues\n"
        )
        options = ["--force-fallback-for=blues", "-Dblues:sleef=disabled", "-Dblues:werror=true"]
        options += ["-Dblues:default_library=static", "-Dblues:command=enabled"]
        options += [f"--prefix={self.work}/prefix"]
        options += ["--unity=on", "-Dc_args=-ffast-math", "-Dc_link_args=-ffast-math"]
        run("meson", "setup", "build", *options, cwd=self.project, env={"CC": "gcc"})
        run("meson", "compile", "-C", "build", cwd=self.project)
        for program in "front", "front-fortran":
            check_readme_output(self, run(self.project / "build" / program))
        run("meson", "install", "-C", "build", cwd=self.project)
        self.check_command(self.work / "prefix")


class LatePeer(Downstream):
    def test_colnew_is_found_by_a_build_that_first_lacked_it(self):
        clone, peer = self.work / "clone", self.work / "scilab"
        run("git", "clone", ROOT.as_uri(), clone)
        recipe = clone / "bench/meson.build"
        recipe.write_text(recipe.read_text().replace("/usr/lib/scilab", str(peer)))
        commands = clone / "build/compile_commands.json"
        run("meson", "setup", "build", "-Dtests=disabled", "-Dexamples=disabled", cwd=clone)
        self.assertNotIn("-DHAVE_COLNEW", commands.read_text())

        peer.mkdir()
        for name in "scilab-cli", "scicompletion", "scixml", "sciexternal_objects":
            stand_in = ["-shared", "-xc", "-", "-o", peer / f"lib{name}.so"]
            run("cc", *stand_in, input="void colnew_(void) {}")
        run("meson", "setup", "build", "--reconfigure", cwd=clone)
        self.assertIn("-DHAVE_COLNEW", commands.read_text())


if __name__ == "__main__":
    unittest.main()
