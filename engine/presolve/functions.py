"""Globals that give one variable from the others: what range that has, and its value."""

from collections.abc import Sequence

from fzn_engine.model.kinds import NAMES
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.model.ranges import intersection, size, union


def _within(inner: Ranges, outer: Ranges) -> bool:
    return size(intersection(inner, outer)) == size(inner)


def _image(model: Model, constraint: int) -> Ranges | None:
    """Ranges that hold every result, or None if the function may be undefined."""
    low, high = model.low.at, model.high.at
    kind = NAMES[model.kind.at[constraint]]
    match kind, model.arguments(constraint):
        case (("maximum" | "minimum"), [_, xs]) if xs:
            pick = max if kind == "maximum" else min
            return [(pick(low[x] for x in xs), pick(high[x] for x in xs))]
        case "absolute", [[x], _]:
            return [(max(0, low[x], -high[x]), max(high[x], -low[x]))]
        case "product", [[x], [y], _]:
            corners = [a * b for a in (low[x], high[x]) for b in (low[y], high[y])]
            return [(min(corners), max(corners))]
        case "quotient", [[x], [y], _] if low[x] >= 0 < low[y]:
            return [(low[x] // high[y], high[x] // low[y])]
        case "remainder", [[x], [y], _] if low[x] >= 0 < low[y]:
            return [(0, min(high[x], high[y] - 1))]
        case (("lookup" | "element"), [[index], xs, _]) if (
            1 <= low[index] <= high[index] <= len(xs)
        ):
            xs = xs[low[index] - 1 : high[index]]
            return union([(x, x) if kind == "lookup" else (low[x], high[x]) for x in xs])
        case ("count", [xs, _, _]) | ("value_count", [_, xs]):
            return [(min(len(xs), int(kind == "value_count")), len(xs))]
        case (("arg_maximum" | "arg_minimum"), [xs, [first], _]) if xs:
            return [(first, first + len(xs) - 1)]
    return None


def always_fits(model: Model, constraint: int, result: Variable) -> bool:
    """Whether the result's domain has room for it, whatever the arguments are."""
    image = _image(model, constraint)
    return image is not None and _within(image, model.ranges(result))


def result_of(model: Model, constraint: int, values: Sequence[int]) -> int:
    kind = NAMES[model.kind.at[constraint]]
    pick = max if "maximum" in kind else min
    match kind, model.arguments(constraint):
        case (("maximum" | "minimum"), [_, xs]):
            return pick(values[x] for x in xs)
        case "absolute", [[x], _]:
            return abs(values[x])
        case "product", [[x], [y], _]:
            return values[x] * values[y]
        case (("quotient" | "remainder"), [[x], [y], _]):
            return divmod(values[x], values[y])[kind == "remainder"]
        case "lookup", [[index], numbers, _]:
            return numbers[values[index] - 1]
        case "element", [[index], xs, _]:
            return values[xs[values[index] - 1]]
        case "count", [xs, [value], _]:
            return sum(values[x] == values[value] for x in xs)
        case "value_count", [_, xs]:
            return len({values[x] for x in xs})
    xs, (first,), _ = model.arguments(constraint)
    return first + pick(range(len(xs)), key=lambda place: values[xs[place]])
