"""Reads the declarations of the public headers."""

import re
from dataclasses import dataclass, field
from pathlib import Path


class Unbindable(Exception):
    """A declaration that no rule covers."""


@dataclass(frozen=True)
class Variable:
    """A parameter or a member. `base` is its type without const and stars."""

    name: str
    base: str
    stars: int = 0
    const: bool = False

    def __str__(self) -> str:
        return f"{'const ' * self.const}{self.base} {'*' * self.stars}{self.name}"


@dataclass(frozen=True)
class Function:
    name: str
    result: Variable
    parameters: list[Variable]

    @property
    def binding(self) -> str:
        return self.name.replace("blues_", "c_", 1)


@dataclass
class Interface:
    """What some headers declare. Every function pointer has the base type `callback`."""

    functions: dict[str, Function] = field(default_factory=dict)
    enums: dict[str, dict[str, int]] = field(default_factory=dict)
    structs: dict[str, list[Variable]] = field(default_factory=dict)
    handles: list[str] = field(default_factory=list)
    callbacks: list[str] = field(default_factory=list)


def included(header: Path) -> list[Path]:
    """The header and all that it includes from its folder, each after what it needs."""
    names = re.findall(r"#include <blues/(\w+\.h)>", header.read_text(encoding="utf-8"))
    found = [path for name in names for path in included(header.with_name(name))]
    return list(dict.fromkeys([*found, header]))


def variable(text: str) -> Variable:
    if pointer := re.search(r"\(\*(\w+)\)", text):
        return Variable(pointer[1], "callback")
    parts = re.fullmatch(r"(const )?(\w+) (\**)(\w+)", " ".join(text.split()))
    if not parts:
        raise Unbindable(f"cannot read '{text.strip()}'")
    return Variable(parts[4], parts[2], len(parts[3]), bool(parts[1]))


def constants(body: str) -> dict[str, int]:
    values: dict[str, int] = {}
    following = 0
    for name, value in re.findall(r"(\w+)(?:\s*=\s*([^,]+))?", body):
        values[name] = int(value, 0) if value else following
        following = values[name] + 1
    return values


def read(headers: list[Path]) -> Interface:
    text = "".join(header.read_text(encoding="utf-8") for header in headers)
    text = re.sub(r"/\*.*?\*/|^#.*?$", "", text, flags=re.S | re.M)
    found = Interface(
        handles=re.findall(r"typedef struct \w+ (\w+);", text),
        callbacks=re.findall(r"typedef \w+ \(\*(\w+)\)", text),
    )
    for body, name in re.findall(r"typedef enum [\w ]*\{(.*?)\} (\w+);", text, re.S):
        found.enums[name] = constants(body)
    for body, name in re.findall(r"typedef struct \w+ \{(.*?)\} (\w+);", text, re.S):
        found.structs[name] = [variable(member) for member in body.split(";")[:-1]]
    for head, body in re.findall(r"BLUES_API ([^(]*)\((.*?)\);", text, re.S):
        result = variable(head)
        parameters = [] if body == "void" else [variable(part) for part in body.split(",")]
        found.functions[result.name] = Function(result.name, result, parameters)
    return found
