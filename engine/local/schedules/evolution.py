"""A population of schedules. When it has settled, a larger one takes its place."""

from collections.abc import Callable, Iterator

from fzn_engine.arrays import Longs
from fzn_engine.local.schedules.breeding import Breeding, Timetable
from fzn_engine.local.schedules.constants import BREACH
from fzn_engine.local.schedules.improvers import improver_for
from fzn_engine.local.schedules.layout import Layout
from fzn_engine.local.schedules.serial import SerialScheme
from fzn_engine.local.schedules.values import timetable_of, values_of
from fzn_engine.randomness import Random
from fzn_engine.structure.schedules.shape import Schedule


class Evolution:
    def __init__(self, schedule: Schedule, randomness: Random, poll: Callable[[], None]) -> None:
        self.randomness = randomness
        self.layout = Layout(schedule, poll)
        self.breeding = Breeding(SerialScheme(self.layout), randomness)
        self.improver = improver_for(self.breeding)
        self.members: list[Timetable] = []
        self.size = self.improver.first_size
        self.immigrant: Timetable | None = None  # from another search, to be improved soon
        # Never twice in a row, or small gains elsewhere would stop its own.
        self.took_immigrant = False
        self.breeding.by_rule(0.0)
        self.best = self.improver.timetable(self.breeding.scheme.run())
        self._steps = self._live()

    @property
    def is_feasible(self) -> bool:
        return self.best.cost < BREACH

    def run(self, work: int) -> Timetable:
        """Return the best that it has met in about so much work."""
        work_limit, found = self.layout.work + work, next(self._steps)
        while self.layout.work < work_limit:
            child = next(self._steps)
            found = child if child.cost < found.cost else found
        return found

    def values(self, timetable: Timetable, count: int) -> Longs:
        return values_of(timetable, self.layout.schedule, count)

    def immigrate(self, values: Longs, cost: int) -> None:
        self.immigrant = timetable_of(values, self.layout.schedule, cost)

    def _live(self) -> Iterator[Timetable]:
        self.immigrant = self.immigrant or self.best
        vain = 0
        while True:
            self._conceive()
            for child in self.improver.improve(self.size):
                self.best = child if child.cost < self.best.cost else self.best
                yield child
            vain = 0 if self._admit(child) else vain + 1
            if vain > self.improver.lifetime * self.size:
                self.members, self.size, vain = (
                    [self.best] * self.improver.keeps_best,
                    2 * self.size,
                    0,
                )

    def _conceive(self) -> None:
        members, below = self.members, self.randomness.below
        self.took_immigrant = self.immigrant is not None and not self.took_immigrant
        if self.immigrant is not None and self.took_immigrant:
            self.breeding.copy(self.immigrant)
            self.immigrant = None
        elif len(members) < self.size:
            self.breeding.by_rule(0.5 * self.randomness.fraction())
            self.breeding.mutate(self.layout.choice_count // 4)
            self.breeding.shift_jobs(below(1 + self.layout.count // 20))
        else:
            mother = below(len(members))
            father = (mother + 1 + below(len(members) - 1)) % len(members)
            self.improver.mate(members[mother], members[father])

    def _admit(self, child: Timetable) -> bool:
        """It takes the place of one that is much like it, or else of the worst. True if a gain."""
        members = self.members
        self.layout.spend(10_000 + 100 * len(members))  # the part that is not compiled
        if len(members) < self.size:
            members.append(child)
            return True
        rival = max(members, key=lambda one: one.cost)
        if child.cost > rival.cost:
            return False
        nearest = min(members, key=lambda one: self.breeding.distance(one, child))
        rival = nearest if self.breeding.distance(nearest, child) < self.improver.niche else rival
        if child.cost <= rival.cost:
            members[members.index(rival)] = child
        return child.cost < rival.cost
