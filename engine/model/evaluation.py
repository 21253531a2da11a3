"""Hold values against a model, and copy the constraints that they do not plainly decide."""

from fzn_engine.arrays import Longs, flags, longs, longs_of
from fzn_engine.model.constants import (
    CLAUSE,
    CONSTANT_SET,
    FIRST_GLOBAL,
    LIMIT,
    LINEAR,
    NONE,
    PARITY,
    SET_OF_INTEGERS,
    UNLIMITED,
)
from fzn_engine.model.kinds import IMPLIED, KINDS, NAMES, RECORDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Ranges, Variable
from fzn_engine.model.ranges import contains, intersection, size
from fzn_engine.model.restriction import Restriction
from fzn_engine.stack import Stack

SWEEPS = 2  # a definition mostly stands before its uses


class Evaluation:
    """A value of UNLIMITED leaves its variable open."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.confirmed = longs(0)  # a solution; what it shares with the values is known to hold
        self.rest = Restriction(model, longs(0), longs(0))
        self.objector: int = NONE  # the origin of a constraint that the values break
        self.scope = Stack()
        self.is_any_open = False
        self.is_skipped = flags(len(NAMES))
        for kind, record in RECORDS.items():
            self.is_skipped[kind] = record.standing == IMPLIED or kind == KINDS["link"]
        self.lookup: int = KINDS["lookup"]
        self.element: int = KINDS["element"]
        self.product: int = KINDS["product"]
        self.absolute: int = KINDS["absolute"]
        self.maximum: int = KINDS["maximum"]
        self.minimum: int = KINDS["minimum"]

    def note_solution(self, values: Longs) -> None:
        self.confirmed = longs_of(values)

    def what_is_left(self, values: Longs, sets: dict[Variable, Ranges]) -> Restriction:
        """Its model is infeasible if the values break something."""
        model = self.model
        self.rest = Restriction(model, longs_of(model.low.at), longs_of(model.high.at))
        self._demand(not model.is_infeasible)
        self.is_any_open = False
        for x in range(model.variable_count):
            if model.sort.at[x] == SET_OF_INTEGERS and x in sets:
                self._fix_set(x, sets[x])
            elif model.sort.at[x] != CONSTANT_SET and not model.is_eliminated.at[x]:
                self._fix(x, model.low.at[x] if model.is_fixed(x) else values[x])
        if self.is_any_open:
            self._work_out()
        for constraint in range(model.constraint_count):
            if model.is_live.at[constraint] and not self.is_skipped[model.kind.at[constraint]]:
                self._take(constraint)
        return self.rest

    def _fix(self, x: Variable, value: int) -> None:
        model = self.model
        if value == UNLIMITED or model.sort.at[x] == SET_OF_INTEGERS:
            self.is_any_open = True
            return
        fits: bool = model.low.at[x] <= value <= model.high.at[x]
        if fits and model.shape.at[x] != NONE and not self._is_confirmed(x, value):
            fits = contains(model.ranges(x), value)
        self._demand(fits)
        self.rest.low[x] = self.rest.high[x] = value if fits else model.low.at[x]

    def _fix_set(self, x: Variable, elements: Ranges) -> None:
        self._demand(size(intersection(elements, self.model.ranges(x))) == size(elements))
        self.rest.inner[x] = self.rest.model.add_set(CONSTANT_SET, elements)

    def _demand(self, holds: bool) -> None:
        self.rest.model.is_infeasible = self.rest.model.is_infeasible or not holds

    def _is_confirmed(self, x: Variable, value: int) -> bool:
        return len(self.confirmed) > 0 and self.confirmed[x] == value

    # What the values force. A large array is then never copied for the sake of one place.

    def _work_out(self) -> None:
        model = self.model
        for _ in range(SWEEPS):
            for constraint in range(model.constraint_count):
                kind = model.kind.at[constraint]
                if not model.is_live.at[constraint]:
                    continue
                if kind == LINEAR:
                    self._work_out_row(constraint)
                elif kind == self.lookup or kind == self.element:
                    self._work_out_place(constraint)
        for x in range(model.variable_count):
            if self._is_open(x) and not model.is_eliminated.at[x] and self.rest.inner[x] == NONE:
                self.rest.variable(x)

    def _is_open(self, x: Variable) -> bool:
        return self.rest.low[x] != self.rest.high[x]

    def _force(self, x: Variable, value: int) -> None:
        """A value that it cannot have is left for the constraint to refuse."""
        model = self.model
        is_within = self._is_open(x) and model.low.at[x] <= value <= model.high.at[x]
        if is_within and (model.shape.at[x] == NONE or contains(model.ranges(x), value)):
            self.rest.low[x] = self.rest.high[x] = value

    def _work_out_place(self, constraint: int) -> None:
        model = self.model
        first = model.start.at[constraint]
        array = model.operand.at[first + 1]
        if (
            self._is_open(model.operand.at[first])
            or not 0 < self._value(first) <= model.cells.at[array]
        ):
            return
        word = model.cells.at[array + self._value(first)]
        if model.kind.at[constraint] == self.lookup:
            self._force(model.operand.at[first + 2], word)
        elif not self._is_open(word):
            self._force(model.operand.at[first + 2], self.rest.low[word])

    def _work_out_row(self, row: int) -> None:
        model = self.model
        open_term: int = NONE
        total: int = 0
        for i in range(model.start.at[row], model.end.at[row]):
            if self._is_open(model.operand.at[i]):
                if open_term != NONE:
                    return
                open_term = i
            elif abs(float(model.weight.at[i]) * self._value(i)) + abs(total) < LIMIT // 2:
                total += model.weight.at[i] * self._value(i)
            else:
                return
        if open_term == NONE:
            holds = model.least.at[row] <= total <= model.most.at[row]
            denial = model.unless.at[row] if holds else model.when.at[row]
            self._force(denial >> 1, denial & 1)
        elif model.is_equation(row) and abs(model.weight.at[open_term]) == 1:
            value = model.weight.at[open_term] * (model.most.at[row] - total)
            self._force(model.operand.at[open_term], value)

    # Constraints

    def _is_denied(self, condition: Condition) -> bool:
        return not self._is_open(condition >> 1) and not self._holds(condition)

    def _take(self, constraint: int) -> None:
        model = self.model
        rest = self.rest
        if self._is_denied(model.when.at[constraint]) and self._is_denied(
            model.unless.at[constraint]
        ):
            return
        model.list_variables(constraint, self.scope)
        is_known: bool = len(self.confirmed) > 0
        is_fixed: bool = True
        for i in range(self.scope.size):
            x = self.scope.at[i]
            is_fixed = is_fixed and rest.low[x] == rest.high[x]
            is_known = is_known and self._is_confirmed(x, rest.low[x])
        if is_fixed and is_known:
            return
        truth = self._truth(constraint) if is_fixed else NONE
        if truth == NONE:
            rest.copy(constraint)
            rest.model.origin.at[rest.model.constraint_count - 1] = model.origin.at[constraint]
        else:
            denial = model.unless.at[constraint] if truth else model.when.at[constraint]
            if self._holds(denial):
                self._demand(False)
                self.objector = model.origin.at[constraint]

    def _holds(self, condition: Condition) -> bool:
        return self.rest.low[condition >> 1] != condition & 1

    # Each of these returns 1, 0, or NONE for what it leaves to a propagator.

    def _truth(self, constraint: int) -> int:
        model = self.model
        kind = model.kind.at[constraint]
        if kind >= FIRST_GLOBAL:
            return self._truth_of_function(kind, model.start.at[constraint])
        if kind == LINEAR:
            return self._truth_of_row(constraint)
        count: int = 0
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            count += self._holds(model.condition(i))
        return count > 0 if kind == CLAUSE else count & 1 if kind == PARITY else count <= 1

    def _truth_of_row(self, row: int) -> int:
        model = self.model
        total: int = 0
        reach = 0.0
        for i in range(model.start.at[row], model.end.at[row]):
            reach += abs(float(model.weight.at[i]) * self._value(i))
            if reach > LIMIT:
                return NONE
            total += model.weight.at[i] * self._value(i)
        return model.least.at[row] <= total <= model.most.at[row]

    def _value(self, term: int) -> int:
        return self.rest.low[self.model.operand.at[term]]

    def _truth_of_function(self, kind: int, first: int) -> int:
        """These are the globals that a model has by the thousand."""
        cells = self.model.cells
        if kind == self.absolute:
            return abs(self._value(first)) == self._value(first + 1)
        if kind == self.product and abs(float(self._value(first)) * self._value(first + 1)) < LIMIT:
            return self._value(first) * self._value(first + 1) == self._value(first + 2)
        if kind == self.lookup or kind == self.element:
            array = self.model.operand.at[first + 1]
            if not 1 <= self._value(first) <= cells.at[array]:
                return 0
            word = cells.at[array + self._value(first)]
            return self._value(first + 2) == (word if kind == self.lookup else self.rest.low[word])
        if kind == self.maximum or kind == self.minimum:
            array = self.model.operand.at[first + 1]
            sign: int = 1 if kind == self.maximum else -1
            extreme: int = -UNLIMITED
            for i in range(array + 1, array + 1 + cells.at[array]):
                extreme = max(extreme, sign * self.rest.low[cells.at[i]])
            return extreme == sign * self._value(first)
        return NONE
