"""Where an equation says `y = a * x + b`, let the other constraints use `x` for `y`."""

from fzn_engine.arrays import longs
from fzn_engine.model.constants import (
    ALWAYS,
    BOOLEAN,
    CONDITION,
    FIRST_GLOBAL,
    LINEAR,
    MANY,
    NEVER,
    NONE,
    PARITY,
    VARIABLE,
)
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.presolve.tidying import Tidying
from fzn_engine.presolve.workspace import Pass, Workspace

LARGEST = 1 << 30  # for `a` and `b`


class Affine(Pass):
    """The equation stays, so a constraint that cannot take `x` just keeps `y`.

    Once nothing else has `y`, it is an unused definition.
    """

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.tidying = Tidying(space)
        # By variable.
        self.link = longs(space.model.variable_count, NONE)  # the equation
        self.base = longs(space.model.variable_count)
        self.scale = longs(space.model.variable_count)
        self.offset = longs(space.model.variable_count)

    def run(self) -> None:
        model = self.model
        found: int = 0
        for constraint in range(model.constraint_count):
            if model.length(constraint) != 2 or not model.is_live.at[constraint]:
                continue
            if model.kind.at[constraint] == PARITY:
                self._make_row(constraint)
            if not model.is_equation(constraint):
                continue
            if not found:
                self.space.count_uses()
            found += 1
            self._rewrite(constraint)
            self.tidying.tidy(constraint)
            if model.is_equation(constraint) and model.length(constraint) == 2:
                self._choose(constraint)
        for constraint in range(model.constraint_count if found else 0):
            if model.is_live.at[constraint] and self._rewrite(constraint):
                self.tidying.tidy(constraint)

    def _make_row(self, constraint: int) -> None:
        """Two Booleans that must differ, or agree."""
        model = self.model
        when = model.when.at[constraint]
        if when + model.unless.at[constraint] != ALWAYS + NEVER:
            return
        first = model.start.at[constraint]
        differ = (model.condition(first) ^ model.condition(first + 1) ^ when) & 1
        model.kind.at[constraint] = LINEAR
        model.weight.at[first] = 1
        model.weight.at[first + 1] = 2 * differ - 1
        model.least.at[constraint] = model.most.at[constraint] = differ
        model.when.at[constraint] = ALWAYS
        model.unless.at[constraint] = NEVER

    def _choose(self, row: int) -> None:
        model = self.model
        first = model.start.at[row]
        # The later variable is more often the one that the compiler introduced.
        later = first + (1 if model.operand.at[first + 1] > model.operand.at[first] else 0)
        earlier = 2 * first + 1 - later
        if self._worth(row, earlier, later) > self._worth(row, later, earlier):
            self._replace(row, earlier, later)
        elif self._worth(row, later, earlier):
            self._replace(row, later, earlier)

    def _worth(self, row: int, term: int, other: int) -> int:
        """Of replacing a term's variable: 0 if that cannot be, and 2 if it can then go."""
        model = self.model
        y = model.operand.at[term]
        x = model.operand.at[other]
        if abs(model.weight.at[term]) != 1 or self.link[y] != NONE or self.link[x] != NONE:
            return 0
        if max(abs(model.weight.at[other]), abs(model.most.at[row])) > LARGEST or x == y:
            return 0
        if model.sort.at[y] == BOOLEAN and not model.is_binary(x):
            return 0
        is_copy = model.most.at[row] == 0 and model.weight.at[term] == -model.weight.at[other]
        is_needed = self.space.is_kept[y] or (self.space.is_in_global[y] and not is_copy)
        return 1 if is_needed or model.shape.at[y] != NONE else 2

    def _replace(self, row: int, term: int, other: int) -> None:
        model = self.model
        y = model.operand.at[term]
        x = model.operand.at[other]
        self.link[y] = row
        self.base[y] = x
        self.scale[y] = -model.weight.at[term] * model.weight.at[other]
        self.offset[y] = model.weight.at[term] * model.most.at[row]
        if model.sort.at[y] == BOOLEAN:
            model.sort.at[x] = BOOLEAN
        model.is_decision.at[x] |= model.is_decision.at[y]
        if model.definer.at[x] == row:
            model.definer.at[x] = model.definer.at[y]
        model.definer.at[y] = row

    # Rewriting

    def _rewrite(self, constraint: int) -> bool:
        """Return whether anything changed."""
        model = self.model
        before = self.space.changes
        self.space.spend(2 + model.length(constraint))
        model.when.at[constraint] = self._condition(constraint, model.when.at[constraint])
        model.unless.at[constraint] = self._condition(constraint, model.unless.at[constraint])
        kind = model.kind.at[constraint]
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            if kind == LINEAR:
                self._rewrite_term(constraint, i)
            elif kind < FIRST_GLOBAL:
                condition = self._condition(constraint, model.condition(i))
                model.operand.at[i] = condition >> 1
                model.weight.at[i] = 1 - 2 * (condition & 1)
            else:
                form = model.weight.at[i]
                model.operand.at[i] = self._argument(constraint, form, model.operand.at[i])
        return self.space.changes != before

    def _base_in(self, constraint: int, y: Variable) -> Variable:
        self.model.note_source(constraint, self.link[y])
        self.space.changes += 1
        self.space.spend(4)
        return self.base[y]

    def _rewrite_term(self, row: int, term: int) -> None:
        model = self.model
        y = model.operand.at[term]
        while self.link[y] != NONE and self.link[y] != row:
            weight = model.weight.at[term]
            if not self.space.is_safe(weight, self.scale[y]):
                return
            if not self.space.take_from_sides(row, weight, self.offset[y]):
                return
            model.weight.at[term] = weight * self.scale[y]
            y = model.operand.at[term] = self._base_in(row, y)

    def _is_copy(self, y: Variable) -> bool:
        return self.link[y] != NONE and self.scale[y] == 1 and self.offset[y] == 0

    def _condition(self, constraint: int, condition: Condition) -> Condition:
        y = condition >> 1
        while self.link[y] != NONE:
            is_opposite = self.scale[y] == -1 and self.offset[y] == 1
            if not (is_opposite or self._is_copy(y)) or self.model.sort.at[y] != BOOLEAN:
                break
            sign = (condition & 1) ^ self.offset[y]
            y = self._base_in(constraint, y)
            condition = 2 * y + sign
        return condition

    def _argument(self, constraint: int, form: int, word: int) -> int:
        cells = self.model.cells
        if form == CONDITION:
            return self._condition(constraint, word)
        if form == MANY + CONDITION or form == MANY + VARIABLE:
            self.space.spend(cells.at[word])
            for i in range(word + 1, word + 1 + cells.at[word]):
                cells.at[i] = self._argument(constraint, form - MANY, cells.at[i])
        while form == VARIABLE and self._is_copy(word):
            word = self._base_in(constraint, word)
        return word
