"""Cut the real line into cells that an integer can number.

Cell k runs from `edge(k)` up to, but without, `edge(k + 1)`. So each real lies in exactly one, and
a bound on a cell's number is a true statement about a real. The engine learns on those bounds as
on any others. The edges are the doubles whose last two bits are 0; the outermost cells have no end.
"""

from math import frexp, inf, ldexp

STEPS = 2**50  # between two powers of two
REACH = 500  # the least edge is 2^-500, so that a product of two does not underflow
LAST = 1524 * 2**50  # the edges go on as far as the doubles do


def edge(k: int) -> float:
    if k <= 0:
        return -edge(-k) if k else 0.0
    if k > LAST:
        return inf
    return ldexp(1.0 + float((k - 1) % STEPS) / STEPS, (k - 1) // STEPS - REACH)


def cell(value: float) -> int:
    if value < 0:
        mirror = cell(-value)
        return -mirror if edge(mirror) == -value else -mirror - 1
    if value < 2.0**-REACH:
        return 0
    if value == inf:
        return LAST
    mantissa: float
    exponent: int
    mantissa, exponent = frexp(value)
    steps: int = int((2 * mantissa - 1) * STEPS)
    return 1 + (exponent - 1 + REACH) * STEPS + steps
