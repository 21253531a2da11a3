"""Write the constraints of a file into a model. Each keeps its number."""

from collections.abc import Callable

from fzn_engine.arrays import flags
from fzn_engine.model.constants import (
    ALWAYS,
    CONDITION,
    FIRST_GLOBAL,
    LIMIT,
    LINEAR,
    MANY,
    NEVER,
    NUMBER,
    UNLIMITED,
)
from fzn_engine.model.constants import VARIABLE as ANY_INTEGER
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition
from fzn_parser.columns import Columns
from fzn_parser.constants import ARRAY, VARIABLE
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.checking import RuleFinder
from fzn_solve.translate.constants import BELOW, EQUAL, OVER_FLOATS, PLAIN, REIFIED, SCALAR
from fzn_solve.translate.declarations import Declarations
from fzn_solve.translate.rule import Rule

ALIASES = ("int_eq", "bool_eq", "bool2int")
SHARED_FROM = 8  # elements; a shorter array of variables is copied for each use
POLL_STEPS = 4096


class Translator:
    def __init__(self, columns: Columns, poll: Callable[[], None]) -> None:
        self.columns = columns
        self.poll = poll
        self.model = Model()
        self.variables = Declarations(columns, self.model)
        self.count = columns.constraint_symbol.size
        self.rules: list[Rule] = []
        self.is_alias = flags(self.count)
        self.arrays: dict[int, int] = {}  # by an array's number and form, its place in the model
        self.over_floats: list[int] = []  # constraints that are left for floats.py
        self.orders: list[int] = []  # and for orders.py
        self.side = 0  # of the row that is being written
        self.steps = 0

    def translate(self) -> None:
        finder = RuleFinder(self.columns)
        for constraint in range(self.count):
            self._step()
            self.rules.append(finder.rule(constraint))
            self._merge_if_alias(constraint, self.rules[constraint])
        for variable in range(self.variables.count):
            self._step()
            self.variables.declare(variable)
        self.variables.close_domains()
        for constraint in range(self.count):
            self._step()
            self._write(constraint, self.rules[constraint])

    def _step(self) -> None:
        self.steps += 1
        if self.steps & (POLL_STEPS - 1) == 0:
            self.poll()

    def _merge_if_alias(self, constraint: int, rule: Rule) -> None:
        columns = self.columns
        start = columns.constraint_start.at[constraint]
        if rule.arity != 2 or not columns.node_kind.at[start] & VARIABLE:
            return
        name = columns.symbols.name(columns.constraint_symbol.at[constraint])
        if columns.node_kind.at[start + 1] & VARIABLE and name in ALIASES:
            self.variables.merge(columns.node_value.at[start], columns.node_value.at[start + 1])
            self.is_alias[constraint] = True

    def _write(self, constraint: int, rule: Rule) -> None:
        model = self.model
        start = self.columns.constraint_start.at[constraint]
        if self.is_alias[constraint]:
            # It says nothing any more, but still counts for the variable's degree.
            model.add_term(1, self.variables.variable(start))
            model.is_live.at[model.close(LINEAR, ALWAYS, NEVER)] = False
            return
        count = rule.arity if rule.mode == PLAIN else rule.arity - 1
        when: Condition = ALWAYS if rule.mode == PLAIN else self.variables.condition(start + count)
        unless: Condition = when ^ 1 if rule.mode == REIFIED else NEVER
        if rule.is_negated:
            when, unless = unless, when
        if rule.kind < LINEAR:
            (self.over_floats if rule.kind == OVER_FLOATS else self.orders).append(constraint)
            model.is_live.at[model.close(LINEAR, when, unless)] = False
            return
        if rule.kind == LINEAR:
            self._write_sum(rule, start, start + count - 1)
            least = self.side if rule.comparison >= EQUAL else -UNLIMITED
            model.close_row(least, self.side, when, unless)
            return
        if rule.kind < FIRST_GLOBAL:
            for position in range(count):
                self._write_booleans(start + position, rule.signs[position] == "-")
        else:
            self._write_arguments(constraint, rule, count)
        model.close(rule.kind, when, unless)

    def _write_sum(self, rule: Rule, start: int, last: int) -> None:
        columns = self.columns
        self.side = -1 if rule.comparison == BELOW else 0
        if rule.shapes[0] == SCALAR:
            for node in range(start, last):
                self._write_term(1, node)
        else:
            weights = columns.array_start.at[columns.node_value.at[start]]
            xs = columns.array_start.at[columns.node_value.at[start + 1]]
            for i in range(columns.array_length.at[columns.node_value.at[start]]):
                self._step()
                self._write_term(columns.node_value.at[weights + i], xs + i)
        self._write_term(-1, last)

    def _write_term(self, weight: int, node: int) -> None:
        value = self.columns.node_value.at[node]
        if self.columns.node_kind.at[node] & VARIABLE:
            self.model.add_term(weight, self.variables.numbers[value])
        elif abs(float(weight) * float(value)) < LIMIT and abs(self.side - weight * value) <= LIMIT:
            self.side -= weight * value
        else:
            self._write_constant(weight, value)

    def _write_constant(self, weight: int, value: int) -> None:
        """In several terms if need be, since no variable's value may be beyond the range."""
        while value:
            part = max(-LIMIT, min(LIMIT, value))
            self.model.add_term(weight, self.model.constant(part))
            value -= part

    def _write_booleans(self, node: int, are_negated: bool) -> None:
        columns = self.columns
        length: int = 1
        if columns.node_kind.at[node] == ARRAY:
            length = columns.array_length.at[columns.node_value.at[node]]
            node = columns.array_start.at[columns.node_value.at[node]]
        for i in range(node, node + length):
            self.model.add_condition(self.variables.condition(i) ^ (1 if are_negated else 0))

    def _write_arguments(self, constraint: int, rule: Rule, count: int) -> None:
        model = self.model
        start = self.columns.constraint_start.at[constraint]
        for i in range(count):
            position = count - 1 - i if rule.is_swapped else i
            try:
                self._write_argument(start + position, rule.forms[position])
            except OutOfRangeError as error:
                raise self.columns.argument_error(constraint, position, str(error)) from None
        if rule.is_on_pair:
            x, y, result = [model.operand.at[model.closed + i] for i in range(3)]
            model.operand.size = model.weight.size = model.closed
            model.add_argument(ANY_INTEGER, result)
            model.add_array(ANY_INTEGER, [x, y])

    def _write_argument(self, node: int, form: int) -> None:
        if self.columns.node_kind.at[node] == ARRAY:
            place = self._array(self.columns.node_value.at[node], form)
            self.model.add_argument(MANY + form, place)
        else:
            self.model.add_argument(form, self._word(node, form))

    def _word(self, node: int, form: int) -> int:
        if form == NUMBER:
            return self.variables.number(node)
        if form == CONDITION:
            return self.variables.condition(node)
        return self.variables.variable(node)

    def _array(self, array: int, form: int) -> int:
        length = self.columns.array_length.at[array]
        key = MANY * array + form
        if key in self.arrays:
            return self.arrays[key]
        cells = self.model.cells
        place = cells.size
        cells.push(length)
        start = self.columns.array_start.at[array]
        for node in range(start, start + length):
            self._step()
            cells.push(self._word(node, form))
        if form == NUMBER or length >= SHARED_FROM:
            self.arrays[key] = place
        return place
