"""Each interval operation, and each linear face, against arithmetic with 60 digits."""

import random
from fractions import Fraction
from math import inf, isfinite, nextafter

import mpmath
import pytest

from fzn_engine.lp.reals.envelopes import faces
from fzn_engine.propagators.reals import intervals
from fzn_engine.propagators.reals.functions import FUNCTIONS, exponential, power_function
from fzn_engine.propagators.reals.grid import cell, edge
from fzn_engine.propagators.reals.system import Curve

mpmath.mp.dps = 60
EXACT = {"ln": mpmath.log, "log2": lambda x: mpmath.log(x, 2)}
CASES = {name: (f, EXACT.get(name) or getattr(mpmath, name)) for name, f in FUNCTIONS.items()}
for p in ("2", "3", "6", "0.5", "2.7", "-0.3"):
    CASES[f"power {p}"] = power_function(Fraction(p)), lambda x, p=p: x ** mpmath.mpf(p)
for b in ("0.3", "2.1"):
    CASES[f"base {b}"] = exponential(Fraction(b)), lambda x, b=b: mpmath.mpf(b) ** x


def point(d):
    usual = d.uniform(-1, 1) * d.choice([1, 1, 1, 3, 10, 1000, 1e-9, 1e9])
    return d.choice([usual] * 4 + [0.0, 1.0, -1.0, float(d.randint(-4, 4) * mpmath.pi / 2)])


def around(d, x):
    reaches = [0, 0, 1e-12, 1e-3, 0.5, 2, 100, inf]
    return x - d.choice(reaches), x + d.choice(reaches)


def holds(interval, value):
    return interval[0] <= value <= interval[1] or (
        abs(value) > 1e300 and max(map(abs, interval)) > 1e300
    )


def test_each_double_lies_in_its_cell(seeds):
    for seed in seeds(2000):
        d = random.Random(seed)
        x = point(d) * d.choice([1, 1, 1e-160, 1e160, 1e-310])
        for value in (x, nextafter(x, inf), nextafter(x, -inf)):
            assert edge(cell(value)) <= value < edge(cell(value) + 1), value


def test_products_and_their_factors(seeds):
    for seed in seeds(3000):
        d = random.Random(seed)
        x, y = point(d), point(d)
        xs, ys, z = around(d, x), around(d, y), mpmath.mpf(x) * y
        assert holds(intervals.product(xs, ys), z), seed
        zs = around(d, float(z))
        assert not holds(zs, z) or holds(intervals.factor(zs, ys, xs), x), seed
        squares = around(d, x * x)
        assert not holds(squares, mpmath.mpf(x) ** 2) or holds(intervals.root(squares, xs), x), seed


def test_powers_of_two_variables(seeds):
    for seed in seeds(2000):
        d = random.Random(seed)
        x, y = point(d), d.choice([d.uniform(-3, 3), float(d.randint(-4, 4))])
        if x > 0 or (y.is_integer() and (x or y >= 0)):
            assert holds(intervals.power(around(d, x), around(d, y)), mpmath.mpf(x) ** y), seed


class Box:
    def __init__(self, *ranges):
        self.interval = ranges.__getitem__

    def least(self, side):
        low, high = self.interval(side >> 1)
        return -high if side & 1 else low


def count_faces(curve, box, d, values):
    found = list(filter(None, faces(curve, box, (point(d), float(values[1])))))
    for face in found:
        assert sum(weight * values[x] for x, weight in face.weights.items()) <= face.most, face
    return len(found)


@pytest.mark.parametrize("name", CASES)
def test_a_function_lies_within_its_image_and_its_faces(name, seeds):
    (function, exact), face_count, narrowed = CASES[name], 0, 0
    for seed in seeds(400):
        d = random.Random(seed)
        x = point(d)
        if not holds(function.domain, x) or (name == "power -0.3" and not x):
            continue
        value, xs = exact(mpmath.mpf(x)), around(d, x)
        if not isfinite(value):
            continue
        assert holds(function.image(xs), value), seed
        if holds(values := around(d, float(value)), value):
            assert holds(function.preimage(values, xs), x), seed
            narrowed += function.preimage(values, xs) != xs
        curve = Curve("function", 0, 1, function=function)
        face_count += count_faces(curve, Box(None, xs), d, [value, mpmath.mpf(x)])
        if (rational := function.exact(Fraction(x))) is not None:
            assert mpmath.almosteq(
                mpmath.mpf(rational.numerator) / rational.denominator, value, 1e-50
            )
    assert face_count > 50 and narrowed > 10


def test_a_product_lies_within_its_faces(seeds):
    face_count = 0
    for seed in seeds(1000):
        d = random.Random(seed)
        x, y = mpmath.mpf(point(d)), mpmath.mpf(point(d))
        box = Box(None, around(d, float(x)), around(d, float(y)))
        face_count += count_faces(Curve("product", 0, 1, 2), box, d, [x * y, x, y])
    assert face_count > 1000
