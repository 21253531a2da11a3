"""Bring each constraint into its plainest form, and remove those that are decided."""

from fzn_engine.arrays import longs
from fzn_engine.model.constants import (
    ALWAYS,
    CLAUSE,
    CONSTANT_SET,
    LIMIT,
    LINEAR,
    NEVER,
    NONE,
    UNLIMITED,
)
from fzn_engine.model.kinds import KINDS
from fzn_engine.presolve.workspace import Pass, Workspace


class Tidying(Pass):
    """A tidy row has no fixed or repeated variable, and its weights have no common divisor."""

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.place = longs(space.model.variable_count)  # one more than its term in this row, or 0
        self.member: int = KINDS["member"]

    def run(self) -> None:
        for constraint in range(self.model.constraint_count):
            if self.model.is_live.at[constraint]:
                self.tidy(constraint)

    def tidy(self, constraint: int) -> None:
        model = self.model
        self.space.spend(4 + 2 * model.length(constraint))
        kind = model.kind.at[constraint]
        self._settle_conditions(constraint)
        if model.when.at[constraint] == NEVER and model.unless.at[constraint] == NEVER:
            self.space.remove(constraint)
        elif kind == LINEAR:
            self._tidy_row(constraint)
        elif kind == CLAUSE:
            self._tidy_clause(constraint)
        elif model.is_plain(constraint, self.member):
            first = model.start.at[constraint]
            if model.sort.at[model.operand.at[first + 1]] == CONSTANT_SET:
                allowed = model.ranges(model.operand.at[first + 1])
                self.space.restrict(model.operand.at[first], allowed)
                self.space.remove(constraint)

    def _settle_conditions(self, constraint: int) -> None:
        model = self.model
        when = self.space.settled(model.when.at[constraint])
        unless = self.space.settled(model.unless.at[constraint])
        if when == ALWAYS and unless != NEVER:
            self.space.require(unless ^ 1)
            unless = NEVER
        elif unless == ALWAYS and when != NEVER:
            self.space.require(when ^ 1)
            when = NEVER
        model.when.at[constraint] = when
        model.unless.at[constraint] = unless

    def _tidy_clause(self, clause: int) -> None:
        model = self.model
        kept = model.start.at[clause]
        for i in range(model.start.at[clause], model.end.at[clause]):
            condition = self.space.settled(model.condition(i))
            if condition == ALWAYS:
                self.space.decide(clause, True)
                return
            if condition != NEVER:
                model.operand.at[kept] = model.operand.at[i]
                model.weight.at[kept] = model.weight.at[i]
                kept += 1
        model.end.at[clause] = kept
        if model.length(clause) == 0:
            self.space.decide(clause, False)
        elif model.unless.at[clause] == ALWAYS:
            for i in range(model.start.at[clause], kept):
                self.space.require(model.condition(i) ^ 1)
            self.space.remove(clause)
        elif model.when.at[clause] == ALWAYS and model.length(clause) == 1:
            self.space.require(model.condition(kept - 1))
            self.space.remove(clause)

    def _tidy_row(self, row: int) -> None:
        model = self.model
        self._merge_terms(row)
        if model.when.at[row] == NEVER and model.least.at[row] != model.most.at[row]:
            self._take_opposite(row)
        self._divide(row)
        low = self.activity.least(row, 1)
        high = self.activity.most(row)
        least = model.least.at[row]
        most = model.most.at[row]
        if least > most or low > most or high < least:
            self.space.decide(row, False)
        elif least <= low and high <= most:
            self.space.decide(row, True)
        elif model.length(row) == 1 and model.is_plain(row, LINEAR):
            self._apply(row)
        elif least != most and least <= low:
            model.least.at[row] = -UNLIMITED
        elif least != most and high <= most:
            model.most.at[row] = UNLIMITED

    def _merge_terms(self, row: int) -> None:
        model = self.model
        start = kept = model.start.at[row]
        for i in range(start, model.end.at[row]):
            variable = model.operand.at[i]
            weight = model.weight.at[i]
            value = model.low.at[variable]
            if model.is_fixed(variable) and self.space.take_from_sides(row, weight, value):
                continue
            earlier = self.place[variable] - 1
            if earlier != NONE and abs(weight) < LIMIT and abs(model.weight.at[earlier]) < LIMIT:
                model.weight.at[earlier] += weight
                self.space.changes += 1
                continue
            model.operand.at[kept] = variable
            model.weight.at[kept] = weight
            kept += 1
            self.place[variable] = kept
        model.end.at[row] = start
        for i in range(start, kept):
            self.place[model.operand.at[i]] = 0
            if model.weight.at[i]:
                model.operand.at[model.end.at[row]] = model.operand.at[i]
                model.weight.at[model.end.at[row]] = model.weight.at[i]
                model.end.at[row] += 1
            else:
                self.space.changes += 1

    def _take_opposite(self, row: int) -> None:
        """A row of one side that must fail is its opposite that must hold."""
        model = self.model
        if model.least.at[row] == -UNLIMITED:
            model.least.at[row] = model.most.at[row] + 1
            model.most.at[row] = UNLIMITED
        else:
            model.most.at[row] = model.least.at[row] - 1
            model.least.at[row] = -UNLIMITED
        model.when.at[row] = model.unless.at[row]
        model.unless.at[row] = NEVER

    def _divide(self, row: int) -> None:
        model = self.model
        divisor: int = 0
        for i in range(model.start.at[row], model.end.at[row]):
            other: int = abs(model.weight.at[i])
            while other:
                divisor, other = other, divisor % other
            if divisor == 1:
                return
        if not divisor:
            return
        for i in range(model.start.at[row], model.end.at[row]):
            model.weight.at[i] = model.weight.at[i] // divisor
        if model.least.at[row] != -UNLIMITED:
            model.least.at[row] = -(-model.least.at[row] // divisor)
        if model.most.at[row] != UNLIMITED:
            model.most.at[row] = model.most.at[row] // divisor

    def _apply(self, row: int) -> None:
        """A row of one term is a variable's bounds."""
        model = self.model
        first = model.start.at[row]
        if model.is_fixed(model.operand.at[first]):
            return  # it is too large to fold, so it is left to exact arithmetic
        if model.weight.at[first] < 0:
            self.space.negate_row(row)
        self.space.narrow(model.operand.at[first], model.least.at[row], model.most.at[row])
        self.space.remove(row)
