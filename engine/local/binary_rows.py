"""A model as plain inequalities over variables with two values, if it is nothing more."""

from fzn_engine.arrays import Exact, doubles, longs
from fzn_engine.incidence import Incidence
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.constants import FAR, FIRST_GLOBAL, PARITY, UNLIMITED
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack


class BinaryRows:
    """A row is `sum(weight * bit) <= most`. A variable is its least value plus its bit."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.model = wiring.model
        self.domains = wiring.domains
        self.variables = Stack()  # those that have a bit
        self.count = 0
        self.start = Stack()
        self.variable = Stack()
        self.weight = Stack()
        self.most = Stack()
        self.largest = Stack()  # of a row's weights, in size
        self.unit = doubles(0)  # one over their mean size
        self.uses = Incidence(wiring.model.variable_count)  # the rows of each variable
        self.cost = longs(wiring.model.variable_count)
        self.base_cost = 0  # when no bit is set
        self.fits: bool = self._read_costs() and self._read_rows()
        if self.fits:
            self._find_uses()

    def _is_wide(self, x: Variable) -> bool:
        return self.domains.high[x] - self.domains.low[x] > 1 or self.domains.universe[x] != 0

    def _read_costs(self) -> bool:
        if not self.model.goals:
            return True
        goal = self.model.goals[0]
        base: Exact = goal.offset
        reach: Exact = 0
        x: Variable
        for x, weight in goal.terms.items():
            base += weight * self.domains.low[x]
            reach += abs(weight)
            if self._is_wide(x) or reach + abs(base) > FAR:
                return False
            self.cost[x] = 0 if self.domains.is_fixed(x) else weight
            self.base_cost = base
        return bool(goal.terms)

    def _read_rows(self) -> bool:
        """An equation may only work out a wider variable, as that of the objective does."""
        model = self.model
        spare: int = 0
        for x in range(model.variable_count):
            if self._is_wide(x):
                spare += 1 if self.wiring.uses.length(x) else 0
            elif not self.domains.is_fixed(x) and not model.is_eliminated.at[x]:
                self.variables.push(x)
        self.start.push(0)
        for row in range(model.constraint_count):
            if not self.wiring.is_used[row]:
                continue
            kind = model.kind.at[row]
            if kind >= FIRST_GLOBAL or kind == PARITY or not model.is_plain(row, kind):
                return False
            if self._has_wide_term(row) != model.is_equation(row):
                return False
            if model.is_equation(row):
                spare -= 1
            else:
                self._add(row, 1, self.wiring.most[row])
                self._add(row, -1, -self.wiring.least[row])
        return self.count > 0 and spare >= 0

    def _has_wide_term(self, row: int) -> bool:
        for i in range(self.model.start.at[row], self.model.end.at[row]):
            if self._is_wide(self.model.operand.at[i]):
                return True
        return False

    def _add(self, row: int, sign: int, most: int) -> None:
        model = self.model
        if most == UNLIMITED:
            return
        largest: int = 0
        for i in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[i]
            most -= sign * model.weight.at[i] * self.domains.low[x]
            if model.weight.at[i] and not self.domains.is_fixed(x):
                self.variable.push(x)
                self.weight.push(sign * model.weight.at[i])
                self.uses.count(x)
                largest = max(largest, abs(model.weight.at[i]))
        self.start.push(self.variable.size)
        self.most.push(most)
        self.largest.push(largest)
        self.count += 1

    def _find_uses(self) -> None:
        self.uses.allot()
        self.unit = doubles(self.count)
        for row in range(self.count):
            total = 0.0
            for i in range(self.start.at[row], self.start.at[row + 1]):
                self.uses.place(self.variable.at[i], row, self.weight.at[i])
                total += abs(self.weight.at[i])
            self.unit[row] = (self.start.at[row + 1] - self.start.at[row]) / max(total, 1.0)
