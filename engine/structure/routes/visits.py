"""Read the arcs of a model that has a variable for each position in an order of visits.

One step in the middle stands for them all. So this is a guess, and nothing is proved from it.
"""

import numpy as np

from fzn_engine.model.constants import LINEAR
from fzn_engine.model.plan import Variable
from fzn_engine.structure.routes.cases import flags_of, within
from fzn_engine.structure.routes.consequences import Consequences
from fzn_engine.structure.routes.constants import NO_LAG
from fzn_engine.structure.routes.differences import Differences, Signed, Step, least
from fzn_engine.structure.routes.dimensions import SIDES, Column, Evidence
from fzn_engine.structure.routes.shape import Dimension, Flags, Links, Table
from fzn_engine.structure.routes.sums import Sums
from fzn_engine.structure.routes.uses import EXTREMA, Uses


class Visits:
    """If the order neither starts at a given node nor closes, one more node is its depot."""

    def __init__(self, uses: Uses, plain: Differences, constraint: int) -> None:
        self.uses, self.model, self.plain = uses, uses.model, plain
        (self.xs,) = uses.model.arguments(constraint)
        self.count, self.middle = len(self.xs), len(self.xs) // 2
        self.positions = Links(self.xs, min(self.model.low.at[x] for x in self.xs))
        self.values = np.arange(self.count) + self.positions.first

    @property
    def is_order(self) -> bool:
        """Each value is taken, and a position is looked up with the next but not with others."""
        model, k = self.model, self.middle
        if max(model.high.at[x] for x in self.xs) != self.values[-1]:
            return False
        is_open = not any(map(model.is_fixed, self.xs[1:-1]))
        return is_open and self._are_tied(k, k + 1) and not self._are_tied(k, k + 2)

    @property
    def start(self) -> int | None:
        """The node at the first position, if that is known."""
        if self.model.is_fixed(self.xs[0]):
            return self.model.low.at[self.xs[0]] - self.positions.first
        return None if self._are_tied(0, -1) else self.count

    def _known(self, values: Table, *positions: int) -> Consequences:
        grids = np.meshgrid(*[values] * len(positions), indexing="ij")
        return Consequences(self.uses, {self.xs[k]: g.ravel() for k, g in zip(positions, grids)})

    def _are_tied(self, first: int, second: int) -> bool:
        few = self.values[:2]
        alone = {*self._known(few, first).tables, *self._known(few, second).tables}
        return bool({*self._known(few, first, second).tables} - alone)

    def _step(self, values: Table, tail: int) -> Step:
        """What depends on the tail alone belongs to the step before."""
        known, before = self._known(values, tail, tail + 1), self._known(values, tail)
        known.copies = [
            c for c in known.copies if c.result not in {b.result for b in before.copies}
        ]
        rows = [row for row in known.open if not self._is_as_open(row, known, before)]
        return Step(known, self.plain, rows)

    def _is_as_open(self, row: int, known: Consequences, before: Consequences) -> bool:
        if row not in before.open or self.model.kind.at[row] != LINEAR:
            return row in before.open
        conditions = self.model.when.at[row], self.model.unless.at[row]
        is_switched = all(bool(known.holds(one)) == bool(before.holds(one)) for one in conditions)
        return is_switched and known.split(row)[1] == before.split(row)[1]

    def _cost(self, terms: dict[Variable, int], *positions: int) -> Table:
        known = self._known(self.values, *positions)
        sums = Sums(self.model, {0: Step(known, self.plain, [])}, (1, known.count))
        return sums.read(terms).entries.reshape([self.count] * len(positions))

    def costs(self, terms: dict[Variable, int]) -> Table:
        k, start = self.middle, self.start
        alone = self._cost(terms, k)
        costs = self._cost(terms, k, k + 1) - alone[:, None] - self._cost(terms, k + 1)
        costs = np.pad(costs, (0, int(start == self.count)))
        if start is not None:
            costs[start, : self.count] = self._cost(terms, int(start < self.count)) - alone
            costs[: self.count, start] = self._cost(terms, -1) - alone
        return costs

    def allowed(self) -> Flags:
        """A node that cannot be in the middle may well be elsewhere."""
        k, count = self.middle, self.count
        barred = flags_of(self._known(self.values, k, k + 1).barred, count**2).reshape(count, count)
        tails, heads = (within(self.values, self.model.ranges(x)) for x in self.xs[k : k + 2])
        barred = np.pad(barred & tails[:, None] & heads, (0, int(self.start == count)))
        return ~barred & ~np.eye(len(barred), dtype=np.bool_)

    def columns(self, allowed: Flags) -> list[Column]:
        """A dimension is carried by a variable that one step shares with the next."""
        steps = [self._step(self.values, self.middle + k) for k in (-1, 0, 1)]
        before, own, after = ({x >> 1 for x in step.edges} for step in steps)
        step, ends, columns = steps[1], own & (before | after), []
        for head in sorted(own & after):
            paths = (p for side in SIDES for p in step.paths(2 * head + side, step.known.all, ends))
            if tails := {path.source >> 1 for path in paths} & before - {head}:
                column = self._column(step, min(tails), head, ends, allowed)
                columns += [self._padded(column, len(allowed))] if column else []
        return columns

    def _column(
        self, step: Step, tail: Variable, head: Variable, ends: set[Variable], allowed: Flags
    ) -> Column | None:
        count, evidence = self.count, LooseEvidence(self.count, self._loosest(head))
        evidence.read(step, 0, tail, [(head, step.known.all)], ends)
        arrays = [one.chosen[:count].tolist() for one in step.known.elements if one.result == head]
        variables = arrays[0] if arrays else [0] * count
        bounds = [
            [least(self.model, 2 * x + side) if arrays else loosest for x in variables]
            for side, loosest in zip(SIDES, evidence.loosest)
        ]
        return evidence.column(variables, np.array(bounds), allowed[:count, :count])

    def _loosest(self, x: Variable) -> list[int]:
        """The bounds of the modeller's variables along the chain that this one is in."""
        model, chain, seen = self.model, [x], {x, *self.xs}
        indexed = self.uses.of_kind("lookup")
        seen |= {model.operand.at[model.end.at[lookup] - 1] for lookup in indexed}
        for y in chain:
            for constraint in self.uses.by_variable.get(y, []):
                if model.kind.at[constraint] == LINEAR:
                    others = [*model.terms(constraint)]
                else:
                    is_extremum = model.kind.at[constraint] in EXTREMA
                    others = [z for zs in model.arguments(constraint) for z in zs] * is_extremum
                chain += (new := [z for z in others if z not in seen and not model.is_fixed(z)])
                seen.update(new)
        declared = [x, *(y for y in chain if model.is_decision.at[y])]
        return [min(least(model, 2 * y + side) for y in declared) for side in SIDES]

    def _padded(self, column: Column, count: int) -> Column:
        more = (0, count - self.count)
        sides = {
            side: Dimension(
                np.pad(lags, more, constant_values=NO_LAG), *np.pad([low, high], ((0, 0), more))
            )
            for side, (lags, low, high) in column.sides.items()
        }
        variables = column.variables + [0] * more[1]
        resets, is_split = np.pad(column.resets, more), np.pad(column.is_split, more)
        return Column(variables, sides, resets, is_split, column.is_label)


class LooseEvidence(Evidence):
    """Presolve has narrowed the variables in the middle to what they can be there."""

    def __init__(self, count: int, loosest: list[int]) -> None:
        super().__init__(count)
        self.loosest = loosest

    def least(self, step: Step, x: Signed) -> int:
        own = least(step.model, x)
        is_constant = step.model.is_fixed(x >> 1) or x >> 1 in step.known.tables
        return own if is_constant else min(own, self.loosest[x & 1])
