"""What the columns of the relaxation stand for in the engine."""

from fzn_engine.arrays import Bytes, Doubles, Literal, Longs, View, doubles, flags
from fzn_engine.core.constants import NONE, ZERO
from fzn_engine.core.store import Store
from fzn_engine.lp.box import ColumnBox
from fzn_engine.lp.constants import ENDLESS, LARGEST_WHOLE
from fzn_engine.propagators.reals.sides import Sides
from fzn_engine.stack import Stack


class ColumnTable:
    """A column is an integer, a real, or a literal as 0 or 1. Column 0 is the constant 0."""

    def __init__(self, store: Store, reals: Sides | None = None) -> None:
        self.store = store
        self.reals = reals
        self.count = 0
        self.is_literal = Stack()
        self.real_side = Stack()  # among those of `reals`, or NONE
        # By side.
        self.view = Stack()
        self.threshold = Stack()  # a literal's side is at its greater value from here on
        self.add_literal(ZERO, 1)

    def add_integer(self, x: View) -> int:
        return self._add(x, 0, False, NONE)

    def add_real(self, x: View, side: int) -> int:
        return self._add(x, 0, False, side)

    def add_literal(self, x: View, threshold: int) -> int:
        return self._add(x, threshold, True, NONE)

    def _add(self, x: View, threshold: int, is_literal: bool, real_side: int) -> int:
        self.is_literal.push(is_literal)
        self.real_side.push(real_side)
        self.view.push(x)
        self.view.push(x ^ 1)
        self.threshold.push(threshold)
        self.threshold.push(1 - threshold)
        self.count += 1
        return self.count - 1

    def _at(self, side: int, bound: int) -> int:
        if not self.is_literal.at[side >> 1]:
            return bound
        return (1 if bound >= self.threshold.at[side] else 0) - (side & 1)

    def least(self, side: int) -> int:
        """Of one that is not a real."""
        return self._at(side, self.store.bounds[self.view.at[side]])

    def value_of(self, side: int, bound: int) -> float:
        """The least value of a side, given the lower bound of its view."""
        if self.reals is not None and self.real_side.at[side >> 1] != NONE:
            return self.reals.value_of(self.real_side.at[side >> 1] ^ (side & 1), bound)
        value: float = self._at(side, bound)
        return min(value, LARGEST_WHOLE) if value >= -LARGEST_WHOLE else -ENDLESS

    def view_bound(self, side: int, value: float) -> int:
        """What `side >= value` says of the side's view. It must rule out some value."""
        if self.reals is not None and self.real_side.at[side >> 1] != NONE:
            return self.reals.bound_for(self.real_side.at[side >> 1] ^ (side & 1), value)
        if self.is_literal.at[side >> 1]:
            return self.threshold.at[side]
        whole: int = int(max(-4e18, min(value, LARGEST_WHOLE)))
        return whole + 1 if whole < value else whole

    def at_least(self, side: int, value: float) -> Literal:
        return self.store.literal(self.view.at[side], self.view_bound(side, value))

    def value_in(self, column: int, solution: Longs) -> float:
        """In one that has a value for each variable of the engine."""
        x = self.view.at[2 * column]
        owner = self.store.owner(x)
        value = solution[owner]
        if owner != x >> 1:
            value = 1 if value == self.store.own_value[x >> 1] else 0
        return self.value_of(2 * column, -value if x & 1 else value)

    def box(self) -> ColumnBox:
        """A real has the bounds that were declared, which no rounding has touched."""
        least: Doubles = doubles(2 * self.count)
        is_whole: Bytes = flags(self.count)
        for side in range(2 * self.count):
            least[side] = self.value_of(side, self.store.bounds[self.view.at[side]])
            is_whole[side >> 1] = self.real_side.at[side >> 1] == NONE
            if self.reals is not None and not is_whole[side >> 1]:
                least[side] = self.reals.declared[self.real_side.at[side >> 1] ^ (side & 1)]
        return ColumnBox(self.store, least, is_whole)
