"""Writes the procedures that a Fortran program calls: see "How it differs" in docs/fortran.md."""

from dataclasses import dataclass, field

from bindings import indent, is_array, is_count, scalar
from headers import Function, Interface, Unbindable, Variable

# What may be NULL, besides the sources and solvers of other handles' functions, and `names`.
OPTIONAL = {
    "blues_function_distance": ["g"],
    "blues_solver_set_guess": ["guess"],
    "blues_solver_get_history": ["change", "residual", "drift"],
}
# Indices that have no *_count function to give their range.
UNCOUNTED = ["crossing"]
IF_OK = "if (status == BLUES_OK) "


@dataclass
class Wrapper:
    """A procedure that returns a status, built up one C parameter at a time."""

    known: Interface
    function: Function
    dummies: dict[str, str] = field(default_factory=dict)
    variables: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)
    actuals: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    # A first call measures the text, and a second writes it.
    is_called_twice: bool = False

    def take(self, name: str, kind: str, intent: str, shape: str = "") -> None:
        optional = ", optional" if self.is_optional(name) else ""
        self.dummies[name] = f"{kind}, intent({intent}){optional} :: {name}{shape}"

    def is_optional(self, name: str) -> bool:
        bases = {v.name: v.base for v in self.function.parameters if v.stars == 1}
        if bases.get(name) in ("blues_source_t", "blues_solver_t"):
            return not self.function.name.startswith(bases[name].removesuffix("t"))
        is_parameter = name in ("names", "values") and bases.keys() >= {"names", "values"}
        return is_parameter or name in OPTIONAL.get(self.function.name, [])

    def check(self, test: str, arguments: str) -> None:
        self.checks.append(f"{test}('{self.function.name}', {arguments})")

    def through_local(self, v: Variable, kind: str) -> str:
        self.variables.append(f"{kind} :: c_{v.name}")
        self.actuals.append("c_" + v.name)
        return "c_" + v.name

    def add(self, rest: list[Variable]) -> int:
        """Handles the first of `rest` and any that go with it, and returns how many."""
        v = rest[0]
        if [p.name for p in rest[:2]] == ["names", "values"]:
            self.add_parameters()
            return 2
        if [str(p) for p in rest[:3]] == ["size_t size", "char *buffer", "size_t *length"]:
            self.add_text()
            return 3
        if v.base in self.known.handles:
            self.add_handle(v)
        elif is_count(self.function, v):
            self.actuals.append(f"size({rest[1].name}, kind=c_size_t)")
        elif v.stars == 0:
            self.add_value(v)
        elif v.base == "char" and v.const and v.stars == 1:
            self.take(v.name, "character(*)", "in")
            self.actuals.append(f"trim({v.name})//c_null_char")
        elif v.stars == 1 and is_array(self.function, v):
            self.add_array(v)
        else:
            self.add_output(v)
        return 1

    def add_parameters(self) -> None:
        self.take("names", "character(*)", "in")
        self.take("values", "real(c_double)", "in", "(:)")
        self.variables.append("character(:), allocatable :: c_names")
        self.variables.append("real(c_double), allocatable :: c_values(:)")
        self.check("take_parameters", "names, values, c_names, c_values")
        self.actuals += ["c_names", "c_values"]

    def add_text(self) -> None:
        name = "buffer" if "text" in self.dummies else "text"
        self.take(name, "character(:), allocatable", "out")
        self.variables += ["character(:), allocatable :: c_buffer", "integer(c_size_t) :: c_length"]
        self.before += [f"{name} = ''", "c_buffer = c_null_char"]
        self.actuals += ["len(c_buffer, c_size_t)", "c_buffer", "c_length"]
        self.after.append(f"{IF_OK}{name} = c_buffer(:c_length)")
        self.is_called_twice = True

    def add_handle(self, v: Variable) -> None:
        self.take(v.name, f"type({v.base})", "in" if v.const else "inout")
        if self.is_optional(v.name):
            local = self.through_local(v, "type(c_ptr)")
            self.before.append(f"{local} = c_null_ptr")
            self.before.append(f"if (present({v.name})) {local} = {v.name}%handle")
            return
        self.actuals.append(v.name + "%handle")
        if v.stars == 2 and self.checks:
            self.after.append(f"if (status /= BLUES_OK) {v.name}%handle = c_null_ptr")

    def add_value(self, v: Variable) -> None:
        if v.base == "size_t":
            self.add_size(v)
        elif v.base == "double":
            self.take(v.name, "real(c_double)", "in")
            self.actuals.append(v.name)
        elif v.name == "enabled":
            self.take(v.name, "logical", "in")
            self.actuals.append(f"merge(1_c_int, 0_c_int, {v.name})")
        elif scalar(self.known, v) == "integer(c_int)":
            self.take(v.name, "integer", "in")
            self.actuals.append(f"to_c_int({v.name})")
        else:
            raise Unbindable(f"there is no rule for '{v}'")

    def add_size(self, v: Variable) -> None:
        owner = self.function.parameters[0].base.removesuffix("_t")
        counter = f"{owner}_{v.name}_count"
        if "_max_" in self.function.name:
            self.check("require_limit", v.name)
            self.actuals.append(f"int({v.name}, c_size_t)")
        elif counter in self.known.functions:
            self.variables.append(f"integer :: {v.name}_count")
            self.checks.append(f"{counter}({', '.join(self.dummies)}, {v.name}_count)")
            self.check("require_index", f"'{v.name}', {v.name}, {v.name}_count")
            self.actuals.append(f"from_zero({v.name})")
        elif v.name in UNCOUNTED:
            self.check("require_index", f"'{v.name}', {v.name}")
            self.actuals.append(f"from_zero({v.name})")
        else:
            raise Unbindable(f"if '{v}' is an index, declare {counter} or list it in UNCOUNTED")
        self.take(v.name, "integer", "in")

    def add_array(self, v: Variable) -> None:
        parameters = self.function.parameters
        firsts = [b for a, b in zip(parameters, parameters[1:]) if is_count(self.function, a)]
        if v.base != "double" or len(firsts) != 1:
            raise Unbindable(f"the size of '{v}' is unknown")
        self.take(v.name, "real(c_double)", "in" if v.const else "out", "(:)")
        self.actuals.append(v.name)
        if v != firsts[0]:
            first = firsts[0].name
            self.check("require_size", f"'{v.name}', size({v.name}), size({first}), 'each {first}'")

    def add_output(self, v: Variable) -> None:
        if v.stars != 1 or v.base in self.known.structs:
            raise Unbindable(f"there is no rule for '{v}'")
        is_real = v.base == "double"
        self.take(v.name, "real(c_double)" if is_real else "integer", "out")
        if is_real and not self.is_optional(v.name):
            self.actuals.append(v.name)
            return
        local = self.through_local(v, scalar(self.known, v))
        wanted = f" .and. present({v.name})" if self.is_optional(v.name) else ""
        value = local if is_real else f"int({local})"
        self.after.append(f"if (status == BLUES_OK{wanted}) {v.name} = {value}")

    def lines(self, name: str) -> list[str]:
        call = f"{self.function.binding}({', '.join(self.actuals)})"
        again = ["make_room(c_length, c_buffer)", call] if self.is_called_twice else []
        first, *others = [f"status = {step}" for step in [*self.checks, call, *again]]
        body = [*self.before, first, *(IF_OK + step for step in others), *self.after]
        return procedure(name, self.dummies, self.variables + body)


