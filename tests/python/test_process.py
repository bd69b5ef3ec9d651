"""The package as a guest: the C interface, memory, threads, signals and optional parts."""

import ctypes
import gc
import os
import re
import shutil
import signal
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import blues
from blues import _branch, _formula, _function, _library, _solver
from cases import BRATU, FRONT, LOADED, NAGUMO, SLOW
from support import HEADERS, run

API = re.sub(r"/\*.*?\*/", "", "".join(path.read_text("utf-8") for path in HEADERS), flags=re.S)


class Interface(unittest.TestCase):
    def test_signatures_are_the_headers(self):
        def letter(argument):
            kind = re.sub(r"\w+$", "", argument.strip()).strip()
            if "*" in kind or kind == "blues_progress_t":
                return "s" if kind == "const char *" else "p"
            return {"double": "d", "size_t": "n"}.get(kind, "i")

        for calls in _library.SIGNATURES.values():
            for name, letters in calls.items():
                (arguments,) = re.findall(rf"blues_status_t\s+blues_{name}\((.*?)\)", API, re.S)
                self.assertEqual(letters, "".join(map(letter, arguments.split(","))), name)
        (table,) = re.findall(r"struct blues_function_vtable \{(.*?)\}", API, re.S)
        members = re.findall(r"(\w+)(?:\)\(.*\))?;", table)
        self.assertEqual([name for name, _ in _function.Vtable._fields_], members)

    def test_constants_are_the_headers(self):
        for prefix, ours in [
            ("ERROR", blues.Status.__members__),
            ("SCHEME", _solver.SCHEMES),
            ("LANGUAGE", _formula.LANGUAGES),
            ("ENDING", {word: code for code, word in _branch.ENDINGS.items()}),
        ]:
            theirs = re.findall(rf"BLUES_{prefix}_(\w+) = (\d+)", API)
            self.assertEqual({word.upper().replace("-", "_"): code for word, code in ours.items()},
                             {word: int(code) for word, code in theirs})

    def test_optional_parts_are_not_needed(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        package = Path(shutil.copytree(Path(blues.__file__).parent, Path(scratch.name, "blues")))
        # As Meson installs it when it finds no FLINT.
        library = re.search(r"/.*/libblues\.so.*", Path("/proc/self/maps").read_text("utf-8"))[0]
        (package / "libraries.txt").write_text(os.path.relpath(library, package.resolve()), "utf-8")
        program = f"""if True:
            import sys
            sys.modules.update(sympy=None, matplotlib=None)
            import blues
            print(blues.solve({BRATU!r}, lam=1).value("u(1/2)"))
            try:
                blues.formula({FRONT!r})
            except ImportError as error:
                print(error)"""
        middle, message = run(sys.executable, "-c", program, cwd=scratch.name).splitlines()
        self.assertAlmostEqual(float(middle), 0.1405392144)
        self.assertIn("install FLINT", message)


class Memory(unittest.TestCase):
    class Usage(ctypes.Structure):
        _fields_ = [("before", ctypes.c_size_t * 7), ("used", ctypes.c_size_t),
                    ("after", ctypes.c_size_t * 2)]

    def test_handles_free_themselves_with_no_collector(self):
        usage = getattr(ctypes.CDLL(None), "mallinfo2", None) or self.skipTest("needs glibc")
        usage.restype = self.Usage

        def used_after(rounds):
            for _ in range(rounds):
                blues.solve(LOADED, psi=([0, 1], [1, 2]))["u^2"]
                blues.follow(BRATU, "lam", 0.1)[0]
                self.assertRaises(blues.Error, blues.solve, BRATU, lam=1, max_steps=1)
            return usage().used

        gc.disable()
        self.addCleanup(gc.enable)
        before = used_after(50)
        self.assertLess(used_after(200) - before, 200 * 100)


class Threads(unittest.TestCase):
    def test_threads_share_a_model_and_keep_their_own_errors(self):
        model = blues.Model(NAGUMO, a=0.3)

        def work(n):
            with self.assertRaisesRegex(blues.InputError, f"'name{n}'"):
                blues.solve(f"u' = name{n}; u(0) = 0")
            return blues.solve(model, a=n / 100).value("c")

        with ThreadPoolExecutor(4) as pool:
            for n, speed in enumerate(pool.map(work, range(10, 40)), 10):
                self.assertAlmostEqual(speed, 2**0.5 * (0.5 - n / 100), delta=1e-9)

    def once_inside(self, action):
        """Does `action` in another thread, which gets no turn until the library gives it one."""
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        main = threading.get_ident()
        finished = threading.Event()

        def wait():
            while not finished.wait(0.001):
                frame = sys._current_frames()[main]
                if frame.f_locals.get("call") is _library.lib.blues_model_solve:
                    return action()

        thread = threading.Thread(target=wait)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(finished.set)

    def test_another_thread_solves_meanwhile(self):
        results = []
        self.once_inside(lambda: results.append(blues.solve(BRATU, lam=1)))
        for _ in range(100):
            if not results:
                blues.solve(SLOW, T=200)
        self.doCleanups()
        self.assertEqual(len(results), 1)

    def test_ctrl_c_cancels_a_solve(self):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        self.once_inside(lambda: os.kill(os.getpid(), signal.SIGINT))
        with self.assertRaises(KeyboardInterrupt) as raised:
            blues.solve(SLOW, T=2000)
        self.assertEqual(raised.exception.__context__.status, blues.Status.CANCELLED)
        self.assertAlmostEqual(blues.solve(BRATU, lam=1).value("u(1/2)"), 0.1405392144)

    def test_a_signal_does_not_wait_for_a_callable(self):
        def ring(*_):
            raise TimeoutError

        def stuck(x):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGUSR1)
            released.wait()
            return x

        released = threading.Event()
        self.addCleanup(released.set)
        self.addCleanup(signal.signal, signal.SIGUSR1, signal.signal(signal.SIGUSR1, ring))
        self.assertRaises(TimeoutError, blues.solve, LOADED, psi=stuck)


if __name__ == "__main__":
    unittest.main()
