"""What each of the model's variables is in the engine."""

from fzn_engine.arrays import Exact, Literal, Longs, View, longs
from fzn_engine.core.constants import FALSE, NONE, TRUE, VIEW_MASK
from fzn_engine.core.engine import Engine
from fzn_engine.model.constants import CONSTANT_SET, SET_OF_INTEGERS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Ranges, Variable
from fzn_engine.propagators.logic.membership import restrict_to_ranges
from fzn_engine.propagators.logic.sets import SetTerm
from fzn_engine.propagators.sums import Sum


class Variables:
    """Each is made when it is first needed, so that a Boolean can be defined as a literal first.

    Such a Boolean gets a variable of its own only if a constraint needs one.
    """

    def __init__(self, model: Model, engine: Engine) -> None:
        self.model = model
        self.engine = engine
        self.store = engine.store
        self.count = model.variable_count
        self.views = longs(self.count, NONE)
        self.literals = longs(self.count, NONE)
        self.sets: dict[Variable, SetTerm] = {}

    def make_those_with_gaps(self) -> None:
        model = self.model
        for x in range(self.count):
            has_gaps = model.shape.at[x] != NONE and model.sort.at[x] < SET_OF_INTEGERS
            if has_gaps and not model.is_eliminated.at[x]:
                restrict_to_ranges(self.engine, self.view(x), model.ranges(x))

    def make_the_rest(self) -> None:
        """Make the variables that no constraint has asked for."""
        model = self.model
        for x in range(self.count):
            if model.sort.at[x] == SET_OF_INTEGERS:
                self.set_term(x)
            elif self.is_open(x) and not model.is_eliminated.at[x]:
                self.view(x)

    def is_open(self, x: Variable) -> bool:
        """Whether it is still free to be defined."""
        return self.views[x] == NONE and self.literals[x] == NONE and not self.model.is_fixed(x)

    def define(self, condition: Condition, literal: Literal) -> None:
        """Make a condition the same as a literal."""
        if self.is_open(condition >> 1):
            own = self.store.negation(literal) if condition & 1 else literal
            self.literals[condition >> 1] = own
        else:
            self.engine.tie(self.literal(condition), literal)

    # Uses

    def view(self, x: Variable) -> View:
        if self.views[x] == NONE:
            if self.model.is_fixed(x):
                self.views[x] = self.engine.constant(self.model.low.at[x])
            elif self.literals[x] != NONE:
                self.views[x] = self.engine.as_number(self.literals[x])
            else:
                low = self.model.low.at[x]
                self.views[x] = self.engine.new_variable(low, self.model.high.at[x])
        return self.views[x]

    def literal(self, condition: Condition) -> Literal:
        x = condition >> 1
        if self.model.is_fixed(x):
            return TRUE if self.model.low.at[x] != condition & 1 else FALSE
        if self.literals[x] == NONE:
            self.literals[x] = self.store.literal(self.view(x), 1)
        return self.store.negation(self.literals[x]) if condition & 1 else self.literals[x]

    def add_term(self, total: Sum, coefficient: Exact, x: Variable) -> None:
        if self.model.is_fixed(x):
            total.constant += coefficient * self.model.low.at[x]
        elif self.views[x] == NONE and self.literals[x] != NONE:
            total.add_literal(coefficient, self.literals[x])
        else:
            total.add(coefficient, self.view(x))

    def set_term(self, x: Variable) -> SetTerm:
        if self.model.sort.at[x] == CONSTANT_SET:
            return SetTerm(self.model.ranges(x))
        if x not in self.sets:
            self.sets[x] = SetTerm.variable(self.engine, self.model.ranges(x))
        return self.sets[x]

    def stand_ins(self, x: Variable) -> list[View]:
        """The engine's variables that carry a variable's domain."""
        if self.model.is_fixed(x) or self.model.is_eliminated.at[x]:
            return []
        if self.model.sort.at[x] == SET_OF_INTEGERS:
            members = self.set_term(x).members or {}
            self.store.spend(5 * len(members))
            return [literal & VIEW_MASK & ~1 for literal in members.values()]
        if self.views[x] == NONE and self.literals[x] != NONE:
            return [2 * self.store.owner(self.literals[x] & VIEW_MASK)]
        return [2 * self.store.owner(self.view(x))]

    # Reading a solution, which is given as the values of the engine's variables

    def holds(self, literal: Literal, solution: Longs) -> bool:
        value = solution[(literal & VIEW_MASK) >> 1]
        return (-value if literal & 1 else value) >= self.store.value_of(literal)

    def numbers(self, solution: Longs) -> Longs:
        """By variable of the model. That of a set or an eliminated variable means nothing."""
        values: Longs = longs(self.count)
        for x in range(self.count):
            if self.views[x] != NONE:
                values[x] = solution[self.views[x] >> 1]
            elif self.literals[x] != NONE:
                values[x] = self.holds(self.literals[x], solution)
            else:
                values[x] = self.model.low.at[x]
        return values

    def elements(self, x: Variable, solution: Longs) -> Ranges:
        ranges: list[tuple[int, int]] = []
        for element, literal in (self.sets[x].members or {}).items():
            if self.holds(literal, solution):
                follows = ranges and ranges[len(ranges) - 1][1] == element - 1
                ranges.append((ranges.pop()[0] if follows else element, element))
        return ranges
