"""Read the arcs of a model that has a variable for what comes after each node, or before it."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.structure.routes.cases import Cases, flags_of, only
from fzn_engine.structure.routes.consequences import Consequences
from fzn_engine.structure.routes.differences import Differences, Step, least
from fzn_engine.structure.routes.dimensions import SIDES, Column, Evidence
from fzn_engine.structure.routes.shape import Flags, Links
from fzn_engine.structure.routes.sums import Sum, Sums
from fzn_engine.structure.routes.uses import Uses

LEAST_HEADS = 3  # a variable that is tied to others under so many arcs belongs to their tail


class Circuit:
    def __init__(self, uses: Uses, plain: Differences, constraint: int) -> None:
        xs, (first,) = uses.model.arguments(constraint)
        links = [Links(xs, first), *_backwards(uses, Links(xs, first))]
        self.directions = [Direction(uses, plain, one) for one in links]
        self.allowed = self.directions[0].allowed()
        for backwards in self.directions[1:]:
            self.allowed &= backwards.allowed().T
        if uses.model.kind.at[constraint] == KINDS["circuit"]:
            np.fill_diagonal(self.allowed, False)
        for tail in np.flatnonzero(self.allowed.sum(axis=1) == 1):
            self.allowed[np.arange(len(xs)) != tail] &= ~self.allowed[tail]

    @property
    def links(self) -> list[Links]:
        return [direction.links for direction in self.directions]

    def sum(self, terms: dict[Variable, int]) -> Sum:
        total = self.directions[0].sums.read(terms)
        for backwards in self.directions[1:]:
            entries, offset, left = backwards.sums.read(total.left)
            total = Sum(total.entries + entries.T, total.offset + offset, left)
        return total

    def columns(self) -> list[Column]:
        arcs = self.allowed & ~np.eye(len(self.allowed), dtype=np.bool_)
        columns = list(self.directions[0].columns(arcs))
        for backwards in self.directions[1:]:
            seen = [column.variables for column in columns]
            columns += [c.reversed() for c in backwards.columns(arcs.T) if c.variables not in seen]
        return columns


def _backwards(uses: Uses, links: Links) -> list[Links]:
    """The links the other way: by `inverse`, or by elements that say the same."""
    model, xs = uses.model, links.variables
    for f, (f_first,), g, (g_first,) in map(model.arguments, uses.of_kind("inverse")):
        for own, own_first, other, first in (f, f_first, g, g_first), (g, g_first, f, f_first):
            if own == xs and first == links.first and len(other) == len(xs):
                return [Links(other, own_first)]
    found = [0] * len(xs)
    for element in uses.of_kind("element") if links.first == 1 else []:
        index, array, result = model.operand.at[model.start.at[element] : model.end.at[element]]
        node = model.low.at[result] - 1
        if model.is_fixed(result) and 0 <= node < len(xs) == model.cells.at[array]:
            if model.array(array) == xs:
                found[node] = index
            elif index == xs[node] and not model.is_fixed(index):
                found = _inverse_by(uses, xs, array) or found
                if all(found):
                    break
    return [Links(found, 1)] * any(found)


def _inverse_by(uses: Uses, xs: list[Variable], array: int) -> list[Variable]:
    """The array, if `array[xs[i]] = i` for every link that is open."""
    model, ys = uses.model, uses.model.array(array)

    def is_said(node: int, element: int) -> bool:
        if model.kind.at[element] != KINDS["element"]:
            return False
        _, others, (result,) = model.arguments(element)
        return others == ys and model.ranges(result) == [(node + 1, node + 1)]

    def holds(node: int, x: Variable) -> bool:
        if model.is_fixed(x) and 1 <= (head := model.low.at[x]) <= len(ys):
            return model.ranges(ys[head - 1]) == [(node + 1, node + 1)]
        return any(is_said(node, one) for one in uses.by_variable.get(x, []))

    return ys if all(holds(node, x) for node, x in enumerate(xs)) else []


class Direction:
    def __init__(self, uses: Uses, plain: Differences, links: Links) -> None:
        self.uses, self.model, self.links = uses, uses.model, links
        self.count = count = len(links.variables)
        values = np.arange(links.first, links.first + count)
        self.steps: dict[int, Step] = {}
        for tail, x in enumerate(links.variables):
            if x or links.first == 0:
                known = Consequences(uses, {x: values})
                self.steps[tail] = Step(known, plain, known.open)
        self.sums = Sums(self.model, self.steps, (count, count))

    def allowed(self) -> Flags:
        allowed = np.ones((self.count, self.count), np.bool_)
        for tail, step in self.steps.items():
            allowed[tail] = ~flags_of(step.known.barred, self.count)
        return allowed

    def columns(self, arcs: Flags) -> Iterator[Column]:
        indexed = Counter(
            one.chosen.tobytes() for s in self.steps.values() for one in s.known.elements
        )
        arrays = [
            np.frombuffer(a, np.int64).tolist() for a, n in indexed.items() if n >= LEAST_HEADS
        ]
        for variables in arrays + [one for one in self._implied_arrays() if one not in arrays]:
            if column := self._column(variables, arcs):
                yield column

    def _column(self, variables: list[Variable], arcs: Flags) -> Column | None:
        evidence, members, array = Evidence(self.count), set(variables), np.array(variables)
        for tail, step in self.steps.items():
            self.uses.poll()
            elements = [one for one in step.known.elements if np.array_equal(one.chosen, array)]
            heads: list[tuple[Variable, Cases]] = [(one.result, step.known.all) for one in elements]
            if not heads:
                named = {variables[tail], *(x >> 1 for x in step.edges)}
                nodes = np.flatnonzero(arcs[tail]).tolist()
                heads = [
                    (variables[k], 1 << k)
                    for k in nodes
                    if variables[k] in named or len(nodes) == 1
                ]
            evidence.read(step, tail, variables[tail], heads, members)
        bounds = np.array([[least(self.model, 2 * x + side) for x in variables] for side in SIDES])
        return evidence.column(variables, bounds, arcs)

    def _implied_arrays(self) -> list[list[Variable]]:
        """From implications such as `next[i] = j -> time[j] >= time[i] + travel[i, j]`."""
        arrays: list[dict[int, Variable]] = []
        for step in self.steps.values():
            partners: dict[Variable, dict[int, Variable]] = {}
            for x, edges in step.edges.items():
                for source, cases, _ in edges:
                    if source and (head := only(cases)) is not None:
                        partners.setdefault(x >> 1, {})[head] = source >> 1
            for found in partners.values():
                if len({*found.values()}) >= LEAST_HEADS:
                    alike = [array for array in arrays if array.items() & found.items()]
                    arrays = [array for array in arrays if array not in alike]
                    arrays.append({k: x for array in [*alike, found] for k, x in array.items()})
        large = [array for array in arrays if 3 * len(array) >= self.count]
        return [[array.get(node, 0) for node in range(self.count)] for array in large]
