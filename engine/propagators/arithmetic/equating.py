"""The reasoning for `x = y + offset`, to domain consistency, for any propagator that needs it."""

from fzn_engine.arrays import View
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.constants import BACKWARD, FORWARD, HOLE


class Equating(Propagator):
    """What it takes to keep `x = y + offset`, for propagators that do so some of the time."""

    def equate_bounds(self, x: View, y: View, offset: int) -> bool:
        store = self.store
        return (
            store.tighten(x, store.bounds[y] + offset, self.id, FORWARD)
            and store.tighten(x ^ 1, store.bounds[y ^ 1] - offset, self.id, FORWARD)
            and store.tighten(y, store.bounds[x] - offset, self.id, BACKWARD)
            and store.tighten(y ^ 1, store.bounds[x ^ 1] + offset, self.id, BACKWARD)
        )

    def equate_holes(self, x: View, y: View, offset: int) -> bool:
        return self._copy_holes(x, y, offset, FORWARD) and self._copy_holes(y, x, -offset, BACKWARD)

    def _copy_holes(self, x: View, y: View, offset: int, direction: int) -> bool:
        """Remove from `x` the single values that `y` has lost. Bounds take care of long gaps."""
        store = self.store
        if not store.has_holes(y):
            return True
        values = store.values
        table = store.role[y >> 1]
        high = store.max(y & ~1)
        for slot in range(values.seek(table, store.min(y & ~1)), values.end[table]):
            value = values.low[slot]
            if value >= high:
                break
            if store.bounds[values.boolean[slot] ^ 1] == 0:
                lost = -value if y & 1 else value
                if not store.remove(x, lost + offset, self.id, HOLE + direction):
                    return False
                store.work += 2
            store.work += 1
        return True

    def explain_equating(
        self, x: View, y: View, offset: int, tag: int, view: View, value: int
    ) -> None:
        if tag & BACKWARD:
            x, y, offset = y, x, -offset
        if tag & HOLE:
            self.because.not_equal(y, self.store.removed_value(x, view) - offset)
        elif view == x:
            self.because.at_least(y, value - offset)
        else:
            self.because.at_least(y ^ 1, value + offset)

    def can_equal(self, x: View, y: View, offset: int) -> bool:
        """False if the bounds are disjoint, or one side's only value is not in the other."""
        store = self.store
        low = store.bounds[y] + offset
        high = offset - store.bounds[y ^ 1]
        if low > -store.bounds[x ^ 1] or high < store.bounds[x]:
            return False
        if low == high:
            return store.contains(x, low)
        if store.bounds[x] == -store.bounds[x ^ 1]:
            return store.contains(y, store.bounds[x] - offset)
        return True

    def explain_cannot_equal(self, x: View, y: View, offset: int) -> None:
        because = self.because
        if because.min(y) + offset > because.max(x):
            self._explain_apart(x, y, offset)
        elif because.min(x) - offset > because.max(y):
            self._explain_apart(y, x, -offset)
        elif because.min(y) == because.max(y):
            because.equal(y, because.min(y))
            because.not_equal(x, because.min(y) + offset)
        else:
            because.equal(x, because.min(x))
            because.not_equal(y, because.min(x) - offset)

    def _explain_apart(self, x: View, y: View, offset: int) -> None:
        """`x` lies wholly below `y + offset`. Draw the line at a root bound, if one will do."""
        line = max(self.because.max(x), self.store.root_bounds[y] + offset - 1)
        if self.because.min(y) + offset > -self.store.root_bounds[x ^ 1]:
            line = -self.store.root_bounds[x ^ 1]
        self.because.at_most(x, line)
        self.because.at_least(y, line + 1 - offset)
