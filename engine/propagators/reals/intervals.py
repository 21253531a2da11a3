"""Arithmetic on closed intervals. Each result holds every exact one."""

from math import inf, sqrt

Interval = tuple[float, float]  # it is empty if its ends are the wrong way round

# Far more than an operation or a function of the C library is off by. The rest keeps constants
# that a compiler has rounded from contradicting each other.
PAD = 1e-12
EMPTY = inf, -inf
WHOLE = -inf, inf


def outward(low: float, high: float) -> Interval:
    return low * (1 - PAD if low > 0 else 1 + PAD), high * (1 + PAD if high > 0 else 1 - PAD)


def meet(a: Interval, b: Interval) -> Interval:
    return max(a[0], b[0]), min(a[1], b[1])


def hull(parts: list[Interval]) -> Interval:
    parts = [part for part in parts if part[0] <= part[1]] or [EMPTY]
    return min(part[0] for part in parts), max(part[1] for part in parts)


def product(a: Interval, b: Interval) -> Interval:
    corners = [x * y if x and y else 0.0 for x in a for y in b]
    return outward(min(corners), max(corners))


def factor(whole: Interval, other: Interval, within: Interval) -> Interval:
    """The values within an interval that, times one of `other`, give one of `whole`."""
    low, high = other
    if low <= 0 <= high and whole[0] <= 0 <= whole[1]:
        return within
    inverses = [(1 / high, 1 / low if low > 0 else inf)] if high > 0 else []
    inverses += [(1 / high if high < 0 else -inf, 1 / low)] if low < 0 else []
    return hull([meet(within, product(whole, inverse)) for inverse in inverses])


def root(square: Interval, within: Interval) -> Interval:
    """The values within an interval whose square lies in another."""
    if square[1] < 0:
        return EMPTY
    low, high = outward(sqrt(max(0.0, square[0])), sqrt(square[1]))
    return hull([meet(within, (low, high)), meet(within, (-high, -low))])


def raised(base: float, exponent: float) -> float:
    """As MiniZinc's `pow`, with infinity for what overflows. It is no number where undefined."""
    if base < 0 and abs(exponent) < inf and exponent % 1:
        return inf - inf
    try:
        return float(base**exponent)
    except (OverflowError, ZeroDivisionError):
        return -inf if base < 0 and exponent % 2 == 1 else inf


def power(base: Interval, exponent: Interval) -> Interval:
    """A negative base needs a whole exponent."""
    parts = []
    if base[1] >= 0:
        parts.append(_positive_power((max(0.0, base[0]), base[1]), exponent))
    is_single = exponent[0] == exponent[1]
    if base[0] < 0 and (exponent[1] - exponent[0] >= 1 or exponent[1] // 1 >= exponent[0]):
        low, high = _positive_power((max(0.0, -base[1]), -base[0]), exponent)
        parts += [(low, high)] if not is_single or exponent[0] % 2 == 0 else []
        parts += [(-high, -low)] if not is_single or exponent[0] % 2 == 1 else []
    return hull(parts)


def _positive_power(base: Interval, exponent: Interval) -> Interval:
    """It is monotone in each argument, so its extremes lie in corners."""
    corners = [raised(x, y) for x in base for y in exponent]
    return outward(min(corners), max(corners) + 1e-300)
