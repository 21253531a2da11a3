"""Merge rows that have the same sum."""

from fzn_engine.arrays import ints, longs
from fzn_engine.model.constants import ALWAYS, LIMIT, LINEAR, NEVER, PARITY, UNLIMITED
from fzn_engine.presolve.workspace import Pass, Workspace

MASK = 0x3FFFFFFF
SPREAD = 2_654_435_761  # by name, since so large a literal would compile to a Python integer


class Parallel(Pass):
    """Rows under one condition intersect their sides. Two names for one relation are made equal."""

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.weights = longs(space.model.variable_count)  # of the row at hand
        # Each slot holds one more than a row, or 0.
        self.table = ints(1 << (2 * space.model.constraint_count).bit_length())
        self.keys = ints(space.model.constraint_count)

    def run(self) -> None:
        model = self.model
        for row in range(model.constraint_count):
            if model.is_live.at[row] and model.kind.at[row] == LINEAR and model.length(row):
                self.space.spend(10 + 2 * model.length(row))
                self._turn(row)
                self._enter(row)

    def _turn(self, row: int) -> None:
        """Give the first of its variables a positive weight, and a reified row its upper side."""
        model = self.model
        first = model.start.at[row]
        for i in range(first, model.end.at[row]):
            if model.operand.at[i] < model.operand.at[first]:
                first = i
        if model.weight.at[first] < 0:
            self.space.negate_row(row)
        least = model.least.at[row]
        if model.most.at[row] == UNLIMITED and least > -LIMIT and model.is_reified(row):
            model.least.at[row] = -UNLIMITED
            model.most.at[row] = least - 1
            model.when.at[row] ^= 1
            model.unless.at[row] ^= 1

    def _key(self, row: int) -> int:
        """Equal for rows that can be merged, in whatever order their terms stand."""
        model = self.model
        when = model.when.at[row]
        key: int = 0
        if model.unless.at[row] == NEVER:
            key = _mixed(when, 1)
        else:
            key = _mixed(model.least.at[row] % 1_000_003, model.most.at[row] % 1_000_003)
        for i in range(model.start.at[row], model.end.at[row]):
            key += _mixed(model.operand.at[i], model.weight.at[i])
        return key & MASK

    def _enter(self, row: int) -> None:
        key = self.keys[row] = self._key(row)
        slot = key & (len(self.table) - 1)
        while self.table[slot]:
            other = self.table[slot] - 1
            self.space.spend(2)
            is_parallel = self.keys[other] == key and self._has_same_sum(row, other)
            if is_parallel and self._merge(row, other):
                return
            slot = (slot + 1) & (len(self.table) - 1)
        self.table[slot] = row + 1

    def _has_same_sum(self, row: int, other: int) -> bool:
        model = self.model
        self.space.spend(model.length(row))
        is_same = model.length(row) == model.length(other)
        for i in range(model.start.at[row], model.end.at[row]):
            self.weights[model.operand.at[i]] = model.weight.at[i]
        # Each weight is used up by its match, so a repeated variable cannot pass for two.
        for i in range(model.start.at[other], model.end.at[other]):
            weight = self.weights[model.operand.at[i]]
            is_same = is_same and weight != 0 and weight == model.weight.at[i]
            self.weights[model.operand.at[i]] = 0
        for i in range(model.start.at[row], model.end.at[row]):
            self.weights[model.operand.at[i]] = 0
        return is_same

    def _merge(self, row: int, other: int) -> bool:
        model = self.model
        when = model.when.at[row]
        unless = model.unless.at[row]
        same_conditions = when == model.when.at[other] and unless == model.unless.at[other]
        same_least = model.least.at[row] == model.least.at[other]
        same_sides = same_least and model.most.at[row] == model.most.at[other]
        if same_conditions and (same_sides or unless == NEVER):
            model.least.at[other] = max(model.least.at[other], model.least.at[row])
            model.most.at[other] = min(model.most.at[other], model.most.at[row])
            model.strength.at[other] = max(model.strength.at[other], model.strength.at[row])
            model.note_source(other, row)
        elif same_sides and model.is_reified(row) and model.is_reified(other):
            model.add_condition(when)
            model.add_condition(model.when.at[other] ^ 1)
            same = model.close(PARITY, ALWAYS, NEVER)
            model.derive(same, row)
            model.note_source(same, other)
        else:
            return False
        for i in range(model.start.at[row], model.end.at[row]):
            if model.definer.at[model.operand.at[i]] == row:
                model.definer.at[model.operand.at[i]] = other
        self.space.remove(row)
        return True


def _mixed(first: int, second: int) -> int:
    mixed = ((first & MASK) * SPREAD + (second & MASK) * 1_000_000_007) >> 7 & MASK
    return (mixed * (mixed + 12_345) >> 13) & MASK
