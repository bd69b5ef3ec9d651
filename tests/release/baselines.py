"""The frozen record of each release. Run alone, this checks that none has been edited.

VERSION.abi describes the library, and VERSION.tar.gz holds the headers, the Fortran module, and the
examples with their tests. They are files, so that a copy without history can be checked too.
"""

import gzip
import hashlib
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "tests/release/baselines"
ARCHIVED = ["include", "examples", "tests/reference"] + [
    f"tests/release/{name}.py" for name in ("support", "test_examples")
]


def as_numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", version))


def releases(folder: Path = FOLDER) -> list[str]:
    return sorted((path.stem for path in folder.glob("*.abi")), key=as_numbers)


def git(folder: Path, *arguments: str) -> bytes:
    return subprocess.check_output(["git", "-C", str(folder), *arguments])


def has_history(root: Path) -> bool:
    """False in a release archive, and where git will not read a checkout, as another user's."""
    if not shutil.which("git") or not (root / ".git").exists():
        return False
    return subprocess.run(["git", "-C", root, "log", "-1"], capture_output=True).returncode == 0


def checksum(path: Path) -> str:
    return f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}"


def rewritten_in_history(folder: Path) -> list[str]:
    """Finds an edit even if its checksum was edited too, where there is a history to ask."""
    if not has_history(folder.parents[2]):
        return []
    changes = ["--no-renames", "--diff-filter=MD", "--name-only", "--relative"]
    files = ["--", "*.abi", "*.tar.gz"]
    committed = git(folder, "log", "--format=", *changes, *files)
    return (committed + git(folder, "diff", *changes, "HEAD", *files)).decode().split()


def faults(folder: Path = FOLDER) -> Iterator[str]:
    recorded = set((folder / "SHA256SUMS").read_text().splitlines())
    found = {checksum(path) for path in folder.iterdir() if path.name != "SHA256SUMS"}
    names = {line.split()[1] for line in recorded ^ found} | set(rewritten_in_history(folder))
    for name in sorted(names):
        yield f"{folder / name} is not as it was released; restore it, as a baseline never changes"
    if "1.0" not in releases(folder):
        yield f"{folder} has lost release 1.0"


def freeze(version: str, abi: str, folder: Path = FOLDER) -> None:
    """Records the last commit as a new release."""
    if any(as_numbers(version) <= as_numbers(old) for old in releases(folder)):
        sys.exit(f"{version} is not a new release; raise the version in meson.build")
    root = folder.parents[2]
    if not has_history(root) or git(root, "status", "--porcelain", "--untracked-files=no"):
        sys.exit("A release is a commit; commit your changes, in a git checkout, first")
    archive = gzip.compress(git(root, "archive", "HEAD", *ARCHIVED), mtime=0)
    for suffix, content in (".abi", abi.encode()), (".tar.gz", archive):
        path = folder / (version + suffix)
        with open(path, "xb") as file:
            file.write(content)
        with open(folder / "SHA256SUMS", "a") as sums:
            print(checksum(path), file=sums)


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
