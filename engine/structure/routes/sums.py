"""Read a long sum as one that has a term for each node, such as the cost of the arc out of it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fzn_engine.model.constants import FAR, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.structure.routes.cases import flags_of, only, raise_to
from fzn_engine.structure.routes.differences import Step, least
from fzn_engine.structure.routes.shape import Table


class Sum(NamedTuple):
    """It is at least the offset, plus an entry from each row, plus the terms that are left."""

    entries: Table  # by node and case
    offset: int
    left: dict[Variable, int]

    def least_rest(self, model: Model) -> int:
        bounds = ((w, (model.low if w > 0 else model.high).at[x]) for x, w in self.left.items())
        return self.offset + sum(weight * bound for weight, bound in bounds)


def upper_limits(model: Model, row: int) -> Iterator[tuple[dict[Variable, int], int]]:
    for sign, limit in (1, model.most.at[row]), (-1, -model.least.at[row]):
        if limit != UNLIMITED:
            yield {x: sign * weight for x, weight in model.terms(row).items()}, limit


class Sums:
    def __init__(self, model: Model, steps: dict[int, Step], shape: tuple[int, int]) -> None:
        self.model, self.steps, self.shape = model, steps, shape
        self.owners: dict[Variable, list[int]] = {}
        for node, step in steps.items():
            bounded = [
                x >> 1 for x, edges in step.edges.items() if not any(e.source for e in edges)
            ]
            for x in {*step.known.tables, *(c >> 1 for c in step.known.implied), *bounded}:
                self.owners.setdefault(x, []).append(node)

    def read(self, terms: dict[Variable, int]) -> Sum:
        entries, offset, left = np.zeros(self.shape, np.int64), 0, {}
        for x, weight in terms.items():
            owners = self.owners.get(x, [])
            share = None
            if len(owners) == 1 and abs(weight) < FAR and not self.model.is_fixed(x):
                share = self._add(self.steps[owners[0]], x, weight, entries[owners[0]])
            if share is None:
                left[x] = weight
            offset += share or 0
        return Sum(entries, offset, left)

    def _add(self, step: Step, x: Variable, weight: int, row: Table) -> int | None:
        """Return the part that is constant, or None if it cannot be read."""
        known, signed = step.known, 2 * x + (weight < 0)
        if self.model.is_binary(x):
            cases = known.holds(signed)
            row[flags_of(cases, len(row)) if (k := only(cases)) is None else k] += abs(weight)
            return min(0, weight)
        if x in known.tables:
            table = known.tables[x] if weight > 0 else -known.tables[x]
        else:
            table = np.full(len(row), least(self.model, signed))
            for edge in step.edges.get(signed, []):
                raise_to(table, edge.cases & known.all, edge.lag)
        if abs(weight) * int(np.abs(table).max()) >= FAR:
            return None
        row += abs(weight) * table
        return 0
