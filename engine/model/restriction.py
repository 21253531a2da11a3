"""A small copy of a model, for the part that some narrower bounds leave open."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.model.constants import (
    ALWAYS,
    CLAUSE,
    CONDITION,
    FAR,
    FIRST_GLOBAL,
    LINEAR,
    MANY,
    NEVER,
    NONE,
    NUMBER,
    SET_OF_INTEGERS,
    UNLIMITED,
)
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Goal, Variable
from fzn_engine.stack import Stack


class Restriction:
    """The bounds must be those of a propagated engine, so that what they fix is consistent."""

    def __init__(self, outer: Model, low: Longs, high: Longs) -> None:
        self.outer = outer
        self.low = low
        self.high = high
        self.model = Model()
        self.inner = longs(outer.variable_count, NONE)  # each variable's copy, if it has one
        self.scope = Stack()
        self.element: int = KINDS["element"]
        self.number_arrays: dict[int, int] = {}

    def variable(self, x: Variable) -> Variable:
        if self.inner[x] == NONE:
            self.inner[x] = self._new_variable(x)
        return self.inner[x]

    def _new_variable(self, x: Variable) -> Variable:
        outer = self.outer
        if outer.sort.at[x] >= SET_OF_INTEGERS:
            return self.model.add_set(outer.sort.at[x], outer.ranges(x))
        if self.low[x] == self.high[x]:
            return self.model.constant(self.low[x])
        copy = self.model.add_variable(outer.sort.at[x], self.low[x], self.high[x])
        self.model.is_decision.at[copy] = outer.is_decision.at[x]
        if outer.shape.at[x] != NONE:
            self.model.set_shape(copy, outer.shapes[outer.shape.at[x]])
        return copy

    def _settled(self, condition: Condition) -> Condition:
        """ALWAYS or NEVER if the bounds say so."""
        x = condition >> 1
        return self.low[x] ^ (condition & 1) if self.low[x] == self.high[x] else condition

    def _condition(self, condition: Condition) -> Condition:
        condition = self._settled(condition)
        if condition <= ALWAYS:
            return condition
        return 2 * self.variable(condition >> 1) + (condition & 1)

    def copy_all(self) -> None:
        outer = self.outer
        for x in range(outer.variable_count):  # in their order, which is the search's last resort
            if self.low[x] != self.high[x] and not outer.is_eliminated.at[x]:
                self.variable(x)
        for constraint in range(outer.constraint_count):
            if outer.is_live.at[constraint] and self._is_open(constraint):
                self.copy(constraint)
        self.model.goals = [Goal(self.variable(goal.variable), goal.sign) for goal in outer.goals]

    def _is_open(self, constraint: int) -> bool:
        outer = self.outer
        when = self._settled(outer.when.at[constraint])
        unless = self._settled(outer.unless.at[constraint])
        if max(when, unless) != ALWAYS:
            return max(when, unless) > ALWAYS
        if outer.kind.at[constraint] >= FIRST_GLOBAL:
            return self._has_open_argument(constraint)
        is_open = False
        is_clause = outer.is_plain(constraint, CLAUSE)
        for i in range(outer.start.at[constraint], outer.end.at[constraint]):
            x = outer.operand.at[i]
            if is_clause and self._settled(outer.condition(i)) == ALWAYS:
                return False
            is_open = is_open or self.low[x] != self.high[x]
        return is_open

    def _has_open_argument(self, constraint: int) -> bool:
        self.outer.list_variables(constraint, self.scope)
        for i in range(self.scope.size):
            if self.low[self.scope.at[i]] != self.high[self.scope.at[i]]:
                return True
        return False

    def copy(self, constraint: int) -> None:
        outer = self.outer
        model = self.model
        kind = outer.kind.at[constraint]
        if kind == self.element and self._copy_chosen(constraint):
            return
        folded: int = 0
        for i in range(outer.start.at[constraint], outer.end.at[constraint]):
            word = outer.operand.at[i]
            weight = outer.weight.at[i]
            if kind >= FIRST_GLOBAL:
                self._copy_argument(weight, word)
            elif kind == LINEAR and self._folds(constraint, weight, word, folded):
                folded += weight * self.low[word]
            else:
                model.add_term(weight, self.variable(word))
        when = self._condition(outer.when.at[constraint])
        copy = model.close(kind, when, self._condition(outer.unless.at[constraint]))
        model.strength.at[copy] = outer.strength.at[constraint]
        if outer.least.at[constraint] != -UNLIMITED:
            model.least.at[copy] = outer.least.at[constraint] - folded
        if outer.most.at[constraint] != UNLIMITED:
            model.most.at[copy] = outer.most.at[constraint] - folded
        self._copy_definitions(constraint, copy)

    def _copy_chosen(self, element: int) -> bool:
        """An element whose index is known is an equation. Return whether this is one."""
        outer = self.outer
        index = outer.operand.at[outer.start.at[element]]
        array = outer.operand.at[outer.start.at[element] + 1]
        result = outer.operand.at[outer.start.at[element] + 2]
        if self.low[index] != self.high[index] or not 0 < self.low[index] <= outer.cells.at[array]:
            return False
        chosen = outer.cells.at[array + self.low[index]]
        if self.variable(chosen) != self.variable(result):
            self.model.add_term(1, self.variable(chosen))
            self.model.add_term(-1, self.variable(result))
        self._copy_definitions(element, self.model.close_row(0, 0, ALWAYS, NEVER))
        return True

    def _folds(self, row: int, weight: int, x: Variable, folded: int) -> bool:
        """Whether a term can go into the sides, with no fear of their leaving the range."""
        if self.low[x] != self.high[x] or abs(float(weight) * self.low[x] + folded) >= FAR:
            return False
        least = abs(self.outer.least.at[row])
        most = abs(self.outer.most.at[row])
        return (least < FAR or least == UNLIMITED) and (most < FAR or most == UNLIMITED)

    def _copy_definitions(self, constraint: int, copy: int) -> None:
        outer = self.outer
        self._note_definer(outer.when.at[constraint] >> 1, constraint, copy)
        self._note_definer(outer.unless.at[constraint] >> 1, constraint, copy)
        is_row = outer.kind.at[constraint] < FIRST_GLOBAL
        for i in range(outer.start.at[constraint], outer.end.at[constraint]):
            if is_row or NUMBER < outer.weight.at[i] < CONDITION:
                self._note_definer(outer.operand.at[i], constraint, copy)

    def _note_definer(self, x: Variable, constraint: int, copy: int) -> None:
        if self.outer.definer.at[x] == constraint and self.low[x] != self.high[x]:
            self.model.definer.at[self.inner[x]] = copy

    def _word(self, form: int, word: int) -> int:
        if form == NUMBER:
            return word
        return self._condition(word) if form == CONDITION else self.variable(word)

    def _copy_argument(self, form: int, word: int) -> None:
        model = self.model
        if not form & MANY:
            model.add_argument(form, self._word(form, word))
            return
        if form == MANY + NUMBER:
            if word in self.number_arrays:
                model.add_argument(form, self.number_arrays[word])
                return
            self.number_arrays[word] = model.cells.size
        cells = self.outer.cells
        model.add_argument(form, model.cells.size)
        model.cells.push(cells.at[word])
        for i in range(word + 1, word + 1 + cells.at[word]):
            model.cells.push(self._word(form - MANY, cells.at[i]))

    def add_precedences(self, triples: Stack) -> None:
        """Each says that a start plus a duration is at most another start."""
        for i in range(0, triples.size, 3):
            for k in range(3):
                self.model.add_term(-1 if k == 2 else 1, self.variable(triples.at[i + k]))
            self.model.close_row(-UNLIMITED, 0, ALWAYS, NEVER)

    def widen(self, inner_values: Longs, values: Longs) -> None:
        """Turn a solution of the copy into one of the model."""
        for x in range(self.outer.variable_count):
            values[x] = self.low[x] if self.inner[x] == NONE else inner_values[self.inner[x]]
