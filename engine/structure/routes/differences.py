"""The constraints that keep one variable some way above another, and the paths along them."""

from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from fzn_engine.model.constants import FAR, LINEAR
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Variable
from fzn_engine.structure.routes.cases import Cases, Number, cases_of, only
from fzn_engine.structure.routes.consequences import Consequences
from fzn_engine.structure.routes.uses import Uses

Signed: TypeAlias = int  # 2 * variable, plus 1 for its negation. So 0 is the number 0.

ALL = -1  # as cases
LONGEST_PATH = 4
BEYOND = 16 * FAR  # stands for any larger bound; no path of lags comes near it
MOST_EDGES = 8  # at a variable that a path passes; one with more, such as a makespan, is shared


class Edge(NamedTuple):
    """In these cases, something is at least `source + lag`."""

    source: Signed
    cases: Cases
    lag: Number


def least(model: Model, x: Signed) -> int:
    bound = -model.high.at[x >> 1] if x & 1 else model.low.at[x >> 1]
    return max(-BEYOND, min(BEYOND, bound))


class Differences:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.edges: dict[Signed, list[Edge]] = {}

    def add(self, terms: dict[Variable, int], cases: Cases, lag: Number) -> None:
        """`sum(terms) + lag <= 0`, if that is a difference or a bound."""
        if not (0 < len(terms) <= 2 and all(abs(weight) == 1 for weight in terms.values())):
            return
        if isinstance(lag, int):
            cases *= abs(lag) < FAR
        elif (is_far := np.abs(lag) >= FAR).any():
            cases, lag = cases & ~cases_of(is_far), np.where(is_far, 0, lag)
        if cases:
            first, second = [*(2 * x + (weight < 0) for x, weight in terms.items()), 0][:2]
            self.edges.setdefault(first ^ 1, []).append(Edge(second, cases, lag))
            if second:
                self.edges.setdefault(second ^ 1, []).append(Edge(first, cases, lag))

    def sides(self, row: int, holds: bool) -> Iterator[tuple[int, int]]:
        """Each sign and limit for which `sign * sum <= limit`."""
        low, high = self.model.least.at[row], self.model.most.at[row]
        sides = [(sign, limit) for sign, limit in ((1, high), (-1, -low)) if abs(limit) < FAR]
        if holds:
            yield from sides
        elif low != high:
            yield from ((-sign, -limit - 1) for sign, limit in sides)

    def excesses(self, extremum: int) -> Iterator[dict[Variable, int]]:
        """The sums that it keeps at or below 0."""
        (result,), xs = self.model.arguments(extremum)
        sign = 1 if self.model.kind.at[extremum] == KINDS["maximum"] else -1
        return ({x: sign, result: -sign} for x in xs if x != result)


def plain_differences(uses: Uses) -> Differences:
    """Those that hold whatever the arcs."""
    model = uses.model
    plain = Differences(model)
    for constraint in uses.plain:
        uses.poll()
        if model.kind.at[constraint] != LINEAR:
            for terms in plain.excesses(constraint):
                plain.add(terms, ALL, 0)
            continue
        for sign, limit in plain.sides(constraint, holds=True):
            plain.add({x: sign * w for x, w in model.terms(constraint).items()}, ALL, -limit)
    return plain


class Step(Differences):
    """Those that depend on an arc."""

    def __init__(self, known: Consequences, plain: Differences, rows: Iterable[int]) -> None:
        super().__init__(known.model)
        self.known, self.plain = known, plain
        for row in rows:
            if self.model.kind.at[row] == LINEAR:
                self._add_row(row)
            else:
                for terms in self.excesses(row):
                    self._add_known(terms, ALL)
        for result, source, cases in known.copies:
            for sign in (1, -1) if result != source else ():
                self._add_known({result: sign, source: -sign}, cases)

    def _add_known(self, terms: dict[Variable, int], cases: Cases) -> None:
        values = {x: value for x in terms if (value := self.known.value(x)) is not None}
        lag = sum(terms[x] * value for x, value in values.items())
        self.add({x: weight for x, weight in terms.items() if x not in values}, cases, lag)

    def _add_row(self, row: int) -> None:
        model, known = self.model, self.known
        for condition, holds in (model.when.at[row], True), (model.unless.at[row], False):
            if not (cases := known.holds(condition)):
                continue
            total, rest = known.split(row)
            for sign, limit in self.sides(row, holds):
                terms, lag = {x: sign * w for x, w in rest.items()}, sign * total - limit
                self.add(terms, cases & self._unless_switched_off(row, terms, lag), lag)

    def _unless_switched_off(self, row: int, terms: dict[Variable, int], lag: Number) -> Cases:
        """A big-M row says something in one case only."""
        if isinstance(lag, np.ndarray) and any(map(self.model.is_binary, self.model.terms(row))):
            slack = sum(least(self.model, 2 * x + (weight > 0)) for x, weight in terms.items())
            if only(cases := cases_of(lag > slack)) is not None:
                return cases
        return ALL

    def paths(self, target: Signed, cases: Cases, ends: Container[Variable]) -> Iterator[Edge]:
        """All that is known to lie below the target, itself included. None goes on past an end."""
        pending = [(Edge(target, cases, 0), [target >> 1])]
        for path, passed in pending:
            yield path
            at = path.source
            if len(passed) > LONGEST_PATH or (len(passed) > 1 and at >> 1 in ends):
                continue
            plain = self.plain.edges.get(at, [])
            for source, own, lag in self.edges.get(at, []) + plain * (len(plain) <= MOST_EDGES):
                if path.cases & own and not (source and source >> 1 in passed):
                    longer = Edge(source, path.cases & own, path.lag + lag)
                    pending.append((longer, [*passed, source >> 1]))
