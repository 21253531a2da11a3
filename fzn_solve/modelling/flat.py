"""A model as FlatZinc has it: variables, and predicates on them."""

import re
from collections.abc import Iterable, Iterator
from math import inf
from typing import Any, NamedTuple

from fzn_solve.modelling.arrays import Array, flattened
from fzn_solve.modelling.expressions import Boolean, ModelError, Number, Variable

LARGEST = 2**61  # of an integer that the solver searches
Atom = Variable | Number


class Row(NamedTuple):
    """A constraint, with the call that added it. A definition can hold whatever else does."""

    text: str
    file: str
    line: int
    name: str | None
    is_definition: bool = False


def bounds(x: Atom) -> tuple[Number, Number]:
    return (x.low, x.high) if isinstance(x, Variable) else (x, x)


def kind_of(x: Atom) -> str:
    return x.kind if isinstance(x, Variable) else type(x).__name__


def text_of(thing: Any) -> str:
    """A tuple is some arguments, and `...` a result that has no name yet."""
    if isinstance(thing, Variable):
        return f"v_{thing.number}"
    if isinstance(thing, list | tuple):
        words = ",".join([str(x) if type(x) is int else text_of(x) for x in thing])
        return f"[{words}]" if isinstance(thing, list) else words
    if isinstance(thing, set):
        return f"{{{text_of(tuple(sorted(thing)))}}}"
    if isinstance(thing, range):
        return f"{thing.start}..{thing.stop - 1}"
    return "@" if thing is ... else str(thing).lower()


class Flat:
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.shown: set[Variable] = set()  # the user's own
        self.rows: list[Row] = []
        self.place: tuple[str, int, str | None] = "", 0, None  # of the next
        self.known: dict[str, Any] = {}  # the result of each function that has been defined

    def new(self, kind: str, low: Number, high: Number) -> Any:
        x = (Boolean if kind == "bool" else Variable)(self, len(self.variables), kind, low, high)
        self.variables.append(x)
        return x

    def own(self, xs: Iterable[Variable]) -> None:
        if strangers := [x for x in xs if x.owner is not self]:
            raise ModelError(f"{strangers[0]!r} is a variable of another model")

    def post(self, predicate: str, *arguments: Any) -> None:
        self.rows.append(Row(f"constraint {predicate}({text_of(arguments)});", *self.place))

    def define(self, kind: str, predicate: str, *arguments: Any, ends: Any = (-inf, inf)) -> Any:
        """The result of a total function, which `...` stands for among its arguments."""
        if (call := f"{predicate}({text_of(arguments)})") not in self.known:
            self.known[call] = x = self.new(kind, *((0, 1) if kind == "bool" else ends))
            text = f"constraint {call} :: defines_var(@);".replace("@", text_of(x))
            self.rows.append(Row(text, *self.place, True))
        return self.known[call]

    def typed(self, kind: str, x: Atom) -> Any:
        """The same value as an `int` or a `float`."""
        if (own := kind_of(x)) == "float" != kind or (type(x) is int and abs(x) > LARGEST):
            raise ModelError(f"found {x!r}; expected an integer, within 2^61 of zero")
        if not isinstance(x, Variable):
            return float(x) if kind == "float" else int(x)
        x = self.define("int", "bool2int", x, ..., ends=(0, 1)) if own == "bool" else x
        return x if kind_of(x) == kind else self.define("float", "int2float", x, ...)

    def declarations(self, named: dict[str, Variable | Array]) -> Iterator[str]:
        """A shown variable is printed under its name, or if it has none as `v_` and a number."""
        nameless, halves = self.shown.difference(flattened(named.values())), []
        for x in self.variables:
            room = inf if x.kind == "float" else LARGEST + 1
            ends = [(x.low, x)] * (abs(x.low) < room) + [(x, x.high)] * (abs(x.high) < room)
            kind = f"{x.low}..{x.high}" if len(ends) == 2 and x.kind != "bool" else x.kind
            halves += [f"constraint {kind}_le({text_of(ends[0])});"] if len(ends) == 1 else []
            yield f"var {kind}: v_{x.number}{' :: output_var' * (x in nameless)};"
        for name, thing in named.items():
            # The last sign sets it apart from FlatZinc's own words, and from our names.
            name = re.sub("^(?![a-zA-Z])", "n", re.sub(r"(?a)\W", lambda c: f"_{ord(c[0])}", name))
            kind, xs = f"var {kind_of([*flattened(thing), 0][0])}: {name}_", flattened(thing)
            if isinstance(thing, Array):
                shape = text_of([range(1, length + 1) for length in thing.shape])
                yield f"array [1..{len(xs)}] of {kind} :: output_array({shape}) = {text_of(xs)};"
            else:
                yield f"{kind} :: output_var = {text_of(thing)};"
        yield from halves
