"""Bounds from products, powers and the functions of one real."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import COSTLY, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.reals import intervals
from fzn_engine.propagators.reals.functions import SQUARE
from fzn_engine.propagators.reals.intervals import Interval
from fzn_engine.propagators.reals.sides import Sides
from fzn_engine.propagators.reals.system import Curve

HALVING_WORK = 15_000


class CurveBounds(Propagator):
    """A tag is the column whose own bounds an inference did not use, if there is one."""

    def __init__(self, sides: Sides, curve: Curve) -> None:
        super().__init__(sides.because)
        self.priority = COSTLY
        self.cost = 600
        self.sides = sides
        self.curve = curve

    def propagate(self) -> bool:
        curve, of = self.curve, self.sides.interval
        if curve.is_bilinear:
            whole, x, y = curve.as_product
            return (
                self._narrow_result(whole, intervals.product(of(x), of(y)))
                and self._narrow(x, intervals.factor(of(whole), of(y), of(x)))
                and self._narrow(y, intervals.factor(of(whole), of(x), of(y)))
            )
        _, result, x, y, function = curve
        if function is None:
            return self._narrow_result(result, intervals.power(of(x), of(y)))
        if not self._narrow_result(result, function.image(of(x))):
            return False
        if function is SQUARE:
            return self._narrow(x, intervals.root(of(result), of(x)))
        preimage = function.preimage(of(result), of(x))
        self.store.spend(HALVING_WORK * (preimage != of(x)))
        return self._narrow(x, preimage)

    def _narrow_result(self, column: int, interval: Interval) -> bool:
        is_alone = self.curve.columns.count(column) == 1
        return self._narrow(column, interval, column if is_alone else NONE)

    def _narrow(self, column: int, interval: Interval, tag: int = NONE) -> bool:
        low, high = interval
        if low > high:
            return self.store.fail(self.id, NONE)
        narrow = self.sides.narrow
        return narrow(2 * column, low, self.id, tag) and narrow(2 * column + 1, -high, self.id, tag)

    def explain(self, tag: int, view: View, value: int) -> None:
        for column in self.curve.columns:
            if column != tag:
                self.because.both_bounds(self.sides.views[2 * column])


def post_curve(engine: Engine, sides: Sides, curve: Curve) -> None:
    propagator = CurveBounds(sides, curve)
    engine.post(propagator, TRUE)
    for column in curve.columns:
        engine.watch_bounds(sides.views[2 * column], propagator)
