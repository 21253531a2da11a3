"""`x * y = z` and `x * x = z` on bounds, and division and remainder in terms of them."""

from math import isqrt

from fzn_engine.arrays import View
from fzn_engine.core.constants import LIMIT, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.extremum import post_absolute
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.sums import weighted_sum


def _times(a: int, b: int) -> int:
    """The product, or just past the limit with the right sign if it is beyond that."""
    if abs(float(a) * float(b)) > 1.5 * LIMIT:
        return LIMIT + 1 if (a > 0) == (b > 0) else -LIMIT - 1
    return a * b


def _divide_up(a: int, b: int) -> int:
    return -(-a // b)


class Product(Propagator):
    """Once both signs are known, views make the factors non-negative and each bound has a reason
    of two others. Until then the corners of the box give the bounds.
    """

    def __init__(self, engine: Engine, x: View, y: View, z: View) -> None:
        Propagator.__init__(self, engine.because)
        self.x = x
        self.y = y
        self.z = z
        self.cost = 8

    def propagate(self) -> bool:
        store = self.store
        x_flip = store.min(self.x) < 0
        y_flip = store.min(self.y) < 0
        x = self.x ^ x_flip
        y = self.y ^ y_flip
        z = self.z ^ x_flip ^ y_flip
        if store.min(x) >= 0 and store.min(y) >= 0:
            return (
                self._bound_product(x, y, z)
                and self._bound_factor(x, y, z)
                and self._bound_factor(y, x, z)
            )
        return (
            self._product_corners(x, y, z)
            and self._product_corners(x ^ 1, y, z ^ 1)
            and self._factor_corners(x, y, z)
            and self._factor_corners(x ^ 1, y, z ^ 1)
            and self._factor_corners(y, x, z)
            and self._factor_corners(y ^ 1, x, z ^ 1)
        )

    def _bound_product(self, x: View, y: View, z: View) -> bool:
        store = self.store
        because = self.because
        low = _times(store.min(x), store.min(y))
        if low > store.min(z):
            because.lower_bound(x)
            because.lower_bound(y)
            if not self.infer(z, low):
                return False
        high = _times(store.max(x), store.max(y))
        if high >= store.max(z):
            return True
        because.at_least(x, 0)
        because.at_least(y, 0)
        # A factor of 0 is the whole reason.
        if store.max(y) > 0 or store.max(x) == 0:
            because.lower_bound(x ^ 1)
        if store.max(x) > 0:
            because.lower_bound(y ^ 1)
        return self.infer(z ^ 1, -high)

    def _bound_factor(self, x: View, y: View, z: View) -> bool:
        store = self.store
        because = self.because
        if store.max(y) > 0 and _times(store.min(x), store.max(y)) < store.min(z):
            low = _divide_up(store.min(z), store.max(y))
            because.at_least(z, (low - 1) * store.max(y) + 1)
            because.at_least(y, 0)
            because.lower_bound(y ^ 1)
            if not self.infer(x, low):
                return False
        if store.min(y) > 0 and _times(store.max(x), store.min(y)) > store.max(z) >= 0:
            high = store.max(z) // store.min(y)
            because.at_most(z, (high + 1) * store.min(y) - 1)
            because.lower_bound(y)
            return self.infer(x ^ 1, -high)
        return True

    def _product_corners(self, x: View, y: View, z: View) -> bool:
        store = self.store
        low = min(
            _times(store.min(x), store.min(y)),
            _times(store.min(x), store.max(y)),
            _times(store.max(x), store.min(y)),
            _times(store.max(x), store.max(y)),
        )
        if low <= store.min(z):
            return True
        self.because.both_bounds(x)
        self.because.both_bounds(y)
        return self.infer(z, low)

    def _factor_corners(self, x: View, y: View, z: View) -> bool:
        """Raise `x` to the least `z / y`."""
        store = self.store
        if store.min(y) > 0 or store.max(y) < 0:
            low = min(
                _divide_up(store.min(z), store.min(y)),
                _divide_up(store.min(z), store.max(y)),
                _divide_up(store.max(z), store.min(y)),
                _divide_up(store.max(z), store.max(y)),
            )
        elif store.min(z) > 0 or store.max(z) < 0:
            low = min(store.min(z), -store.max(z))  # y is not 0, so x is no larger than z
            if store.min(x) == 0:
                self.because.at_least(x, 0)
                low = 1
        else:
            return True
        if low <= store.min(x):
            return True
        self.because.both_bounds(y)
        self.because.both_bounds(z)
        return self.infer(x, low)


class Square(Propagator):
    """For `x >= 0`."""

    def __init__(self, engine: Engine, x: View, z: View) -> None:
        Propagator.__init__(self, engine.because)
        self.x = x
        self.z = z
        self.cost = 4

    def propagate(self) -> bool:
        store = self.store
        x = self.x
        z = self.z
        low = _times(store.min(x), store.min(x))
        high = _times(store.max(x), store.max(x))
        if not (store.tighten(z, low, self.id, x) and store.tighten(z ^ 1, -high, self.id, x ^ 1)):
            return False
        if low < store.min(z) and not store.tighten(x, _root(store.min(z) - 1) + 1, self.id, z):
            return False
        return high <= store.max(z) or store.tighten(x ^ 1, -_root(store.max(z)), self.id, z ^ 1)

    def explain(self, tag: int, view: View, value: int) -> None:
        """The tag is the view whose bound was used."""
        if tag == self.x:
            self.because.at_least(tag, _root(value - 1) + 1)
        elif tag == self.x ^ 1:
            self.because.at_most(self.x, _root(-value))
        elif tag == self.z:
            self.because.at_least(tag, (value - 1) * (value - 1) + 1)
        else:
            self.because.at_most(self.z, _times(1 - value, 1 - value) - 1)


def _root(square: int) -> int:
    """The square root, rounded down."""
    root: int = isqrt(square)
    return root


def post_product(engine: Engine, x: View, y: View, z: View) -> None:
    store = engine.store
    if store.is_fixed(x):
        x, y = y, x
    propagator: Propagator
    if store.is_fixed(y):
        post_zero(engine, weighted_sum(engine, [store.min(y), -1], [x, z], 0), TRUE)
        return
    if x == y and x >> 1 != z >> 1:
        engine.require(store.literal(z, 0))
        x = y = _magnitude(engine, x)
        propagator = Square(engine, x, z)
    else:
        propagator = Product(engine, x, y, z)
    engine.post(propagator, TRUE)
    for view in dict.fromkeys([x, y, z]):
        engine.watch_bounds(view, propagator)


def _magnitude(engine: Engine, x: View) -> View:
    if engine.store.min(x) >= 0:
        return x
    if engine.store.max(x) <= 0:
        return x ^ 1
    size = engine.new_variable(0, max(engine.store.max(x), -engine.store.min(x)))
    post_absolute(engine, x, size)
    return size


def _post_division(engine: Engine, x: View, y: View, quotient: View, rest: View) -> None:
    """`x = y * quotient + rest`, where the rest is smaller than `y` and has the sign of `x`."""
    store = engine.store
    engine.forbid(y, 0, 0)
    size = _magnitude(engine, y)
    engine.require(store.literal(size, 1))
    for flip in range(2):
        post_at_most_zero(engine, weighted_sum(engine, [1, -1], [rest ^ flip, size], 1), TRUE)
        engine.add_implication(store.literal(x ^ flip, 0), store.literal(rest ^ flip, 0))
    if store.is_fixed(y):
        post_zero(engine, weighted_sum(engine, [store.min(y), 1, -1], [quotient, rest, x], 0), TRUE)
        return
    multiple = _no_larger_than(engine, x)
    post_product(engine, y, quotient, multiple)
    post_zero(engine, weighted_sum(engine, [1, 1, -1], [multiple, rest, x], 0), TRUE)


def _no_larger_than(engine: Engine, x: View) -> View:
    """A new variable that lies between 0 and `x`."""
    return engine.new_variable(min(0, engine.store.min(x)), max(0, engine.store.max(x)))


def post_quotient(engine: Engine, x: View, y: View, quotient: View) -> None:
    """Division that rounds towards zero."""
    largest = max(engine.store.max(x), -engine.store.min(x))
    engine.restrict(quotient, -largest, largest)
    _post_division(engine, x, y, quotient, _no_larger_than(engine, x))


def post_remainder(engine: Engine, x: View, y: View, rest: View) -> None:
    store = engine.store
    largest = max(store.max(x), -store.min(x))
    lowest = 0 if store.min(x) >= 0 and store.min(y) >= 0 else -largest
    _post_division(engine, x, y, engine.new_variable(lowest, largest), rest)
