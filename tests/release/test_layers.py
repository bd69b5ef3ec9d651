"""A folder of lib/ uses only those that lib/meson.build lists before it. Nothing is circular."""

import graphlib
import re
import sys
from pathlib import PurePath

from support import ROOT

LIB = ROOT / "lib"
LISTED = re.search(r"foreach folder : \[(.*?)\]", (LIB / "meson.build").read_text("utf-8"), re.S)
LAYERS = [PurePath(name) for name in re.findall(r"'(.*?)'", LISTED[1])] + [PurePath("formula")]
CODE = {
    path.relative_to(LIB): re.sub(r"//.*", "", path.read_text("utf-8"))
    for path in sorted(LIB.rglob("*.[ch]"))
}


def includes(file):
    return [PurePath(name) for name in re.findall(r'#include "(.*?)"', CODE[file])]


def layer(file):
    """A folder that is not listed counts with the one around it."""
    return next(LAYERS.index(folder) for folder in file.parents if folder in LAYERS)


def upward_includes():
    for file in CODE:
        for header in includes(file):
            if layer(header) > layer(file):
                yield f"{file} includes {header}, whose folder comes later in lib/meson.build"


def folder_uses():
    uses = {file.parent: set() for file in CODE}
    for file in CODE:
        uses[file.parent] |= {header.parent for header in includes(file)}
    return uses


def file_calls():
    definition = r"^(?!static|typedef)\w[^;{(]*?\b((?:bl|blues)_\w+)\([^;{]*\{"
    sources = {file: text for file, text in CODE.items() if file.suffix == ".c"}
    homes = {name: file for file in sources for name in re.findall(definition, CODE[file], re.M)}
    words = {
        file: set(re.findall(r"\w+", re.sub(r'"(?:\\.|[^"\\\n])*"', "", text)))
        for file, text in sources.items()
    }
    return {file: {homes[word] for word in words[file] & homes.keys()} for file in sources}


def circles(kind, uses):
    try:
        graphlib.TopologicalSorter({user: used - {user} for user, used in uses.items()}).prepare()
    except graphlib.CycleError as error:
        yield f"{kind} in a circle: " + " -> ".join(map(str, reversed(error.args[1])))


faults = [
    *upward_includes(),
    *circles("folders include each other", folder_uses()),
    *circles("headers include each other", {file: set(includes(file)) for file in CODE}),
    *circles("files call each other", file_calls()),
]
sys.exit("\n".join(faults) or 0)
