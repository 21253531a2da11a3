"""Linear rows that hold for a product or a function, while its arguments keep their bounds."""

from math import inf
from typing import NamedTuple

from fzn_engine.propagators.reals.functions import Function
from fzn_engine.propagators.reals.intervals import PAD, Interval, meet
from fzn_engine.propagators.reals.sides import Sides
from fzn_engine.propagators.reals.system import Curve

LARGEST = 1e9  # a larger weight is of no use to the simplex
GENTLE = 10.0  # an argument at which even an exponential is not too steep


class Face(NamedTuple):
    weights: dict[int, float]
    most: float
    premises: list[int]  # the sides whose bounds it rests on


def face_count(curve: Curve) -> int:
    return 4 if curve.is_bilinear else 5 if curve.function else 0


def faces(curve: Curve, sides: Sides, points: tuple[float, float]) -> list[Face | None]:
    """A function gets a chord, and tangents at its ends and near two given arguments."""
    if curve.function is None:
        return [_corner(curve, sides, a, b) for a in (0, 1) for b in (0, 1)]
    function, box = curve.function, meet(sides.interval(curve.x), curve.function.domain)
    low, high = box
    if not low < high or box == (-inf, inf) or curve.result == curve.x:
        return [None] * 5
    start = low if low > -inf else high - 2 - 2 * abs(high)
    stop = high if high < inf else low + 2 + 2 * abs(low)
    # Not quite at the ends, where the slope may be infinite.
    usual = [start + part * (stop - start) for part in (0.3, 0.6, 0.02, 0.98)]
    places = [x if low < x < high else other for x, other in zip(points, usual)] + usual[2:]
    bend = function.curvature(low, high)
    tangents = [_face(curve, box, bend, _tangent(function, box, bend, x)) for x in places]
    if high - low < inf:
        return [*tangents, _face(curve, box, -bend, _chord(function, box))]
    # An endless range has no chord, and may lie where all its own tangents are too steep.
    x = GENTLE if high == inf else -GENTLE
    box = min(low, x), max(high, x)
    bend = function.curvature(*box) if meet(box, function.domain) == box else 0
    return [*tangents, _face(curve, box, bend, _tangent(function, box, bend, x))]


def tangent(curve: Curve, box: Interval, x: float) -> Face | None:
    """Of a function that bends one way in all the box."""
    assert curve.function is not None
    bend = curve.function.curvature(*box)
    return (
        _face(curve, box, bend, _tangent(curve.function, box, bend, x))
        if box[0] < x < box[1]
        else None
    )


def _corner(curve: Curve, sides: Sides, a: int, b: int) -> Face | None:
    """McCormick's: the product of two sides' rises above their least values is not negative."""
    whole, x, y = curve.as_product
    first, second = 2 * x + a, 2 * y + b
    p, q = sides.least(first), sides.least(second)
    if not (abs(p) < LARGEST and abs(q) < LARGEST) or len({whole, x, y}) < 3:
        return None
    weights = {whole: 1.0 if a != b else -1.0, x: -q if a else q, y: -p if b else p}
    return Face(weights, p * q + PAD * abs(p * q), [first, second])


Line = tuple[float, float, float]  # a point's two coordinates, and a slope


def _tangent(function: Function, box: Interval, bend: int, x: float) -> Line:
    slope = function.slope(x)
    # Towards an endless side no margin could make up for a slope that is too steep.
    ease = (box[1] == inf) - (box[0] == -inf)
    return x, function.value(x), slope - bend * ease * PAD * abs(slope)


def _chord(function: Function, box: Interval) -> Line:
    low, high = box
    start = function.value(low)
    return low, start, (function.value(high) - start) / (high - low)


def _face(curve: Curve, box: Interval, sign: int, line: Line) -> Face | None:
    """With a sign of 1 the function lies above the line, with -1 below, and with 0 anywhere."""
    if not sign or not all(abs(number) < LARGEST**2 for number in line):
        return None
    x, value, slope = line
    reach = max(abs(end) for end in (*box, x) if abs(end) < inf)
    if abs(slope) > LARGEST or reach > LARGEST:
        return None
    most = sign * (slope * x - value) + 10 * PAD * (abs(value) + abs(slope) * reach) + 1e-290
    weights = {curve.result: -float(sign), curve.x: sign * slope}
    return Face(weights, most, [2 * curve.x, 2 * curve.x + 1])
