"""Which variables each constraint reads, and with what weight in its sum or tally."""

from collections.abc import Callable

from fzn_engine.arrays import flags, ints, longs
from fzn_engine.incidence import Incidence
from fzn_engine.local.constants import LARGEST_ARGUMENT, WIDEST_TALLY
from fzn_engine.local.domains import Domains
from fzn_engine.model.constants import (
    AT_MOST_ONE,
    CLAUSE,
    CONDITION,
    FIRST_GLOBAL,
    LIMIT,
    LINEAR,
    MANY,
    NONE,
    NUMBER,
    RANGES,
    UNLIMITED,
)
from fzn_engine.model.kinds import COUNTED, IMPLIED, RECORDS, WEIGHT
from fzn_engine.model.model import Model
from fzn_engine.stack import Stack

# The argument whose values are counted, and the one with their weights, if any.
TALLIES = {
    k: (one.place(COUNTED), one.place(WEIGHT)) for k, one in RECORDS.items() if one.places(COUNTED)
}
MOST_TALLY_CELLS = 4_000_000
POLL_EVERY = 1023


class Wiring:
    """A row's sum should lie from `least` to `most`; a tally is for the values in that range."""

    def __init__(self, domains: Domains, poll: Callable[[], None]) -> None:
        model: Model = domains.model
        self.model = model
        self.domains = domains
        self.poll = poll
        self.fits = domains.fits  # and no sum can overflow
        self.is_used = flags(model.constraint_count)
        self.least = longs(model.constraint_count)
        self.most = longs(model.constraint_count)
        self.tally = longs(model.constraint_count, NONE)  # its first cell
        self.cell_count: int = model.variable_count + 2 * model.constraint_count
        self.deepest = 0  # of the definitions
        self.terms = Stack()
        # The variables that are not fixed: by constraint, and the other way round.
        self.scope_start = ints(model.constraint_count + 1)
        self.scope = Stack()
        self.uses = Incidence(model.variable_count)
        self._find_scopes()
        self._find_uses()

    def list_terms(self, constraint: int) -> None:
        """Fill `terms` with pairs of a variable and its weight, which is 0 if it is only read."""
        model = self.model
        self.terms.size = 0
        first = model.start.at[constraint]
        if model.kind.at[constraint] < FIRST_GLOBAL:
            for i in range(first, model.end.at[constraint]):
                self._add(model.operand.at[i], model.weight.at[i])
        else:
            self._list_arguments(constraint)
        self._add(model.when.at[constraint] >> 1, 0)
        if model.unless.at[constraint] >> 1 != model.when.at[constraint] >> 1:
            self._add(model.unless.at[constraint] >> 1, 0)

    def _list_arguments(self, constraint: int) -> None:
        model = self.model
        first = model.start.at[constraint]
        counted: int = NONE
        weighed: int = NONE
        if self.tally[constraint] != NONE:
            counted, weighed = TALLIES[model.kind.at[constraint]]
        for i in range(first, model.end.at[constraint]):
            form = model.weight.at[i] & ~MANY
            word = model.operand.at[i]
            shift = 1 if form == CONDITION else 0
            if form in (NUMBER, RANGES):
                continue
            if not model.weight.at[i] & MANY:
                self._add(word >> shift, 0)
                continue
            for k in range(1, 1 + model.cells.at[word]):
                weight: int = 1 if i - first == counted else 0
                if weight and weighed != NONE:
                    weight = model.cells.at[model.operand.at[first + weighed] + k]
                self._add(model.cells.at[word + k] >> shift, weight)

    def _add(self, x: int, weight: int) -> None:
        self.terms.push(x)
        self.terms.push(weight)

    def _find_scopes(self) -> None:
        model = self.model
        for constraint in range(model.constraint_count):
            kind = model.kind.at[constraint]
            is_implied = kind >= FIRST_GLOBAL and RECORDS[kind].standing == IMPLIED
            if model.is_live.at[constraint] and not is_implied:
                if kind < FIRST_GLOBAL:
                    self._set_sides(constraint)
                elif kind in TALLIES:
                    self._place_tally(constraint, TALLIES[kind][0])
                self._add_scope(constraint)
            self.scope_start[constraint + 1] = self.scope.size
            self.is_used[constraint] = self.scope.size > self.scope_start[constraint]
            if not constraint & POLL_EVERY:
                self.poll()

    def _add_scope(self, constraint: int) -> None:
        domains = self.domains
        reach = 0.0
        is_global: bool = self.model.kind.at[constraint] >= FIRST_GLOBAL
        self.list_terms(constraint)
        for i in range(0, self.terms.size, 2):
            x = self.terms.at[i]
            if is_global and not domains.universe[x]:
                self.fits = self.fits and max(domains.high[x], -domains.low[x]) < LARGEST_ARGUMENT
            reach += abs(float(self.terms.at[i + 1])) * max(domains.high[x], -domains.low[x])
            if not domains.is_fixed(x):
                self.scope.push(x)
                self.uses.count(x)
        self.fits = self.fits and reach < LIMIT

    def _set_sides(self, row: int) -> None:
        model = self.model
        kind = model.kind.at[row]
        negated: int = 0
        for i in range(model.start.at[row], model.end.at[row]):
            negated += 1 if model.weight.at[i] < 0 else 0
        self.least[row] = model.least.at[row]
        self.most[row] = model.most.at[row]
        if kind == CLAUSE:
            self.least[row] = 1 - negated
        elif kind == AT_MOST_ONE:
            self.most[row] = 1 - negated
        elif kind != LINEAR:  # a parity has no range in which it holds
            self.least[row] = UNLIMITED
            self.most[row] = negated

    def _place_tally(self, constraint: int, argument: int) -> None:
        model = self.model
        array = model.operand.at[model.start.at[constraint] + argument]
        least: int = UNLIMITED
        most: int = -LIMIT
        for i in range(array + 1, array + 1 + model.cells.at[array]):
            least = min(least, self.domains.low[model.cells.at[i]])
            most = max(most, self.domains.high[model.cells.at[i]])
        if 0 <= most - least < WIDEST_TALLY and self.cell_count < MOST_TALLY_CELLS:
            self.least[constraint] = least
            self.most[constraint] = most
            self.tally[constraint] = self.cell_count
            self.cell_count += most - least + 1

    def _find_uses(self) -> None:
        self.uses.allot()
        for constraint in range(self.model.constraint_count):
            if not constraint & POLL_EVERY:
                self.poll()
            if not self.is_used[constraint]:
                continue
            self.list_terms(constraint)
            for i in range(0, self.terms.size, 2):
                x = self.terms.at[i]
                if not self.domains.is_fixed(x):
                    self.uses.place(x, constraint, self.terms.at[i + 1])
