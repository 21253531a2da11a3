"""Write rows in terms of views and literals, and give those their columns."""

from fzn_engine.arrays import Exact, Literal, View
from fzn_engine.core.constants import NONE, TRUE, VIEW_MASK
from fzn_engine.core.store import Store
from fzn_engine.lp.columns import ColumnTable
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.rows import Rows
from fzn_engine.propagators.reals.sides import Sides

LARGEST_WEIGHT: Exact = 2**40
LARGEST_SIDE: Exact = 2**51
LARGEST_SWITCH: Exact = 2**32  # a condition that needs a larger weight relaxes to nothing


class Writer:
    """Add terms, and then say what holds of their sum. For the root only.

    A fact with several names gets one column, which makes the rows that would link them needless.
    A *mark* is a literal in terms of columns: twice its column, plus 1 if it is the opposite.
    """

    def __init__(self, store: Store, reals: Sides | None) -> None:
        self.store = store
        self.columns = ColumnTable(store, reals)
        self.rows = Rows()
        self.terms: dict[int, Exact] = {}
        self.constant: Exact = 0
        self.previous: dict[int, Exact] = {}  # the terms of the last row

        self.same_as: dict[View, tuple[View, int]] = {}  # a variable is a view plus an offset
        self.meaning: dict[View, Literal] = {}  # of a 0..1 variable that stands for a literal
        self.objective: View = NONE  # a variable that is written as the sum that it equals
        self.objective_terms: dict[int, Exact] = {}
        self.objective_constant: Exact = 0

        # The columns of each variable: its own, by threshold, and by value.
        self.integers: dict[View, int] = {}
        self.thresholds: dict[View, dict[int, int]] = {}
        self.values: dict[View, dict[int, int]] = {}

    # Names

    def resolve(self, x: View) -> tuple[View, int]:
        offset: int = 0
        while x & ~1 in self.same_as:
            base: View
            shift: int
            base, shift = self.same_as[x & ~1]
            offset += -shift if x & 1 else shift
            x = base ^ (x & 1)
            self.store.work += 4
        return x, offset

    def equate(self, x: View, y: View, offset: int) -> bool:
        """Note that `x = y + offset`. False if that must be a row after all."""
        first, first_offset = self.resolve(x)
        second, second_offset = self.resolve(y)
        shift: Exact = second_offset + offset - first_offset
        if first >> 1 == second >> 1 or abs(shift) > LARGEST_SWITCH:
            return False
        if min(self.store.size(first), self.store.size(second)) <= 2:
            return False  # it may be another's literal, and the names could go round in a circle
        self.same_as[first & ~1] = (second ^ 1, -shift) if first & 1 else (second, shift)
        return True

    def adopt(self, x: View) -> int:
        """Give an integer a column now. Unless it goes by another name, that will serve for it."""
        column = self.columns.add_integer(x)
        is_plain = x & 1 == 0 and x not in self.same_as and x not in self.meaning
        if is_plain and self.store.size(x) > 2:
            self.integers.setdefault(x, column)
        elif (
            is_plain
            and self.store.role[x >> 1] >= 0
            and (self.store.min(x), self.store.max(x)) == (0, 1)
        ):
            self.thresholds.setdefault(x, {}).setdefault(1, column)
        return column

    def mark(self, literal: Literal) -> int:
        return self._mark_of_bound(literal & VIEW_MASK, self.store.value_of(literal))

    def mark_of_value(self, x: View, value: int) -> int:
        store = self.store
        offset: int
        x, offset = self.resolve(x)
        value = offset - value if x & 1 else value - offset
        x &= ~1
        if not store.contains(x, value):
            return 0
        if value == store.min(x):
            return self._mark_of_bound(x, value + 1) ^ 1
        if value == store.max(x):
            return self._mark_of_bound(x, value)
        known: dict[int, int] = self.values.setdefault(x, {})
        if value not in known:
            known[value] = self.columns.add_literal(store.equals(x, value) & VIEW_MASK, 1)
        column: int = known[value]
        return 2 * column

    def _mark_of_bound(self, x: View, value: int) -> int:
        store = self.store
        offset: int
        x, offset = self.resolve(x)
        value -= offset
        if x & 1:
            return self._mark_of_bound(x ^ 1, 1 - value) ^ 1
        if value <= store.min(x) or value > store.max(x):
            return 1 if value <= store.min(x) else 0
        if store.role[x >> 1] < 0:
            return self.mark_of_value(-store.role[x >> 1], store.own_value[x >> 1])
        if x in self.meaning:
            return self.mark(self.meaning[x])
        value = store.next_value(x, value - 1)
        known: dict[int, int] = self.thresholds.setdefault(x, {})
        if value not in known:
            known[value] = self.columns.add_literal(x, value)
        column: int = known[value]
        return 2 * column

    # Terms

    def add_column(self, weight: Exact, column: int) -> None:
        self.terms[column] = self.terms.get(column, 0) + weight
        self.store.spend(25)

    def add_mark(self, weight: Exact, mark: int) -> None:
        if mark & 1:
            self.constant += weight
        if mark > 1:
            self.add_column(-weight if mark & 1 else weight, mark >> 1)

    def add_literal(self, weight: Exact, literal: Literal) -> None:
        self.add_mark(weight, self.mark(literal))

    def add(self, weight: Exact, x: View) -> None:
        store = self.store
        offset: int
        x, offset = self.resolve(x)
        self.constant += weight * offset
        if x & 1:
            weight = -weight
            x ^= 1
        if x == self.objective:
            self.constant += weight * self.objective_constant
            for column, cost in self.objective_terms.items():
                self.add_column(weight * cost, column)
        elif store.size(x) <= 2:
            self.constant += weight * store.min(x)
            step: Exact = store.max(x) - store.min(x)
            self.add_mark(weight * step, self._mark_of_bound(x, store.max(x)))
        else:
            if x not in self.integers:
                self.integers[x] = self.columns.add_integer(x)
            self.add_column(weight, self.integers[x])

    def greatest(self) -> Exact:
        total = self.constant
        column: int
        for column, weight in self.terms.items():
            total -= abs(weight) * self.columns.least(2 * column + (1 if weight > 0 else 0))
        return total

    # Rows

    def at_most(self, bound: Exact, condition: Literal = TRUE) -> None:
        """If the condition is false, the row gives way by as much as it could ever need."""
        self.constant -= bound
        overshoot: Exact = self.greatest()
        if condition != TRUE and 0 < overshoot <= LARGEST_SWITCH:
            self.add_literal(overshoot, condition)
            self.constant -= overshoot
        elif condition != TRUE and not self.store.is_true(condition):
            overshoot = 0
        self._close(overshoot > 0, False)

    def equal(self, value: Exact) -> None:
        self.constant -= value
        self._close(True, True)

    def discard(self) -> None:
        self._close(False, False)

    def _close(self, is_wanted: bool, is_equation: bool) -> None:
        terms = {column: weight for column, weight in self.terms.items() if weight}
        most: Exact = -self.constant
        self.terms = {}
        self.constant = 0
        if not (is_wanted and terms) or abs(most) > LARGEST_SIDE:
            return
        if max([abs(weight) for weight in terms.values()]) > LARGEST_WEIGHT:
            return
        if not is_equation and self._is_other_side(terms):
            self.rows.least.at[self.rows.count - 1] = -most
            self.previous = {}
            return
        for column, weight in terms.items():
            self.rows.add_term(weight, column)
        self.rows.close(most if is_equation else -ENDLESS, most)
        self.previous = {} if is_equation else terms

    def _is_other_side(self, terms: dict[int, Exact]) -> bool:
        """An equation reaches the engine as two sums in a row."""
        if len(terms) != len(self.previous):
            return False
        for column, weight in terms.items():
            if self.previous.get(column) != -weight:
                return False
        return True
