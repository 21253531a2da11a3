"""What follows from some variables, for all their values at once. Every solution obeys it."""

from typing import NamedTuple

import numpy as np

from fzn_engine.model.constants import ALWAYS, CLAUSE, CONSTANT_SET, FAR, LINEAR
from fzn_engine.model.kinds import KINDS, NAMES
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.structure.routes.cases import Cases, Number, cases_of, flags_of, within
from fzn_engine.structure.routes.shape import Table
from fzn_engine.structure.routes.uses import EXTREMA, INDEXED, SHORT, Uses

MOST_WEIGHT = 2**19  # times a value below FAR, a short row cannot overflow
VISITS = 30  # for each case; what needs more is no longer about these variables alone


class Element(NamedTuple):
    result: Variable
    chosen: Table  # the variable that it equals, by case


class Copy(NamedTuple):
    result: Variable
    source: Variable
    cases: Cases


class Consequences:
    def __init__(self, uses: Uses, given: dict[Variable, Table]) -> None:
        self.uses, self.model = uses, uses.model
        self.count = len(next(iter(given.values())))
        self.all: Cases = (1 << self.count) - 1
        self.barred: Cases = 0
        self.tables: dict[Variable, Table] = {}
        self.implied: dict[Condition, Cases] = {}
        self.elements: list[Element] = []
        self.copies: list[Copy] = []
        self.open: dict[int, None] = {}  # rows and extrema that also have other variables
        self._pending: dict[int, None] = {}
        for x, table in given.items():
            self._define(x, table)
        visits = 200 + VISITS * self.count
        while self._pending and visits > 0:
            uses.poll()
            batch, self._pending = self._pending, {}
            visits -= len(batch)
            for constraint in batch:
                self._visit(constraint)

    def holds(self, condition: Condition) -> Cases:
        return self.implied.get(condition) or (self.all if condition in self.uses.truths else 0)

    def value(self, x: Variable) -> Number | None:
        if x in self.tables:
            return self.tables[x]
        if self.model.is_fixed(x):
            return low if abs(low := self.model.low.at[x]) < FAR else None
        if self.implied.get(2 * x, 0) | self.implied.get(2 * x + 1, 0) == self.all:
            return flags_of(self.holds(2 * x), self.count).astype(np.int64)
        return None

    def split(self, row: int) -> tuple[Number, dict[Variable, int]]:
        """The sum of the terms that are known, and the others."""
        total: Number = 0
        rest = {}
        for x, weight in self.model.terms(row).items():
            is_safe = abs(weight) < (FAR if self.model.is_binary(x) else MOST_WEIGHT)
            if is_safe and (value := self.value(x)) is not None:
                total = total + (value if weight == 1 else weight * value)
            else:
                rest[x] = weight
        return total, rest

    # Learning

    def _wake(self, x: Variable) -> None:
        self._pending |= dict.fromkeys(self.uses.by_variable.get(x, ()))

    def _define(self, x: Variable, value: Number) -> None:
        table = np.full(self.count, value) if isinstance(value, int) else value
        if x in self.tables:
            self.barred |= cases_of(self.tables[x] != table)
            return
        self.barred |= self.all ^ cases_of(within(table, self.model.ranges(x)))
        if not self.model.is_fixed(x) and np.abs(table).max() < FAR:
            self.tables[x] = table
            self._wake(x)
            if self.model.is_binary(x):
                self._imply(2 * x, cases_of(table == 1))
                self._imply(2 * x + 1, cases_of(table == 0))

    def _imply(self, condition: Condition, cases: Cases) -> None:
        if cases and condition != ALWAYS and (news := cases & ~self.holds(condition)):
            self.barred |= news & self.holds(condition ^ 1)
            if not self.model.is_fixed(condition >> 1):
                self.implied[condition] = self.holds(condition) | news
                self._wake(condition >> 1)

    def _decide(self, constraint: int, true: Cases, false: Cases) -> None:
        self._imply(self.model.when.at[constraint] ^ 1, false)
        self._imply(self.model.unless.at[constraint] ^ 1, true)

    # The kinds of constraint

    def _visit(self, constraint: int) -> None:
        kind = self.model.kind.at[constraint]
        if kind == LINEAR:
            self._row(constraint)
        elif kind == CLAUSE:
            self._clause(constraint)
        elif kind in INDEXED:
            self._indexed(constraint)
        elif kind in EXTREMA:
            self._extremum(constraint)
        elif NAMES[kind] == "member":
            self._member(constraint)
        else:
            self._product(*(x for (x,) in self.model.arguments(constraint)))

    def _row(self, row: int) -> None:
        model = self.model
        total, rest = self.split(row)
        least, most = model.least.at[row], model.most.at[row]
        self.open.pop(row, None)
        if not rest and not isinstance(total, int):
            true = cases_of(total == most if least == most else within(total, [(least, most)]))
            self._decide(row, true, self.all ^ true)
        elif len(rest) == 1 and model.is_equation(row) and abs(most) < FAR:
            ((x, weight),) = rest.items()
            self._define(x, (most - total) // weight)  # a remainder is found at the next visit
        elif rest:
            self.open[row] = None

    def _clause(self, clause: int) -> None:
        model = self.model
        literals = list(map(model.condition, range(model.start.at[clause], model.end.at[clause])))
        possible = [self.all & ~self.holds(literal ^ 1) for literal in literals]
        once = twice = true = 0
        for literal, cases in zip(literals, possible):
            once, twice, true = once | cases, twice | once & cases, true | self.holds(literal)
        self._decide(clause, true, self.all ^ once)
        unit, denied = (
            self.holds(model.when.at[clause]) & ~twice,
            self.holds(model.unless.at[clause]),
        )
        for literal, cases in zip(literals, possible):
            self._imply(literal, unit & cases)
            self._imply(literal ^ 1, denied)

    def _member(self, constraint: int) -> None:
        (x,), (elements,) = self.model.arguments(constraint)
        if x in self.tables and self.model.sort.at[elements] == CONSTANT_SET:
            true = cases_of(within(self.tables[x], self.model.ranges(elements)))
            self._decide(constraint, true, self.all ^ true)

    def _indexed(self, constraint: int) -> None:
        model = self.model
        first = model.start.at[constraint]
        index, array, result = model.operand.at[first : first + 3]
        if isinstance(places := self.value(index), np.ndarray) and (size := model.cells.at[array]):
            words = np.asarray(model.cells.at)[array + places.clip(1, size)]
            if model.kind.at[constraint] == KINDS["lookup"]:
                self._define(result, words)
            elif size > SHORT:
                self.elements.append(Element(result, words))
            else:
                sources = enumerate(model.array(array), 1)
                self.copies += [Copy(result, x, cases_of(places == k)) for k, x in sources]

    def _extremum(self, constraint: int) -> None:
        (result,), xs = self.model.arguments(constraint)
        values = [value for x in xs if (value := self.value(x)) is not None]
        if xs and len(values) == len(xs):
            extreme = np.max if self.model.kind.at[constraint] == KINDS["maximum"] else np.min
            self._define(result, extreme([np.broadcast_to(v, self.count) for v in values], axis=0))
        else:
            self.open[constraint] = None

    def _product(self, x: Variable, y: Variable, result: Variable) -> None:
        for known, other in (x, y), (y, x):
            factor, value = self.value(known), self.value(other)
            if not isinstance(factor, np.ndarray) or np.abs(factor).max() >= MOST_WEIGHT:
                continue
            if value is not None:
                self._define(result, factor * value)
            else:
                self.copies += [Copy(result, other * k, cases_of(factor == k)) for k in (0, 1)]
