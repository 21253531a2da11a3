"""Machines, setups and calendars that are written as "either this order or that one"."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fzn_engine.model.constants import FAR, NONE
from fzn_engine.model.plan import Condition
from fzn_engine.structure.choices import NO_CHOICE, Amount
from fzn_engine.structure.schedules.times import Difference, Times

Way = tuple[int, int]  # a point, and an alternative of its choice


class Disjunction(NamedTuple):
    forward: Difference
    backward: Difference
    escapes: list[Condition]  # any of these excuses both


class Pairs:
    def __init__(self, times: Times) -> None:
        self.times = times
        self.choices = times.choices
        self.orders: dict[Condition, list[Difference]] = {}  # what each condition switches on
        self.tests: dict[Condition, int] = {}  # the equation that fails if it is true
        self.disjunctions: list[Disjunction] = []
        self.gaps: dict[tuple[Way, Way], int] = {}  # between the starts, if they come in this order
        self.holes: list[tuple[Way, int, int]] = []

    def add_order(self, condition: Condition, difference: Difference) -> None:
        self.orders.setdefault(condition, []).append(difference)

    def read(self, clauses: list[list[Condition]]) -> None:
        clauses = clauses + [[c, c ^ 1] for c in self.orders if c & 1 and c ^ 1 in self.orders]
        for number, clause in enumerate(clauses):
            if not number % 1000:
                self.choices.poll()
            self._read_clause(clause)
        self._claim_choices()
        for number, disjunction in enumerate(self.disjunctions):
            if not number % 200:
                self.choices.poll()
            self._read_disjunction(disjunction)

    def _read_clause(self, clause: list[Condition]) -> None:
        ordering = [one for one in clause if one in self.orders]
        if len(ordering) != 2:
            return
        escapes = [one for one in clause if one not in ordering]
        for forward in self.orders[ordering[0]]:
            for backward in self.orders[ordering[1]]:
                if (forward.first, forward.second) == (backward.second, backward.first):
                    more = [one ^ 1 for one in forward.switches + backward.switches]
                    self.disjunctions.append(Disjunction(forward, backward, escapes + more))

    def _compared(self, escape: Condition) -> list[tuple[int, Amount]]:
        """The weights and amounts of `a != b`, where those are two machines."""
        if escape not in self.tests:
            return []
        terms = self.times.model.terms(self.tests[escape])
        amounts = [(weight, self.choices.adopt(x)) for x, weight in terms.items()]
        known = [(weight, amount) for weight, amount in amounts if amount]
        return known if len(known) == len(terms) == 2 else []

    def _involved(self, disjunction: Disjunction) -> Iterator[int]:
        yield from disjunction.forward.lag.tables
        yield from disjunction.backward.lag.tables
        for escape in disjunction.escapes:
            if compared := self._compared(escape):
                yield from (amount.choice for _, amount in compared)
            elif amount := self.choices.adopt(escape >> 1):
                yield amount.choice

    def _claim_choices(self) -> None:
        """A pair names the choices of both its tasks. A task's own is the one in all its pairs."""
        counts = Counter[tuple[int, int]]()
        for one in self.disjunctions:
            if one.escapes or one.forward.lag.tables or one.backward.lag.tables:
                counts.update((p, c) for c in set(self._involved(one)) for p in one.forward[:2])
        for (point, choice), _ in counts.most_common():
            if point != NONE:
                self.times.claim(point, choice)

    def _lags(self, point: int, own: Difference, other: Difference) -> dict[int, int]:
        """From this point on, by the alternatives in which neither order is trivial."""
        choice = self.times.points[point].choice if point != NONE else NO_CHOICE
        lag, back = own.lag.along(choice, self.choices), other.lag.along(choice, self.choices)
        return {k: lag.at(k) for k in self.choices.allowed[choice] if lag.at(k) + back.at(k) > 1}

    def _read_disjunction(self, disjunction: Disjunction) -> None:
        forward, backward, escapes = disjunction
        a, b = forward.first, forward.second
        lags = {a: self._lags(a, forward, backward), b: self._lags(b, backward, forward)}
        places = {a: dict.fromkeys(lags[a], 0), b: dict.fromkeys(lags[b], 0)}
        for escape in escapes if a != b else []:
            self._apply(escape, places)
        for i, place in places[a].items():
            for j in [j for j, other in places[b].items() if other == place]:
                self._note((a, i), (b, j), lags[a][i], lags[b][j])

    def _apply(self, escape: Condition, places: dict[int, dict[int, int]]) -> None:
        """Two ways conflict if they keep their places, and those are the same."""
        compared, truth = self._compared(escape), self.choices.truth(escape)
        for point in places.keys() - {NONE}:
            own, choice = places[point], self.times.points[point].choice
            if truth and truth.choice == choice:
                places[point] = {k: place for k, place in own.items() if not truth.at(k)}
            for side, (weight, amount) in enumerate(compared):
                if amount.choice == choice:
                    most = self.times.model.most.at[self.tests[escape]]
                    values = [most - weight * v if side else weight * v for v in amount.values]
                    places[point] = {k: values[k] for k in own}

    def _note(self, a: Way, b: Way, forward: int, backward: int) -> None:
        if a[0] == NONE:
            self.holes.append((b, 1 - backward, forward - 1))
        elif b[0] == NONE:
            self.holes.append((a, 1 - forward, backward - 1))
        elif a[0] != b[0] and max(abs(forward), abs(backward)) < FAR:
            self.gaps[a, b] = max(forward, self.gaps.get((a, b), forward))
            self.gaps[b, a] = max(backward, self.gaps.get((b, a), backward))
