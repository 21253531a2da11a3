"""Tasks of which no two fit side by side, on one resource or another, are a machine."""

from itertools import combinations
from typing import NamedTuple

from fzn_engine.model.constants import ALWAYS, FAR, NEVER, VARIABLE
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass

MOST_TASKS = 200  # on one resource
MOST_MACHINES = 5
LEAST_LOAD = 0.7  # of a machine, as a part of the busiest resource's


class Resource(NamedTuple):
    constraint: int
    capacity: int
    demands: dict[Variable, int]  # by start, the least


class ExclusiveTasks(Pass):
    """Edge finding on such a machine sees a load that no single resource has."""

    def run(self) -> None:
        model = self.model
        self.length: dict[Variable, int] = {}  # by start, the least on any resource
        self.rivals: dict[Variable, set[Variable]] = {}
        kinds = model.kind.at[: model.constraint_count]
        found = [c for c, kind in enumerate(kinds) if kind == KINDS["cumulative"]]
        resources = [self._read(c) for c in found if model.is_plain(c, KINDS["cumulative"])]
        busiest = max(map(self._load, resources), default=0)
        machines = sorted(self._cliques(), key=self._length_of, reverse=True)
        for machine in machines[:MOST_MACHINES]:
            if len(machine) > 2 and self._length_of(machine) >= LEAST_LOAD * busiest:
                self._add(machine, resources)

    def _read(self, constraint: int) -> Resource:
        low, high = self.model.low.at, self.model.high.at
        starts, durations, demands, (capacity,) = self.model.arguments(constraint)
        resource = Resource(constraint, high[capacity], {})
        if len(starts) > MOST_TASKS or not self.space.may_go_on():
            return resource
        for x, duration, demand in zip(starts, durations, demands):
            if 0 < low[duration] < FAR and low[demand] > 0 and 0 < high[x] - low[x] < FAR:
                self.length[x] = min(low[duration], self.length.get(x, FAR))
                resource.demands[x] = low[demand]
        self.space.spend(3 * len(resource.demands) ** 2)
        for (x, one), (y, other) in combinations(resource.demands.items(), 2):
            if one + other > resource.capacity:
                self.rivals.setdefault(x, set()).add(y)
                self.rivals.setdefault(y, set()).add(x)
        return resource

    def _load(self, resource: Resource) -> float:
        energy = sum(self.length[x] * demand for x, demand in resource.demands.items())
        return energy / max(1, resource.capacity)

    def _length_of(self, tasks: tuple[Variable, ...]) -> int:
        return sum(map(self.length.__getitem__, tasks))

    def _cliques(self) -> list[tuple[Variable, ...]]:
        """One from each task, which takes the longest that fits each time."""
        longest = sorted(self.rivals, key=self.length.__getitem__, reverse=True)[:MOST_TASKS]
        found = set()
        for first in longest:
            clique, candidates = [first], self.rivals[first]
            for x in longest:
                if x in candidates:
                    clique.append(x)
                    candidates = candidates & self.rivals[x]
            self.space.spend(len(longest) * len(clique))
            found.add(tuple(sorted(clique)))
        return sorted(found)

    def _add(self, machine: tuple[Variable, ...], resources: list[Resource]) -> None:
        model = self.model
        lengths = [model.constant(self.length[x]) for x in machine]
        model.add_array(VARIABLE, list(machine))
        model.add_array(VARIABLE, lengths)
        constraint = model.close(KINDS["implied_machine"], ALWAYS, NEVER)
        first, *others = [one.constraint for one in resources if one.demands.keys() & {*machine}]
        model.derive(constraint, first)
        for source in others:
            model.note_source(constraint, source)
        self.space.changes += 1
