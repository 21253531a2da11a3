"""A model in columns: a few words for each variable and constraint, and no object for any."""

from typing import TYPE_CHECKING

from fzn_engine.model.constants import (
    ALWAYS,
    BOOLEAN,
    CLAUSE,
    CONDITION,
    CONSTANT_SET,
    FIRST_GLOBAL,
    INTEGER,
    LINEAR,
    MANY,
    NEVER,
    NONE,
    NUMBER,
    RANGES,
    SET_OF_INTEGERS,
    UNLIMITED,
)
from fzn_engine.model.plan import Condition, Goal, Plan, Ranges, Variable
from fzn_engine.stack import Stack

if TYPE_CHECKING:
    from fzn_engine.model.reals import Reals


class Model:
    """A constraint's relation holds if its `when` does, and fails if its `unless` does.

    So a plain one has ALWAYS and NEVER, and a reified one a condition and its negation. A row
    with an `unless` is an equation, or has one side.

    To add a constraint, add its terms or arguments, and then close it.
    """

    def __init__(self) -> None:
        self.variable_count = 0
        self.sort = Stack()
        self.low = Stack()
        self.high = Stack()
        self.shape = Stack()  # a place in `shapes`, for a set or a domain with gaps; else NONE
        self.definer = Stack()  # a constraint that gives its value from others', or NONE
        self.is_decision = Stack()  # the modeller's own, whether or not something defines it
        self.is_eliminated = Stack()  # presolve gives its value, and no constraint has it
        self.shapes: list[Ranges] = []
        self.constants: dict[int, Variable] = {}
        # Bounds that only the end of the range sets: 2 * variable for a low one, plus 1 for a high.
        self.open_sides: list[int] = []

        self.constraint_count = 0
        self.kind = Stack()
        self.start = Stack()  # its terms or arguments are those from `start` up to `end`
        self.end = Stack()
        self.when = Stack()
        self.unless = Stack()
        self.least = Stack()
        self.most = Stack()
        self.strength = Stack()
        self.origin = Stack()  # the first constraint of the input that it came from
        self.is_live = Stack()
        self.sources = Stack()  # pairs of a constraint and another that went into it

        # A term is a variable and its weight, and an argument a word and its form.
        self.operand = Stack()
        self.weight = Stack()
        self.closed = 0  # the terms from here on wait for their constraint
        self.cells = Stack()  # an array is its length, and then its elements

        self.reals: Reals | None = None
        self.goals: list[Goal] = []  # the objective, and those of the annotations
        self.plan = Plan()
        self.outputs: list[Variable] = []
        self.is_infeasible = False
        self.constant(0)

    @property
    def is_continuous(self) -> bool:
        """Whether some reals are left after their presolve."""
        return self.reals is not None and self.reals.link != NONE

    # Variables

    def add_variable(self, sort: int, low: int, high: int) -> Variable:
        self.is_infeasible = self.is_infeasible or low > high
        self.sort.push(sort)
        self.low.push(low)
        self.high.push(high)
        self.shape.push(NONE)
        self.definer.push(NONE)
        self.is_decision.push(False)
        self.is_eliminated.push(False)
        self.variable_count += 1
        return self.variable_count - 1

    def add_set(self, sort: int, universe: Ranges) -> Variable:
        variable = self.add_variable(sort, 0, 0 if sort == CONSTANT_SET else 1)
        self.set_shape(variable, universe)
        return variable

    def constant(self, value: int) -> Variable:
        """Only a row may use one that is beyond the range."""
        if value not in self.constants:
            self.constants[value] = self.add_variable(INTEGER, value, value)
        return self.constants[value]

    def set_shape(self, variable: Variable, ranges: Ranges) -> None:
        self.shape.at[variable] = len(self.shapes)
        self.shapes.append(ranges)

    def ranges(self, variable: Variable) -> Ranges:
        """An integer's values, or a set's universe."""
        low = self.low.at[variable]
        high = self.high.at[variable]
        if self.shape.at[variable] == NONE:
            return [(low, high)]
        ranges = self.shapes[self.shape.at[variable]]
        if self.sort.at[variable] >= SET_OF_INTEGERS:
            return ranges
        return [(max(a, low), min(b, high)) for a, b in ranges if a <= high and b >= low]

    def is_fixed(self, variable: Variable) -> bool:
        return self.low.at[variable] == self.high.at[variable]

    def is_binary(self, variable: Variable) -> bool:
        is_set = self.sort.at[variable] == SET_OF_INTEGERS
        return self.low.at[variable] == 0 and self.high.at[variable] == 1 and not is_set

    # Adding constraints

    def add_term(self, weight: int, variable: Variable) -> None:
        self.operand.push(variable)
        self.weight.push(weight)

    def add_condition(self, condition: Condition) -> None:
        self.add_term(-1 if condition & 1 else 1, condition >> 1)

    def add_argument(self, form: int, word: int) -> None:
        self.add_term(form, word)

    def add_array(self, form: int, words: list[int]) -> None:
        self.add_argument(MANY + form, self.cells.size)
        self.cells.push(len(words))
        self.cells.extend(words)

    def close(self, kind: int, when: Condition, unless: Condition) -> int:
        """Make a constraint of the terms or arguments that wait, and return its number."""
        self.kind.push(kind)
        self.start.push(self.closed)
        self.closed = self.operand.size
        self.end.push(self.closed)
        self.when.push(when)
        self.unless.push(unless)
        self.least.push(-UNLIMITED)
        self.most.push(UNLIMITED)
        self.strength.push(0)
        self.origin.push(self.constraint_count)
        self.is_live.push(True)
        self.constraint_count += 1
        return self.constraint_count - 1

    def close_row(self, least: int, most: int, when: Condition, unless: Condition) -> int:
        row = self.close(LINEAR, when, unless)
        self.least.at[row] = least
        self.most.at[row] = most
        return row

    def replace_terms(self, constraint: int) -> None:
        """Give a constraint the terms that wait, in place of its own."""
        self.start.at[constraint] = self.closed
        self.closed = self.end.at[constraint] = self.operand.size

    def add_row(self, terms: dict[Variable, int], least: int, most: int) -> int:
        for variable, weight in terms.items():
            self.add_term(weight, variable)
        return self.close_row(least, most, ALWAYS, NEVER)

    def add_clause(
        self, conditions: list[Condition], source: int, when: Condition, unless: Condition
    ) -> int:
        """`source` is the constraint that it comes from, or NONE."""
        for condition in conditions:
            self.add_condition(condition)
        clause = self.close(CLAUSE, when, unless)
        if source != NONE:
            self.derive(clause, source)
        return clause

    def new_condition(self) -> Condition:
        return 2 * self.add_variable(BOOLEAN, 0, 1)

    def all_of(self, conditions: list[Condition], source: int) -> Condition:
        if len(conditions) == 1:
            return conditions[0]
        result = self.new_condition()
        self.add_clause([condition ^ 1 for condition in conditions], source, result ^ 1, result)
        return result

    # Origins

    def derive(self, constraint: int, source: int) -> None:
        """Note where a new constraint comes from."""
        self.origin.at[constraint] = self.origin.at[source]
        self.note_source(constraint, source)

    def note_source(self, constraint: int, source: int) -> None:
        self.sources.push(constraint)
        self.sources.push(source)

    # Reading constraints

    def length(self, constraint: int) -> int:
        return self.end.at[constraint] - self.start.at[constraint]

    def is_plain(self, constraint: int, kind: int) -> bool:
        """Whether it is live, of this kind, and simply holds."""
        if self.kind.at[constraint] != kind or not self.is_live.at[constraint]:
            return False
        return self.when.at[constraint] == ALWAYS and self.unless.at[constraint] == NEVER

    def is_equation(self, constraint: int) -> bool:
        same_sides = self.least.at[constraint] == self.most.at[constraint]
        return same_sides and self.is_plain(constraint, LINEAR)

    def is_reified(self, constraint: int) -> bool:
        when = self.when.at[constraint]
        return when > ALWAYS and self.unless.at[constraint] == when ^ 1

    def condition(self, term: int) -> Condition:
        return 2 * self.operand.at[term] + (1 if self.weight.at[term] < 0 else 0)

    def terms(self, row: int) -> dict[Variable, int]:
        terms: dict[Variable, int] = {}
        for i in range(self.start.at[row], self.end.at[row]):
            terms[self.operand.at[i]] = terms.get(self.operand.at[i], 0) + self.weight.at[i]
        return {variable: weight for variable, weight in terms.items() if weight}

    def arguments(self, constraint: int) -> list[list[int]]:
        """A global's, each as a list of words."""
        arguments = []
        for i in range(self.start.at[constraint], self.end.at[constraint]):
            word = self.operand.at[i]
            arguments.append(self.array(word) if self.weight.at[i] & MANY else [word])
        return arguments

    def array(self, place: int) -> list[int]:
        return [self.cells.at[i] for i in range(place + 1, place + 1 + self.cells.at[place])]

    def list_variables(self, constraint: int, scope: Stack) -> None:
        """Fill a stack with the variables that are not fixed, as often as each occurs."""
        scope.size = 0
        is_global = self.kind.at[constraint] >= FIRST_GLOBAL
        for i in range(self.start.at[constraint], self.end.at[constraint]):
            if is_global:
                self._list_argument(self.weight.at[i], self.operand.at[i], scope)
            elif not self.is_fixed(self.operand.at[i]):
                scope.push(self.operand.at[i])
        when = self.when.at[constraint] >> 1
        unless = self.unless.at[constraint] >> 1
        if not self.is_fixed(when):
            scope.push(when)
        if unless != when and not self.is_fixed(unless):
            scope.push(unless)

    def _list_argument(self, form: int, word: int, scope: Stack) -> None:
        if form & ~MANY == NUMBER or form & ~MANY == RANGES:
            return
        if form & MANY:
            for i in range(word + 1, word + 1 + self.cells.at[word]):
                self._list_argument(form & ~MANY, self.cells.at[i], scope)
            return
        variable = word >> 1 if form == CONDITION else word
        if not self.is_fixed(variable):
            scope.push(variable)
