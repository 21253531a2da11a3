"""Float functions that take conditions to write: roundings, and those with a guarded domain."""

from math import inf

from fzn_engine.model.constants import ALWAYS, INTEGER, LIMIT, NEVER
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.model.reals import RealFunction, RealRow, Reals
from fzn_engine.rational import ONE, ZERO, Bound, Fraction

HALF = Fraction(1, 2)
# The ends of each domain, how an argument compares with them, and a value inside.
DOMAINS: dict[str, tuple[Bound, Bound, str, Fraction]] = {
    **dict.fromkeys(["ln", "log2", "log10"], (ZERO, inf, "<", ONE)),
    **dict.fromkeys(["asin", "acos"], (-ONE, ONE, "<=", ZERO)),
    "acosh": (ONE, inf, "<=", ONE),
    "atanh": (-ONE, ONE, "<", ZERO),
}


def add_rounding(reals: Reals, way: str, x: Variable, n: Variable, origin: int) -> None:
    """`floor`, `ceil`, or `round`, which takes a half away from zero."""

    def round_down(sign: Fraction, shift: Fraction, when: Condition) -> None:
        reals.rows.append(RealRow({n: sign, x: -sign}, "<=", shift, origin, when))
        reals.rows.append(RealRow({x: sign, n: -sign}, "<", 1 - shift, origin, when))

    if way != "round":
        round_down(ONE if way == "floor" else -ONE, ZERO, ALWAYS)
        return
    is_negative = reals.comparison({x: ONE}, "<", ZERO, origin) if reals.bounds[x][0] < 0 else NEVER
    round_down(ONE, HALF, is_negative ^ 1)
    if is_negative != NEVER:
        round_down(-ONE, HALF, is_negative)


def guarded(
    model: Model, reals: Reals, function: RealFunction, is_defined: Condition
) -> RealFunction:
    """The function of a new argument: the old one if that is in the domain, or a harmless one."""
    x, origin = function.arguments[0], function.origin
    if function.name == "power":
        inside, harmless = _power_is_defined(model, reals, x, function.arguments[1], origin), ONE
    else:
        low, high, relation, harmless = DOMAINS[function.name]
        inside = reals.is_between(x, low, high, origin, relation)
    model.add_clause([inside], origin, is_defined, is_defined ^ 1)
    low, high = reals.bounds[x]
    safe = reals.new_variable(min(low, harmless), max(high, harmless))
    reals.rows.append(RealRow({safe: ONE, x: -ONE}, "=", ZERO, origin, is_defined))
    reals.rows.append(RealRow({safe: ONE}, "=", harmless, origin, is_defined ^ 1))
    return function._replace(arguments=[safe, *function.arguments[1:]])


def _power_is_defined(
    model: Model, reals: Reals, base: Variable, exponent: Variable, origin: int
) -> Condition:
    """A negative base needs a whole exponent, and 0 one that is not negative."""
    is_negative = reals.comparison({base: ONE}, "<", ZERO, origin)
    is_positive = reals.comparison({base: -ONE}, "<", ZERO, origin)
    divides = reals.comparison({exponent: ONE}, "<", ZERO, origin)
    faults = [
        model.all_of([is_negative, _is_whole(model, reals, exponent, origin) ^ 1], origin),
        model.all_of([is_negative ^ 1, is_positive ^ 1, divides], origin),
    ]
    return model.all_of([fault ^ 1 for fault in faults], origin)


def _is_whole(model: Model, reals: Reals, x: Variable, origin: int) -> Condition:
    low, high = reals.bounds[x]
    if low == high:
        return ALWAYS if Fraction(low).denominator == 1 else NEVER
    n = model.add_variable(INTEGER, int(max(low - 1, -LIMIT)), int(min(high + 1, LIMIT)))
    model.open_sides += [2 * n + k for k, end in enumerate((low, high)) if not -LIMIT < end < LIMIT]
    add_rounding(reals, "floor", x, n, origin)
    return reals.comparison({x: ONE, n: -ONE}, "=", ZERO, origin)
