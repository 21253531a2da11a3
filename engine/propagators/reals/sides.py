"""The bounds of continuous and integer variables alike, as doubles."""

from math import ceil, inf

from fzn_engine.arrays import View, doubles, longs, longs_of
from fzn_engine.core.constants import FOREVER, LIMIT
from fzn_engine.core.premises import Premises
from fzn_engine.propagators.reals.grid import cell, edge

EXACT = 2**53  # a double holds every integer up to this
# Bounds can creep for ever, so a small step is not taken: these are parts of the width, and of
# the bound where there is no width.
LEAST_STEP = 0.03
LEAST_OPEN_STEP = 0.1
NARROWEST = 1e-13
FARTHEST_OPEN = 1e5  # nor is an open range pushed out to where the simplex cannot follow


class Sides:
    """A variable is a *column*. Side `2 * column` is the column, and the next is its negation."""

    def __init__(
        self,
        because: Premises,
        views: list[View],
        declared: list[float],
        real_count: int,
        unit: float,
    ) -> None:
        """The continuous columns come first, and have a least value for each side."""
        self.because = because
        self.store = because.store
        self.count = len(views)
        self.real_count = real_count
        self.is_resting = False  # the rows narrow nothing, while a search has its own bounds
        self.unit = unit  # a value that is far smaller is as good as 0
        self.views = longs_of([x ^ flip for x in views for flip in (0, 1)])
        self.declared = doubles(len(declared))
        for side in range(len(declared)):
            self.declared[side] = declared[side]
        # Two for each side: at the node, and at the root.
        self.last_bounds = longs(4 * len(views), FOREVER)
        self.last_values = doubles(4 * len(views))

    def value_of(self, side: int, bound: int) -> float:
        """The least value of a side, given the lower bound of its view."""
        if side < 2 * self.real_count:
            return max(self.declared[side], edge(bound - (side & 1)))
        return float(min(bound, EXACT)) if bound >= -EXACT else -inf

    def bound_for(self, side: int, value: float) -> int:
        """The lower bound of a side's view, given its least value."""
        if side < 2 * self.real_count:
            return -cell(-value) if side & 1 else cell(value)
        if abs(value) > LIMIT:
            return LIMIT if value > 0 else -LIMIT
        return ceil(value)

    def least(self, side: int) -> float:
        return self._remembered(2 * side, self.store.bounds[self.views[side]])

    def least_at_root(self, side: int) -> float:
        return self._remembered(2 * side + 1, self.store.root_bounds[self.views[side]])

    def _remembered(self, place: int, bound: int) -> float:
        if self.last_bounds[place] != bound:
            self.last_bounds[place] = bound
            self.last_values[place] = self.value_of(place >> 1, bound)
        return self.last_values[place]

    def interval(self, column: int) -> tuple[float, float]:
        return self.least(2 * column), -self.least(2 * column + 1)

    def narrow(self, side: int, value: float, reason: int, tag: int) -> bool:
        """Raise a side's least value, if that is worth it. False on a conflict."""
        old = self.least(side)
        if not value > old:
            return True
        most = -self.least(side ^ 1)
        if side < 2 * self.real_count and value <= most:
            if most == inf:
                value = min(value, FARTHEST_OPEN)
            step = LEAST_OPEN_STEP * abs(old) if most == inf else LEAST_STEP * (most - old)
            if old != -inf and value - old <= step + NARROWEST * (self.unit + abs(value)):
                return True
        return self.store.tighten(self.views[side], self.bound_for(side, value), reason, tag)

    def because_of(self, side: int) -> None:
        self.because.lower_bound(self.views[side])
