"""Declares constants, structs and functions in Fortran exactly as C has them."""

from headers import Function, Interface, Unbindable, Variable

SCALARS = {
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "size_t": "integer(c_size_t)",
    "char": "character(kind=c_char)",
    "callback": "type(c_funptr)",
}


def indent(lines: list[str]) -> list[str]:
    return ["    " + line if line else "" for line in lines]


def struct_name(name: str) -> str:
    return name.replace("blues_", "c_", 1)


def scalar(known: Interface, v: Variable) -> str:
    """The Fortran type of the base type of `v`."""
    if v.base in known.structs:
        return f"type({struct_name(v.base)})"
    base = "int" if v.base in known.enums else "callback" if v.base in known.callbacks else v.base
    if base not in SCALARS:
        raise Unbindable(f"'{v}' has a type that Fortran cannot bind")
    return SCALARS[base]


def is_count(function: Function, v: Variable) -> bool:
    """Whether `v` is the length of the arrays that follow it."""
    rest = function.parameters[function.parameters.index(v) + 1:]
    precedes_array = bool(rest) and rest[0].stars == 1
    return str(v) in ("size_t n", "size_t count") and precedes_array


def is_array(function: Function, v: Variable) -> bool:
    """Whether a pointer to a number or a character points to several."""
    before = function.parameters[: function.parameters.index(v)]
    is_filled = function.name.endswith("_series") or any(is_count(function, p) for p in before)
    return v.const or v.base == "char" or (v.base == "double" and is_filled)


def dummy(known: Interface, function: Function, v: Variable) -> str:
    if v.stars == 2:
        return f"type(c_ptr), intent(out) :: {v.name}"
    if v.base in known.handles or v.base == "void":
        return f"type(c_ptr), value :: {v.name}"
    if v.stars == 0:
        return f"{scalar(known, v)}, value :: {v.name}"
    shape = "(*)" if v.base not in known.structs and is_array(function, v) else ""
    return f"{scalar(known, v)}, intent({'in' if v.const else 'out'}) :: {v.name}{shape}"


def binding(known: Interface, function: Function) -> list[str]:
    result = function.result
    if result.stars > 0:
        kind, prefix = "function", "pure type(c_ptr) "
    elif result.base == "void":
        kind, prefix = "subroutine", ""
    else:
        kind, prefix = "function", scalar(known, result) + " "
    names = ", ".join(v.name for v in function.parameters)
    return [
        f"{prefix}{kind} {function.binding}({names}) bind(c, name='{function.name}')",
        *indent(["import", *(dummy(known, function, v) for v in function.parameters)]),
        f"end {kind}",
    ]


def struct(known: Interface, name: str) -> list[str]:
    def member(v: Variable) -> str:
        kind = "type(c_ptr)" if v.stars > 0 else scalar(known, v)
        nothing = {"type(c_ptr)": "c_null_ptr", "type(c_funptr)": "c_null_funptr"}
        return f"{kind} :: {v.name} = {nothing.get(kind, '0')}"

    members = [member(v) for v in known.structs[name]]
    return [f"type, bind(c) :: {struct_name(name)}", *indent(members), "end type"]


def enum(values: dict[str, int]) -> list[str]:
    # Not enumerators, whose kind would differ from the arguments' under -fdefault-integer-8.
    return [f"integer, parameter :: {name} = {value}" for name, value in values.items()]
