"""Each function that is not linear: its value, and the predicates that stand for it.

`f` is the flattener. A partial function tells it what it needs, and gets arguments that fit.
"""

import math
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from fzn_solve.modelling.expressions import ModelError, Term, Variable, logic
from fzn_solve.modelling.flat import bounds, kind_of

RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    **{name: getattr(operator, name) for name in ("eq", "ne", "le", "lt")},
    "in": lambda value, values: value in values,
}


def _alike(f: Any, terms: list[Term]) -> tuple[str, list[Any]]:
    atoms = list(map(f.atom, terms))
    kind = "float" if "float" in map(kind_of, atoms) else "int"
    return kind, [f.typed(kind, x) for x in atoms]


def _reach(x: Any) -> Any:
    return max(map(abs, bounds(x)))


def _fit(f: Any, x: Any, is_fit: Any, stand_in: int, kind: str = "int", ends: Any = None) -> Any:
    """What is `x` where a function has a value for that, and else a number for which it has."""
    f.needs.append(is_fit)
    return f.typed(kind, x if is_fit is True else _element(f, is_fit, [stand_in, x], ends))


def _product(f: Any, a: Term, b: Term) -> Any:
    kind, (x, y) = _alike(f, [a, b])
    if not (isinstance(x, Variable) and isinstance(y, Variable)):
        return x * y
    ends = [p * q if p and q else 0 for p in bounds(x) for q in bounds(y)]
    return _defined(f, kind, f"{kind}_times", (x, y, ...), (min(ends), max(ends)))


def _defined(f: Any, kind: str, predicate: str, arguments: Any, ends: Any) -> Any:
    """A float gets no bounds, which would be rounded."""
    return f.define(kind, predicate, *arguments, **({"ends": ends} if kind == "int" else {}))


def _absolute(f: Any, a: Term) -> Any:
    kind, (x,) = _alike(f, [a])
    return _defined(f, kind, f"{kind}_abs", (x, ...), (0, _reach(x)))


def _extreme(name: str, pick: Callable[..., Any], f: Any, terms: list[Term]) -> Any:
    kind, xs = _alike(f, terms)
    return _defined(f, kind, f"array_{kind}_{name}", (..., xs), map(pick, zip(*map(bounds, xs))))


def _divisor(f: Any, b: Term, kind: str) -> Any:
    low, high = bounds(y := f.atom(b))
    return _fit(f, y, low > 0 or high < 0 or y != 0, 1, kind)


def _quotient(f: Any, a: Term, b: Term) -> Any:
    if not isinstance(y := _divisor(f, b, "float"), Variable):
        return a * (1 / y)
    return f.define("float", "float_div", f.typed("float", f.atom(a)), y, ...)


def _truncated(predicate: str, f: Any, a: Term, b: Term) -> Any:
    x, y = f.integer(a), _divisor(f, b, "int")
    reach = _reach(x) if predicate == "int_div" else min(_reach(x), _reach(y))
    low = 0 if min(bounds(x)[0], bounds(y)[0]) >= 0 else -reach
    return f.define("int", predicate, x, y, ..., ends=(low, reach))


def _floored(predicate: str, f: Any, a: Term, b: Term) -> Any:
    """As Python rounds: down, where FlatZinc rounds towards 0."""
    result, y = _truncated(predicate, f, a, b), _divisor(f, b, "int")
    if min(bounds(f.atom(a))[0], bounds(y)[0]) >= 0:
        return result
    rest = _truncated("int_mod", f, a, b)
    is_off = ((rest < 0) & (y > 0)) | ((rest > 0) & (y < 0))
    return result - is_off if predicate == "int_div" else result + is_off * y


def _power(f: Any, a: Term, b: Term) -> Any:
    kind, (x, y) = _alike(f, [a, b])
    is_whole = not isinstance(y, Variable) and y >= 0 and y == int(y)
    if is_whole and y <= 2:
        return _product(f, x, x) if y == 2 else x if y else 1
    if bounds(y)[0] < 0 if kind == "int" else not (is_whole or bounds(f.atom(a))[0] > 0):
        raise ModelError("a power needs a whole exponent from 0, or as its base a float above 0")
    reach, most = max(2, _reach(x)), bounds(y)[1]
    reach = reach**most if most * math.log2(reach) < 200 else math.inf
    return _defined(f, kind, f"{kind}_pow", (x, y, ...), (-reach * (bounds(x)[0] < 0), reach))


