"""Narrow the index and the result of each lookup in a constant array to what the other allows.

Where one lookup's result is the index of others, most of their places often turn out to be dead.
"""

from fzn_engine.arrays import flags
from fzn_engine.model.constants import NONE
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.model.ranges import contains, size, union
from fzn_engine.presolve.workspace import Pass, Workspace
from fzn_engine.stack import Stack


class Lookups(Pass):
    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.lookups = Stack()
        self.is_index = flags(space.model.variable_count)
        self.places = Stack()  # those of one lookup that are left

    def run(self) -> None:
        model = self.model
        lookup: int = KINDS["lookup"]
        for c in range(model.constraint_count):
            if model.is_plain(c, lookup):
                self.lookups.push(c)
                self.is_index[model.operand.at[model.start.at[c]]] = True
        for feeds_another in range(1, -1, -1):
            for k in range(self.lookups.size):
                result = model.operand.at[model.start.at[self.lookups.at[k]] + 2]
                if self.is_index[result] == feeds_another and self.space.may_go_on():
                    self._narrow(self.lookups.at[k])

    def _narrow(self, c: int) -> None:
        model = self.model
        index = model.operand.at[model.start.at[c]]
        array = model.operand.at[model.start.at[c] + 1]
        result = model.operand.at[model.start.at[c] + 2]
        self.space.narrow(index, 1, model.cells.at[array])
        if model.is_infeasible or index == result:
            return
        if self._find_places(index, array, result):
            self._restrict(index, self.places.to_list())
        if model.is_infeasible:
            return
        self._narrow_result(array, result)
        if model.is_fixed(result):
            self.space.remove(c)

    def _find_places(self, index: Variable, array: int, result: Variable) -> bool:
        """Return whether any is lost."""
        self.places.size = 0
        allowed: Ranges = self.model.ranges(result)
        is_any_lost = False
        low: int
        high: int
        for low, high in self.model.ranges(index):
            self.space.spend(20 + (high - low + 1) * len(allowed))
            for place in range(low, high + 1):
                if self._can_be(result, self.model.cells.at[array + place], allowed):
                    self.places.push(place)
                else:
                    is_any_lost = True
        return is_any_lost

    def _can_be(self, x: Variable, value: int, ranges: Ranges) -> bool:
        if self.model.shape.at[x] == NONE:
            return self.model.low.at[x] <= value <= self.model.high.at[x]
        return contains(ranges, value)

    def _narrow_result(self, array: int, result: Variable) -> None:
        """Holes would keep other passes from a variable, so only an index gets them."""
        cells = self.model.cells
        if self.is_index[result]:
            values = [cells.at[array + self.places.at[k]] for k in range(self.places.size)]
            self._restrict(result, values)
            return
        low = high = cells.at[array + self.places.at[0]]
        for k in range(1, self.places.size):
            low = min(low, cells.at[array + self.places.at[k]])
            high = max(high, cells.at[array + self.places.at[k]])
        self.space.narrow(result, low, high)

    def _restrict(self, x: Variable, values: list[int]) -> None:
        self.space.spend(20 * len(values))
        ranges = union([(value, value) for value in values])
        if size(ranges) < size(self.model.ranges(x)):
            self.space.restrict(x, ranges)
