"""`x = y + offset` to domain consistency, and linear equations in general."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import FALSE, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.constants import HOLE
from fzn_engine.propagators.arithmetic.equating import Equating
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.sums import Sum


class Equal(Equating):
    def __init__(self, engine: Engine, x: View, y: View, offset: int) -> None:
        Propagator.__init__(self, engine.because)
        self.x = x
        self.y = y
        self.offset = offset
        self.has_new_holes = True

    def notify(self, tag: int) -> bool:
        self.has_new_holes = True
        return True

    def propagate(self) -> bool:
        if not self.equate_bounds(self.x, self.y, self.offset):
            return False
        # Under a condition, holes that were made before it came true may need copying again.
        if not self.has_new_holes and self.condition == TRUE:
            return True
        self.has_new_holes = False
        return self.equate_holes(self.x, self.y, self.offset)

    def explain(self, tag: int, view: View, value: int) -> None:
        self.explain_equating(self.x, self.y, self.offset, tag, view, value)

    def explain_shift(self, tag: int, view: View) -> View:
        return NONE if tag & HOLE else view ^ self.x ^ self.y

    def is_violated(self) -> bool:
        return not self.can_equal(self.x, self.y, self.offset)

    def explain_violation(self) -> None:
        self.explain_cannot_equal(self.x, self.y, self.offset)


def post_zero(engine: Engine, total: Sum, condition: Literal) -> None:
    """If `condition` holds, `total = 0`."""
    if condition == FALSE:
        return
    if total.constant % total.divisor():
        engine.add_implication(condition, FALSE)
    elif len(total.terms) <= 1:
        engine.add_implication(condition, total.equals_zero())
    elif difference := total.as_difference():
        x, y, offset = difference
        equal = Equal(engine, x, y, offset)
        engine.post(equal, condition)
        for side in (x, y):
            engine.watch_bounds(side, equal)
            engine.watch_holes(side, equal, HOLE)
    else:
        post_at_most_zero(engine, total, condition)
        post_at_most_zero(engine, total.negated(), condition)
