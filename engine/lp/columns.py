"""What the columns of the relaxation stand for in the engine."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import ZERO
from fzn_engine.core.store import Store
from fzn_engine.stack import Stack


class ColumnTable:
    """A column is an integer variable, or a literal as 0 or 1. Column 0 is the constant 0.

    As with views, a *side* is a column (2 * column) or its negation (2 * column + 1).
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.count = 0
        self.is_literal = Stack()
        # By side.
        self.view = Stack()
        self.threshold = Stack()  # a literal's side is at its greater value from here on
        self.add_literal(ZERO, 1)

    def add_integer(self, x: View) -> int:
        return self._add(x, 0, False)

    def add_literal(self, x: View, threshold: int) -> int:
        return self._add(x, threshold, True)

    def _add(self, x: View, threshold: int, is_literal: bool) -> int:
        self.is_literal.push(is_literal)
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
        return self._at(side, self.store.bounds[self.view.at[side]])

    def root_least(self, side: int) -> int:
        return self._at(side, self.store.root_bounds[self.view.at[side]])

    def root_width(self, column: int) -> int:
        return -self.root_least(2 * column + 1) - self.root_least(2 * column)

    def root_size(self, column: int) -> int:
        """The largest that its value can be, with either sign."""
        return -min(self.root_least(2 * column), self.root_least(2 * column + 1))

    def view_bound(self, side: int, value: int) -> int:
        """What `side >= value` says of the side's view. It must rule out some value."""
        return self.threshold.at[side] if self.is_literal.at[side >> 1] else value

    def at_least(self, side: int, value: int) -> Literal:
        return self.store.literal(self.view.at[side], self.view_bound(side, value))
