"""`x ** y = z`, where a negative exponent means `1 div x ** -y`.

A constant exponent becomes products. Otherwise the propagator bounds the result while base and
exponent are positive, and fixes it once both are fixed.
"""

from fzn_engine.arrays import Exact, View
from fzn_engine.core.constants import COSTLY, LIMIT, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.product import post_product
from fzn_engine.propagators.sums import weighted_sum

# Any base beyond 1 leaves the range at this exponent.
LARGEST_EXPONENT = 62


def _power(base: Exact, exponent: Exact) -> int:
    """The power, or just past the limit if it is out of range or undefined."""
    if base == 0 and exponent < 0:
        return LIMIT + 1
    if abs(base) == 1:
        return base if exponent % 2 else 1
    if exponent < 0:
        return 0
    result: Exact = base ** min(exponent, LARGEST_EXPONENT)
    return result if abs(result) <= LIMIT else LIMIT + 1


class Power(Propagator):
    def __init__(self, engine: Engine, x: View, y: View, z: View) -> None:
        Propagator.__init__(self, engine.because)
        self.x = x
        self.y = y
        self.z = z
        self.priority = COSTLY
        self.cost = 100

    def propagate(self) -> bool:
        store = self.store
        x, y, z = self.x, self.y, self.z
        if store.is_fixed(x) and store.is_fixed(y):
            result = _power(store.min(x), store.min(y))
            return self._bound(z, result) and self._bound(z ^ 1, -result)
        largest = _power(max(1, store.max(x), -store.min(x)), max(0, store.max(y)))
        if not (self._bound(z, -largest) and self._bound(z ^ 1, -largest)):
            return False
        if store.min(x) < 1 or store.min(y) < 0:
            return True
        if not self._bound(z, _power(store.min(x), store.min(y))):
            return False
        return self._limit_operand(x) and self._limit_operand(y)

    def _bound(self, view: View, value: int) -> bool:
        if value <= self.store.min(view):
            return True
        self.because.both_bounds(self.x)
        self.because.both_bounds(self.y)
        return self.infer(view, value)

    def _limit_operand(self, operand: View) -> bool:
        """Bisect for the largest base or exponent that keeps the result within its bound."""
        store = self.store
        low = store.min(operand)
        high = store.max(operand)
        while low < high:
            middle = (low + high + 1) >> 1
            base = middle if operand == self.x else store.min(self.x)
            exponent = middle if operand == self.y else store.min(self.y)
            if _power(base, exponent) <= store.max(self.z):
                low = middle
            else:
                high = middle - 1
        if high == store.max(operand):
            return True
        self.because.lower_bound(self.x)
        self.because.lower_bound(self.y)
        self.because.lower_bound(self.z ^ 1)
        return self.infer(operand ^ 1, -high)


def post_power(engine: Engine, x: View, y: View, z: View) -> None:
    store = engine.store
    if store.is_fixed(y) and 1 <= store.min(y) <= LARGEST_EXPONENT:
        _post_constant_power(engine, x, store.min(y), z)
        return
    power = Power(engine, x, y, z)
    engine.post(power, TRUE)
    for view in (x, y, z):
        engine.watch_bounds(view, power)


def _post_constant_power(engine: Engine, x: View, exponent: int, z: View) -> None:
    if exponent == 1:
        post_zero(engine, weighted_sum(engine, [1, -1], [x, z], 0), TRUE)
        return
    smaller = exponent - 1 if exponent & 1 else exponent >> 1
    part = x
    if smaller > 1:
        largest = min(LIMIT, _power(max(engine.store.max(x), -engine.store.min(x)), smaller))
        part = engine.new_variable(-largest, largest)
        _post_constant_power(engine, x, smaller, part)
    post_product(engine, part, x if exponent & 1 else part, z)