def procedure(name: str, dummies: dict[str, str], body: list[str]) -> list[str]:
    # Recursive, since a callback may call the library again.
    head = f"recursive integer function {name}({', '.join(dummies)}) result(status)"
    return [head, *indent([*dummies.values(), *body]), "end function"]


def specific_names(function: Function) -> list[str]:
    """An evaluation is generic: it takes an array of points, or one point."""
    stem = function.name.removeprefix("blues_")
    return [stem + "_array", stem + "_point"] if stem.endswith("_eval") else []


def at_one_point(array: Wrapper) -> list[str]:
    array_name, name = specific_names(array.function)
    *inputs, out = array.dummies
    actuals = [f"[{v}]" if array.dummies[v].endswith("(:)") else v for v in inputs]
    body = [
        "real(c_double) :: c_out(1)",
        f"status = {array_name}({', '.join(actuals)}, c_out)",
        f"{IF_OK}{out} = c_out(1)",
    ]
    return procedure(name, {v: line.removesuffix("(:)") for v, line in array.dummies.items()}, body)


def free(function: Function) -> list[str]:
    (v,) = function.parameters
    body = [
        f"type({v.base}), intent(inout) :: {v.name}",
        f"call {function.binding}({v.name}%handle)",
        f"{v.name}%handle = c_null_ptr",
    ]
    head = f"impure elemental subroutine {function.name}({v.name})"
    return [head, *indent(body), "end subroutine"]


def static_text(wrapper: Wrapper) -> list[str]:
    call = f"{wrapper.function.binding}({', '.join(wrapper.actuals)})"
    body = [f"character(length_of({call})) :: text", f"text = from_c({call})"]
    head = f"function {wrapper.function.name}({', '.join(wrapper.dummies)}) result(text)"
    return [head, *indent([*wrapper.dummies.values(), *body]), "end function"]


def wrap(known: Interface, function: Function) -> list[str]:
    if function.name.endswith("_free"):
        return free(function)
    wrapper = Wrapper(known, function)
    done = 0
    while done < len(function.parameters):
        done += wrapper.add(function.parameters[done:])
    if function.result.base == "char" and not (wrapper.checks or wrapper.variables):
        return static_text(wrapper)
    if function.result.base != "blues_status_t":
        raise Unbindable("it does not return a status")
    if names := specific_names(function):
        return [*wrapper.lines(names[0]), "", *at_one_point(wrapper)]
    return wrapper.lines(function.name)
