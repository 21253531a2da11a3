"""Variables, and the expressions that Python's operators make of them."""

import operator
from collections.abc import Callable, Iterable
from functools import singledispatch
from math import isfinite
from typing import Any, NoReturn, TypeAlias

import numpy as np

from fzn_parser.errors import FlatZincError

Number: TypeAlias = int | float
Term: TypeAlias = "Expression | Number"
Operator: TypeAlias = "Callable[[Any, Any], Any]"

NO_TRUTH = (
    "this has no truth value before the model is solved, so `and`, `or`, `not`, `if`, `in`, `max` "
    "and a chain such as `a <= x <= b` cannot use it: write `&`, `|`, `~`, `where`, `is_in`, "
    "`maximum` and `(a <= x) & (x <= b)`"
)
NO_VALUE = "this has no value yet: index with `array(values)[x]`, or read it with `result[x]`"


class ModelError(FlatZincError):
    """It is raised at the line that has the mistake, or else it names that line."""


def as_term(value: object) -> Term:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, Expression | int) or (isinstance(value, float) and isfinite(value)):
        return value
    raise ModelError(f"found {value!r:.60}; expected an expression or a finite number")


def as_truth(value: object) -> "Condition | bool":
    if isinstance(value, Condition | bool | np.bool_):
        return value if isinstance(value, Condition) else bool(value)
    hint = " (beside `&`, `|` or `~`, a comparison needs brackets)" * isinstance(value, Expression)
    raise ModelError(f"found {value!r:.60}; expected a condition{hint}")


def logic(name: str, parts: Iterable[Any]) -> "Condition":
    """`and`, `or`, `xor` or `not`."""
    joined: list[Any] = []
    for part in map(as_truth, parts):
        is_alike = isinstance(part, Test) and part.name == name != "not"
        joined += part.arguments if is_alike else [part]  # type: ignore[union-attr]
    return Test(name, *joined)


@singledispatch
def with_one(other: object, one: "Expression", make: Operator) -> Any:
    """What an operator makes of an expression and something else. Arrays add their own way."""
    return make(one, as_term(other))


def _both_ways(make: Operator) -> tuple[Operator, Operator]:
    def method(way: Operator) -> Operator:
        return lambda a, b: way(a, b) if isinstance(b, (Expression, int)) else with_one(b, a, way)

    return method(make), method(lambda a, b: make(b, a))


class Expression:
    """A number that depends on variables."""

    __slots__ = ()
    __array_ufunc__ = None  # so that NumPy leaves its operators to ours
    __hash__ = object.__hash__

    __add__, __radd__ = _both_ways(lambda a, b: Sum([a, b]))
    __sub__, __rsub__ = _both_ways(lambda a, b: Sum([a, -b]))
    __truediv__, __rtruediv__ = _both_ways(lambda a, b: Call("/", a, b))
    __floordiv__, __rfloordiv__ = _both_ways(lambda a, b: Call("//", a, b))
    __mod__, __rmod__ = _both_ways(lambda a, b: Call("%", a, b))
    __pow__, __rpow__ = _both_ways(lambda a, b: Call("**", a, b))
    __le__, __ge__ = _both_ways(lambda a, b: Test("le", a, b))
    __lt__, __gt__ = _both_ways(lambda a, b: Test("lt", a, b))
    __eq__: Operator = _both_ways(lambda a, b: Test("eq", a, b))[0]
    __ne__: Operator = _both_ways(lambda a, b: Test("ne", a, b))[0]
    __and__, __rand__ = _both_ways(lambda a, b: logic("and", (a, b)))
    __or__, __ror__ = _both_ways(lambda a, b: logic("or", (a, b)))
    __xor__, __rxor__ = _both_ways(lambda a, b: logic("xor", (a, b)))

    def __mul__(self, other: Any) -> Any:
        return Scaled(other, self) if type(other) is int else with_one(other, self, _times)

    __rmul__ = __mul__

    def __neg__(self) -> "Expression":
        return Scaled(-1, self)

    def __abs__(self) -> "Expression":
        return Call("abs", self)

    def __invert__(self) -> "Condition":
        return logic("not", [self])

    def __bool__(self) -> NoReturn:
        raise ModelError(NO_TRUTH)

    def __index__(self) -> NoReturn:
        raise ModelError(NO_VALUE)

    def is_in(self, values: Iterable[int]) -> "Condition":
        is_range = isinstance(values, range) and values.step == 1
        return Test("in", self, values if is_range else set(map(operator.index, values)))


def _times(a: Expression, b: Term) -> Expression:
    return Call("*", a, b) if isinstance(b, Expression) else Scaled(b, a)


class Condition(Expression):
    """True or false. As a number it is 1 or 0."""

    __slots__ = ()

    def implies(self, other: Any) -> Any:
        return ~self | other


class Variable(Expression):
    """`owner` is its flat model, and `kind` its type there. A missing bound is infinite."""

    __slots__ = ("high", "kind", "low", "name", "number", "owner")

    def __init__(self, owner: object, number: int, kind: str, low: Number, high: Number) -> None:
        self.owner, self.number, self.kind = owner, number, kind
        self.low, self.high, self.name = low, high, ""

    def __repr__(self) -> str:
        return self.name or f"<{self.kind} variable {self.number}>"


class Boolean(Variable, Condition):
    __slots__ = ()


class Scaled(Expression):
    __slots__ = ("factor", "part")

    def __init__(self, factor: Number, part: Expression) -> None:
        self.factor, self.part = factor, part

    def __repr__(self) -> str:
        return f"{self.factor} * {self.part!r}"


class Sum(Expression):
    """Of the first so many parts. A longer sum shares the list, so `sum` takes linear time."""

    __slots__ = ("count", "parts")

    def __init__(self, parts: list[Term]) -> None:
        self.parts, self.count = parts, len(parts)

    def __add__(self, other: Any) -> Any:
        if self.count == len(self.parts) and isinstance(other, (Expression, int)):
            self.parts.append(other)
            return Sum(self.parts)
        return Expression.__add__(self, other)

    def __repr__(self) -> str:
        return " + ".join(map(repr, self.parts[: min(5, self.count)])) + " + ..." * (self.count > 5)


class Call(Expression):
    """A function that is not linear. functions.py has what each means."""

    __slots__ = ("arguments", "name")

    def __init__(self, name: str, *arguments: Any) -> None:
        self.name, self.arguments = name, arguments

    def __repr__(self) -> str:
        return f"{self.name}{self.arguments!r:.80}"


class Test(Call, Condition):
    """A comparison, by FlatZinc's name for it; `in`; or some logic."""

    __slots__ = ()


class Global(Call, Condition):
    """A predicate of the solver's own. Among its arguments a tuple holds conditions."""

    def spelt(self) -> Condition:
        """The same in plain terms, which a place below the top needs."""
        raise ModelError(f"{self.name[4:]} must hold outright, not negated or under a condition")
