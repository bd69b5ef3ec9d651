"""Writes the Fortran modules beside the headers; with --check, fails if one is out of date.

blues.f90 binds all that blues.h includes. Any other header NAME.h is a companion library's, and
gets the module blues_NAME in NAME.f90. A template beside this file, NAME.f90.in or else
companion.f90.in, gives the rest of each module: a line such as @bindings@ is filled in, and a
procedure or handle that it defines is not generated.
"""

import argparse
import re
import sys
from collections.abc import Iterable
from pathlib import Path

import bindings
import headers
import wrappers
from headers import Function, Interface, Unbindable

HERE = Path(__file__).resolve().parent
WIDTH = 100


def fold(line: str) -> str:
    """Continues a long statement after a comma or a bracket."""
    margin = " " * (len(line) - len(line.lstrip()) + 4)
    done = []
    while len(line) > WIDTH:
        spaces = re.finditer(r"(?<=[,)])(?<!\(c,) ", line[: WIDTH - 1])
        cut = [space.start() for space in spaces][-1]
        done.append(line[:cut] + " &")
        line = margin + line[cut + 1:]
    return "\n".join([*done, line])


def paragraphs(blocks: Iterable[list[str]]) -> list[str]:
    return [line for block in blocks for line in ["", *block]][1:]


def wrap(known: Interface, function: Function) -> list[str]:
    try:
        return wrappers.wrap(known, function)
    except Unbindable as error:
        advice = "add a rule to wrappers.py, or write the procedure in the module's template"
        raise Unbindable(f"{function.name}: {error}; {advice}") from error


def sections(known: Interface, own: Interface, template: str) -> dict[str, list[str]]:
    by_hand = re.findall(r"(?:function|subroutine|type, public ::) (blues_\w+)", template)
    generated = [f for f in own.functions.values() if f.name not in by_hand]
    exports: list[Iterable[str]] = [*own.enums.values(), own.functions]
    return {
        "constants": paragraphs(map(bindings.enum, own.enums.values())),
        "structs": paragraphs(bindings.struct(known, name) for name in own.structs),
        "bindings": paragraphs(bindings.binding(known, f) for f in own.functions.values()),
        "exports": ["public :: " + ", ".join(names) for names in exports],
        "handles": paragraphs(
            [f"type, public :: {name}", "    type(c_ptr) :: handle = c_null_ptr", "end type"]
            for name in own.handles
            if name not in by_hand
        ),
        "generics": paragraphs(
            [f"interface {f.name}", "    module procedure " + ", ".join(names), "end interface"]
            for f in generated
            if (names := wrappers.specific_names(f))
        ),
        "procedures": paragraphs(wrap(known, f) for f in generated),
    }


def module(header: Path, bound_elsewhere: list[Path]) -> str:
    path = HERE / f"{header.stem}.f90.in"
    path = path if path.exists() else HERE / "companion.f90.in"
    template = path.read_text(encoding="utf-8").replace("@name@", header.stem)
    needed = headers.included(header)
    own = headers.read([path for path in needed if path not in bound_elsewhere])
    parts = sections(headers.read([*bound_elsewhere, *needed]), own, template)

    def fill(mark: re.Match[str]) -> str:
        return "".join(fold(mark[1] + line) + "\n" if line else "\n" for line in parts[mark[2]])

    notice = f"! Generated from the headers and tools/fortran/{path.name} by `./dev fortran`.\n!\n"
    return notice + re.sub(r"\n{3,}", "\n\n", re.sub(r"(?m)^( *)@(\w+)@\n", fill, template))


def modules(folder: Path) -> dict[Path, str]:
    core = headers.included(folder / "blues.h")
    found = {folder / "blues.f90": module(folder / "blues.h", [])}
    for header in sorted(set(folder.glob("*.h")) - set(core)):
        found[header.with_suffix(".f90")] = module(header, core)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("folder", nargs="?", type=Path, default=HERE.parents[1] / "include/blues")
    arguments = parser.parse_args()
    try:
        texts = modules(arguments.folder)
    except Unbindable as error:
        sys.exit(str(error))
    for path, text in texts.items():
        if path.exists() and path.read_text(encoding="utf-8") == text:
            continue
        if arguments.check:
            sys.exit(f"{path} is out of date; run ./dev fortran")
        path.write_text(text, encoding="utf-8")
        print(f"Wrote {path}")


if __name__ == "__main__":
    main()
