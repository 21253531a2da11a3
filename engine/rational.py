"""Rational numbers: bounds, sparse sums, and Gaussian elimination on those."""

from collections.abc import Callable, Iterable
from math import gcd, inf, lcm
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction as Fraction
else:
    from quicktions import Fraction  # the same class, compiled

Terms = dict[int, Fraction]  # a weight for each unknown; none is 0
Bound = Fraction | float  # a float only if it is infinite
ZERO, ONE = Fraction(0), Fraction(1)


def double(number: Bound) -> float:
    """The nearest one."""
    try:
        return float(number)
    except OverflowError:
        return inf if number > 0 else -inf


def common_unit(numbers: list[Fraction]) -> Fraction:
    """The largest of which all are whole multiples."""
    numerator = gcd(*(number.numerator for number in numbers))
    return Fraction(numerator, lcm(*(number.denominator for number in numbers))) or ONE


def add_to(total: Terms, factor: Fraction, terms: Terms) -> None:
    for x, weight in terms.items():
        if value := total.get(x, 0) + factor * weight:
            total[x] = value
        else:
            total.pop(x, None)


def solved(
    equations: Iterable[Terms], size: Callable[[int], float], spend: Callable[[int], None]
) -> dict[int, Terms]:
    """Some unknowns, each as a sum of the others, given sums that are all 0.

    An equation is solved for its largest term, by the unknowns' rough sizes.
    """
    sums: dict[int, Terms] = {}
    for equation in sorted(equations, key=len):
        rest = dict(equation)
        for x in equation.keys() & sums.keys():
            add_to(rest, rest.pop(x), sums[x])
            spend(_work(sums[x]))
        if not rest:
            continue
        pivot = max(rest, key=lambda x: abs(rest[x]) * Fraction(size(x)))
        weight = rest.pop(pivot)
        own = {x: -other / weight for x, other in rest.items()}
        spend(5 * len(sums) + _work(own))
        for terms in sums.values():
            if pivot in terms:
                add_to(terms, terms.pop(pivot), own)
                spend(_work(own))
        sums[pivot] = own
    return sums


def _work(terms: Terms) -> int:
    return sum(300 + weight.denominator.bit_length() for weight in terms.values())


def exact_near(
    guess: dict[int, float], equations: Iterable[Terms], spend: Callable[[int], None]
) -> Terms:
    """Values under which some sums are exactly 0, given values under which they nearly are."""
    sums = solved(equations, lambda x: abs(guess[x]), spend)
    values = {x: Fraction(value) for x, value in guess.items() if x not in sums}
    for x, terms in sums.items():
        values[x] = sum((weight * values[y] for y, weight in terms.items()), Fraction(0))
    return {x: value for x, value in values.items() if value}
