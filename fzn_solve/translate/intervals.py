"""The bounds that MiniZinc gives a result by itself, from those of its arguments."""

from math import inf, isclose

Interval = tuple[float, float]
WHOLE = -inf, inf
RANGES = {"sqrt": (0, inf), "exp": (0, inf), "sin": (-1, 1), "cos": (-1, 1)}


def _product(a: Interval, b: Interval) -> Interval:
    corners = [x * y if x and y else 0.0 for x in a for y in b]
    return min(corners), max(corners)


def of_sum(weights: list[float], xs: list[Interval]) -> Interval:
    terms = [_product((weight, weight), x) for weight, x in zip(weights, xs)]
    return sum(low for low, _ in terms), sum(high for _, high in terms)


def of_function(name: str, xs: list[Interval], is_square: bool) -> Interval:
    """No bounds for a function that it does not know."""
    lows, highs = zip(*xs or [WHOLE])
    if name in ("max", "min", "maximum", "minimum"):
        choose = max if name.startswith("max") else min
        return choose(lows), choose(highs)
    if name == "times":
        low, high = _product(xs[0], xs[-1]) if xs else WHOLE
        return max(0.0, low) if is_square else low, high
    known = {
        "abs": (max(0.0, lows[0], -highs[0]), max(-lows[0], highs[0])),
        "int2float": xs[0] if xs else WHOLE,
        **dict.fromkeys(["floor", "ceil", "round"], (lows[0], highs[0])),
    }
    return known.get(name) or RANGES.get(name, WHOLE)


def holds(outer: Interval, inner: Interval) -> bool:
    """But for the compiler's rounding."""
    low, high = inner
    return all(a <= b or isclose(a, b) for a, b in ((outer[0], low), (high, outer[1])))
