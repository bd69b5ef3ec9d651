"""Compares a library's ABI with the baseline, or rewrites that. Usage: abi.py LIBRARY [refresh]"""

import subprocess
import sys
import tempfile
import xml.etree.ElementTree as xml

from support import ROOT, run

BASELINE = ROOT / "tests/release/libblues.abi"
ABIDW = """abidw --exported-interfaces-only --drop-undefined-syms --type-id-style hash
    --no-architecture --no-comp-dir-path --no-corpus-path --no-elf-needed --no-show-locs""".split()


def make_opaque(struct):
    """Keeps a handle's name, so that arguments cannot be swapped unseen, but not its members."""
    kept = {key: struct.get(key) for key in ("name", "is-struct", "visibility", "id")}
    struct.clear()
    struct.attrib.update(kept, **{"is-declaration-only": "yes"})


def public_abi(library):
    """The exported functions and the types they reach, as one unit with no paths.

    abidw's own filter tells headers apart by file name, and private ones share the public names.
    """
    corpus = xml.fromstring(run(*ABIDW, library))
    units = corpus.findall("abi-instr")
    entries = [entry for unit in units for entry in unit]
    functions = {e.get("name"): e for e in entries if e.get("elf-symbol-id")}
    # Without debug information abidiff compares names alone, and passes any change of type.
    blind = {symbol.get("name") for symbol in corpus.iter("elf-symbol")} - set(functions)
    if blind or not functions:
        sys.exit(f"{library} lacks debug information for {len(blind)} symbols; build it with -g")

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
    xml.indent(corpus)
    # libabigail reads only the quotes that it writes.
    return xml.tostring(corpus, encoding="unicode").replace('"', "'") + "\n"


def main(library, action="check"):
    if action == "refresh":
        BASELINE.write_text(public_abi(library))
        print(f"Wrote {BASELINE.relative_to(ROOT)}")
    elif action == "check":
        with tempfile.NamedTemporaryFile("w", suffix=".abi") as current:
            current.write(public_abi(library))
            current.flush()
            if subprocess.call(["abidiff", "--harmless", BASELINE, current.name]) != 0:
                sys.exit("The ABI has changed. If it has only grown, run ./dev abi refresh")
        print("The ABI matches its baseline")
    else:
        sys.exit(f"There is no action '{action}'; give 'refresh' or nothing")


if __name__ == "__main__":
    main(*sys.argv[1:])
