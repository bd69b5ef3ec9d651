"""Checks that a library only adds to the ABI of each release. Usage: abi.py LIBRARY [freeze]"""

import subprocess
import sys
import tempfile
import xml.etree.ElementTree as xml
from pathlib import Path

import baselines
from support import run

# It serves companion libraries of the same build, and promises nothing.
PRIVATE_NODE = "BLUES_PRIVATE"
ABIDW = """abidw --exported-interfaces-only --drop-undefined-syms --type-id-style hash
    --no-architecture --no-comp-dir-path --no-corpus-path --no-elf-needed --no-show-locs""".split()


def make_opaque(struct):
    """Keeps a handle's name, so that arguments cannot be swapped unseen, but not its members."""
    kept = {key: struct.get(key) for key in ("name", "is-struct", "visibility", "id")}
    struct.clear()
    struct.attrib.update(kept, **{"is-declaration-only": "yes"})


def as_text(corpus):
    xml.indent(corpus)
    # libabigail reads only the quotes that it writes.
    return xml.tostring(corpus, encoding="unicode").replace('"', "'") + "\n"


def drop(corpus, unwanted):
    """Removes the symbols that are `unwanted`, with their declarations."""
    names = {symbol.get("name") for symbol in corpus.iter("elf-symbol") if unwanted(symbol)}
    for group in corpus:
        for entry in list(group):
            if entry.tag in ("elf-symbol", "function-decl", "var-decl"):
                if entry.get("name") in names:
                    group.remove(entry)
    for group in [group for group in corpus if len(group) == 0]:
        corpus.remove(group)


def public_abi(library):
    """The exported functions and the types they reach, as one unit with no paths.

    abidw's own filter tells headers apart by file name, and private ones share the public names.
    """
    corpus = xml.fromstring(run(*ABIDW, library))
    drop(corpus, lambda symbol: symbol.get("version") == PRIVATE_NODE)
    units = corpus.findall("abi-instr")
    entries = [entry for unit in units for entry in unit]
    functions = {e.get("name"): e for e in entries if e.get("elf-symbol-id")}
    # Without debug information abidiff compares names alone, and passes any change of type.
    blind = {symbol.get("name") for symbol in corpus.iter("elf-symbol")} - set(functions)
    # -g1 describes each function, but none of its parameters.
    has_types = any(function.find("parameter") is not None for function in functions.values())
    if blind or not has_types:
        lacking = ", ".join(sorted(blind)[:3]) or "any type"
        sys.exit(f"{library} lacks debug information, as for {lacking}; build it with -g")

    types = {entry.get("id"): entry for entry in entries}
    reached, pending = {}, list(functions.values())
    while pending:
        entry = pending.pop()
        if entry.tag == "class-decl" and not entry.get("name").endswith("_vtable"):
            make_opaque(entry)
        for used in {part.get("type-id") for part in entry.iter()} - {None} - set(reached):
            reached[used] = types[used]
            pending.append(types[used])

    for unit in units:
        corpus.remove(unit)
    merged = xml.SubElement(corpus, "abi-instr", {**units[0].attrib, "path": "blues.h"})
    merged.extend(group[key] for group in (reached, functions) for key in sorted(group))
    return as_text(corpus)


def remove_additions(corpus, old, release):
    """Takes out what a later release may add, so that the rest must match exactly.

    abidiff's own filters cannot tell an addition from every change that breaks a program.
    """
    released = {symbol.get("name") for symbol in old.iter("elf-symbol")}

    def is_addition(symbol):
        node = baselines.as_numbers(symbol.get("version", ""))
        return symbol.get("name") not in released and node > baselines.as_numbers(release)

    drop(corpus, is_addition)
    constants = {constant.get("name") for constant in old.iter("enumerator")}
    for enum in corpus.iter("enum-decl"):
        for constant in enum.findall("enumerator"):
            if constant.get("name") not in constants:
                enum.remove(constant)
    sizes = {struct.get("name"): struct.get("size-in-bits") for struct in old.iter("class-decl")}
    for vtable in corpus.iter("class-decl"):
        size = sizes.get(vtable.get("name"))
        if size and int(vtable.get("size-in-bits", 0)) > int(size):
            vtable.set("size-in-bits", size)
            for member in vtable.findall("data-member"):
                if int(member.get("layout-offset-in-bits")) >= int(size):
                    vtable.remove(member)


def breaks(abi, baseline):
    """abidiff's report on whatever in `abi` is more than an addition to `baseline`, or ""."""
    corpus = xml.fromstring(abi)
    remove_additions(corpus, xml.parse(baseline).getroot(), baseline.stem)
    with tempfile.NamedTemporaryFile("w", suffix=".abi") as current:
        current.write(as_text(corpus))
        current.flush()
        command = ["abidiff", "--no-default-suppression", "--harmless", baseline, current.name]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
    return f"{done.stdout}{done.stderr}abidiff gave {done.returncode}" if done.returncode else ""


def check(abi):
    for release in baselines.releases():
        report = breaks(abi, baselines.FOLDER / f"{release}.abi")
        if report:
            sys.exit(
                f"{report}\nThis breaks release {release}. Undo the change; a new function goes in "
                "a later node of lib/blues.map, and a new member at the end of its vtable"
            )
        print(f"The ABI only adds to that of release {release}")


def main(library, action="check"):
    if action not in ("check", "freeze"):
        sys.exit(f"There is no action '{action}'; give 'freeze' or nothing")
    edits = "\n".join(baselines.faults())
    if edits:
        sys.exit(edits)
    abi = public_abi(library)
    check(abi)
    if action == "freeze":
        major, minor, _ = baselines.as_numbers(Path(library).resolve().name)
        baselines.freeze(f"{major}.{minor}", abi)
        print(f"Froze release {major}.{minor}; commit {baselines.FOLDER}")


if __name__ == "__main__":
    main(*sys.argv[1:])
