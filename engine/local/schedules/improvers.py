"""The ways to improve one schedule. Each yields from time to time, with the best that it has."""

from collections.abc import Generator, Iterator

from fzn_engine.arrays import longs_of
from fzn_engine.local.schedules.breeding import Breeding, Timetable
from fzn_engine.local.schedules.constants import BREACH
from fzn_engine.local.schedules.critical import CriticalPath
from fzn_engine.local.schedules.flow import flow_ends
from fzn_engine.local.schedules.releasing import Releases
from fzn_engine.local.schedules.sequences import MachineOrders, is_shop
from fzn_engine.local.schedules.shifting import Shifting
from fzn_engine.local.schedules.tabu import ShopTabu
from fzn_engine.model.constants import NONE

SLICE = 3_000_000  # of work
WINDOW = 800  # points, on average
LEAST_JOB = 4  # points; the order of shorter jobs is no more than that of their tasks
JOB_STEPS = 60  # for each pair of jobs, to order them
VAIN_SWEEPS = 6  # in a row, each twice as patient as the last


class Justifying:
    name = "list scheduling"
    first_size = 16  # of the population
    lifetime = 20  # for each member, so many children in vain end a population
    niche = 0.1  # two schedules within this distance are not both kept
    keeps_best = False  # for the next population, which it would soon take over

    def __init__(self, breeding: Breeding) -> None:
        self.breeding = breeding
        self.scheme, self.layout = breeding.scheme, breeding.layout
        self.randomness = breeding.randomness

    def timetable(self, cost: float) -> Timetable:
        return Timetable(longs_of(self.scheme.start), longs_of(self.layout.pick), cost)

    def mate(self, mother: Timetable, father: Timetable) -> None:
        self.breeding.splice(mother, father)
        self.breeding.mutate(self.randomness.below(4))
        self.breeding.shift_jobs(self.randomness.below(8) == 0)

    def improve(self, effort: int) -> Iterator[Timetable]:
        """From the keys and picks that are set now."""
        best = self.timetable(self.scheme.run())
        if self.scheme.can_mirror and (cost := self.scheme.justify()) <= best.cost:
            best = self.timetable(cost)
        yield best


class Sequencing(Justifying):
    """What the searches on the machines' orders share."""

    first_size, lifetime, niche, keeps_best = 2, 2, 0.2, True

    def __init__(self, breeding: Breeding) -> None:
        super().__init__(breeding)
        self.orders = MachineOrders(self.scheme)

    def mate(self, mother: Timetable, father: Timetable) -> None:
        self.breeding.blend(mother, father)
        self.breeding.mutate(self.randomness.below(4))
        self.breeding.shift_jobs(self.randomness.below(3))

    def load(self) -> None:
        """From the keys and picks that are set now."""
        self.scheme.ranking.sort(False)
        self.orders.load(self.scheme.ranking.order)

    def unload(self) -> Timetable:
        """List scheduling knows what the orders do not: gaps, and setups past a neighbour."""
        self.scheme.follow(self.orders.head)
        return self.timetable(self.scheme.run())

    def order_jobs(
        self, releases: Releases, steps: int, best: Timetable
    ) -> Generator[Timetable, None, Timetable]:
        releases.begin(steps)
        work_limit = self.layout.work + SLICE
        for _ in range(steps):
            releases.step()
            if self.layout.work >= work_limit:
                work_limit += SLICE
                yield best
        return min(best, self.timetable(releases.return_to_best()), key=lambda one: one.cost)


