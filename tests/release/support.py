"""What the release tests share. They use Python's standard library alone."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HEADERS = sorted((ROOT / "include/blues").glob("*.h"))
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def tool(variable, default):
    """The command in an environment variable. Without it, Meson reports the test as skipped."""
    command = shlex.split(os.environ.get(variable, default))
    if not shutil.which(command[0]):
        print(f"{command[0]} is not installed", flush=True)
        sys.exit(77)
    return command


def built(program):
    """The command that runs a program of the build, through a cross build's emulator."""
    return [*shlex.split(os.environ.get("MESON_EXE_WRAPPER", "")), program]


def run(*command, env=None, **options):
    """The output of a command that must succeed. `env` adds to the environment."""
    words = [str(word) for word in command]
    added = {name: str(value) for name, value in (env or {}).items()}
    done = subprocess.run(
        words, env={**os.environ, **added}, capture_output=True, encoding="utf-8", **options
    )
    if done.returncode != 0:
        raise AssertionError(f"{shlex.join(words)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def reference(table, **wanted):
    """{z: u} from the rows of a reference table that have the wanted fields."""
    with open(ROOT / "tests/reference" / table, newline="") as file:
        rows = [row for row in csv.DictReader(file) if wanted.items() <= row.items()]
    assert rows, f"{table} has no rows with {wanted}"
    return {float(row["z"]): float(row["u"]) for row in rows}


def code_blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


def check_readme_output(test, output):
    """The README's programs print what it says they do, and that is right."""
    test.assertEqual(output, code_blocks("README.md", "text")[0])
    approximation, solution = map(float, re.findall(r"\d\.\d+", output))
    k, width = 1, 0.25
    front = reference("fronts.csv", equation="fisher", k="1", width="0.25", closure="upstream")
    test.assertAlmostEqual(approximation, 1 - width / (2 * (width + k)), delta=1e-9)
    test.assertAlmostEqual(solution, front[0], delta=1e-9)