def _index(f: Any, place: Term, length: int) -> Any:
    low, high = bounds(x := f.integer(place))
    if not length:
        raise ModelError("an empty array cannot be indexed")
    is_fit = (low >= 0 and high < length) or (x >= 0) & (x < length)
    return place if is_fit is True else _fit(f, x, is_fit, 0, ends=(0, length - 1))


def _element(f: Any, place: Any, terms: list[Any], ends: Any = None) -> Any:
    if not isinstance(index := f.integer(place + 1), Variable):
        return f.atom(terms[index - 1])
    kind, xs = ("int", terms) if set(map(type, terms)) == {int} else _alike(f, terms)
    sort, (lows, highs) = "var_" * any(isinstance(x, Variable) for x in xs), zip(*map(bounds, xs))
    ends = ends or (min(lows), max(highs))
    return _defined(f, kind, f"array_{sort}{kind}_element", (index, xs, ...), ends)


def _where(f: Any, holds: Any, *branches: Term) -> Any:
    """Only the branch that is taken must have a value."""
    atoms, needs = [], f.needs
    for branch, is_passed in zip(branches, (logic("not", [holds]), holds)):
        f.needs = []
        atoms.append(f.atom(branch))
        needs += [logic("or", [is_passed, logic("and", f.needs)])] * bool(f.needs)
    f.needs = needs
    return _element(f, holds, atoms[::-1])


def _counted(predicate: str, arguments: Callable[..., Any], f: Any, terms: Any, *rest: Term) -> Any:
    xs = list(map(f.integer, terms))
    return f.define("int", predicate, *arguments(xs, *map(f.integer, rest)), ends=(0, len(xs)))


def _smooth(name: str, f: Any, a: Term) -> Any:
    low = bounds(x := f.atom(a))[0]
    is_fit = {"sqrt": low >= 0 or x >= 0, "ln": low > 0 or x > 0}.get(name, True)
    return f.define("float", f"float_{name}", _fit(f, x, is_fit, 1, "float"), ...)


def _towards_zero(a: int, b: int) -> int:
    return a // b if a * b > 0 else -(-a // b)


FUNCTIONS: dict[str, tuple[Callable[..., Any], Callable[..., Any]]] = {
    "*": (operator.mul, _product),
    "/": (operator.truediv, _quotient),
    "//": (operator.floordiv, partial(_floored, "int_div")),
    "%": (operator.mod, partial(_floored, "int_mod")),
    "**": (operator.pow, _power),
    "div": (_towards_zero, partial(_truncated, "int_div")),
    "mod": (lambda a, b: a - b * _towards_zero(a, b), partial(_truncated, "int_mod")),
    "abs": (abs, _absolute),
    "maximum": (max, partial(_extreme, "maximum", max)),
    "minimum": (min, partial(_extreme, "minimum", min)),
    "index": (lambda place, length: range(length).index(place), _index),
    "element": (lambda place, values: values[place], _element),
    "where": (lambda holds, a, b: a if holds else b, _where),
    "count": (list.count, partial(_counted, "fzn_count_eq", lambda xs, value: (xs, value, ...))),
    "nvalue": (lambda xs: len(set(xs)), partial(_counted, "fzn_nvalue", lambda xs: (..., xs))),
    "argmax": (lambda v: v.index(max(v)), partial(_counted, "fzs_arg_max", lambda v: (v, 0, ...))),
    "argmin": (lambda v: v.index(min(v)), partial(_counted, "fzs_arg_min", lambda v: (v, 0, ...))),
    "ln": (math.log, partial(_smooth, "ln")),
    **{one: (getattr(math, one), partial(_smooth, one)) for one in ("sqrt", "exp", "sin", "cos")},
}