class Sweeping(Sequencing):
    """In a large shop a window moves from the start to the end, again and again."""

    name = "tabu search"

    def __init__(self, breeding: Breeding) -> None:
        super().__init__(breeding)
        count = self.orders.count
        self.is_large = count > 1.5 * WINDOW
        self.path = CriticalPath(self.orders, self.randomness)
        on_a_machine = min(WINDOW, count) // self.orders.no_machine
        self.tabu = ShopTabu(self.path, 4 + min(9, on_a_machine // 6))
        ends = [] if self.is_large else flow_ends(self.layout.schedule)
        self.releases = Releases(self.scheme, self.randomness, ends, 0.0) if ends else None

    def improve(self, effort: int) -> Iterator[Timetable]:
        is_fresh = self.breeding.is_fresh
        (best,) = super().improve(effort)
        yield best
        if is_fresh and self.releases is not None:
            steps = min(JOB_STEPS * self.releases.count**2, 10_000 * effort)
            best = yield from self.order_jobs(self.releases, steps, best)
        vain = 0
        while vain < (VAIN_SWEEPS if self.is_large else 1):
            self._start_from(best)
            patience = 300 << vain if self.is_large else 15 * self.orders.count
            for first, end in self._windows():
                self.orders.slide(first, end)
                self.tabu.begin()
                while not self.tabu.run(patience, SLICE):
                    yield best
                self.tabu.return_to_best()
            found = self.unload()
            goes_on = found.cost < best.cost and (self.is_large or self._is_held_by_deadline())
            vain = 0 if goes_on else vain + 1
            best = found if found.cost <= best.cost else best
            yield best

    def _is_held_by_deadline(self) -> bool:
        """A lower target would then give it more room."""
        return self.path.goal != NONE and self.orders.head[self.path.goal] < self.tabu.best

    def _start_from(self, best: Timetable) -> None:
        goal, layout = self.path.goal, self.layout
        self.breeding.copy(best)
        self.load()
        if goal == NONE:
            self.path.aim(0)
        else:
            is_late = best.cost >= BREACH
            self.path.aim(layout.high.at[layout.mode[goal]] if is_late else best.starts[goal] - 1)
        self.path.measure()
        if self.is_large:  # a task with slack may be in any window that its slack reaches
            self.path.blur(self.scheme.ranking.keys, self.randomness.fraction())
            self.load()
            self.path.measure()

    def _windows(self) -> list[tuple[int, int]]:
        """Each overlaps half of the last."""
        count, half = self.orders.count, WINDOW // 4 + self.randomness.below(WINDOW // 2)
        firsts = range(-self.randomness.below(half), count - half, half)
        windows = [(max(0, first), min(count, first + 2 * half)) for first in firsts]
        return windows if self.is_large else [(0, count)]


class Cooling(Sequencing):
    name = "annealing"

    def __init__(self, breeding: Breeding) -> None:
        super().__init__(breeding)
        self.shifting = Shifting(self.orders, self.randomness)
        self.steps = 5000
        self.releases = Releases(self.scheme, self.randomness, self.layout.costed.to_list(), 1.8)
        self.has_jobs = self.layout.count >= LEAST_JOB * self.releases.count > LEAST_JOB

    def improve(self, effort: int) -> Iterator[Timetable]:
        """The first runs are short, and a run that is short for the shop's size is cold."""
        is_fresh = self.breeding.is_fresh
        (best,) = super().improve(effort)
        yield best
        shifting, count = self.shifting, self.orders.count
        self.steps = min(3 * self.steps, 300 * effort * count)
        if is_fresh and self.has_jobs:
            steps = min(self.steps // 4, JOB_STEPS * self.releases.count**2)
            best = yield from self.order_jobs(self.releases, steps, best)
        self.breeding.copy(best)
        self.load()
        shifting.begin()
        heat = 0.03 if self.has_jobs else 0.08  # too little to undo their order
        shifting.plan(self.steps, heat * min(1, self.steps / (200 * count)))
        while not shifting.run(SLICE):
            yield best
        self.orders.restore()
        shifting.begin()
        found = self.unload()
        yield found if found.cost <= best.cost else best


def improver_for(breeding: Breeding) -> Justifying:
    layout = breeding.layout
    if not is_shop(breeding.scheme):
        return Justifying(breeding)
    is_sum = layout.costed.size > 1 or len(layout.steps.item) or layout.schedule.prices
    return Cooling(breeding) if is_sum else Sweeping(breeding)
