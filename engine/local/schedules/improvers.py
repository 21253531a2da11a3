"""The ways to improve one schedule. Each yields from time to time, with the best that it has."""

import os
from collections.abc import Iterator

from fzn_engine.arrays import longs_of
from fzn_engine.local.schedules.breeding import Breeding, Timetable
from fzn_engine.local.schedules.constants import BREACH
from fzn_engine.local.schedules.critical import CriticalPath
from fzn_engine.local.schedules.sequences import MachineOrders, is_shop
from fzn_engine.local.schedules.shifting import Shifting
from fzn_engine.local.schedules.tabu import ShopTabu
from fzn_engine.model.constants import NONE


def K(name, default):
    return type(default)(os.environ.get(name, default))


SLICE = 3_000_000  # of work
WINDOW = K("WINDOW", 800)


class Justifying:
    name = "list scheduling"
    first_size = K("LPOP", 8)  # of the population
    lifetime = K("LLIFE", 20)  # for each member, so many children in vain end a population
    niche = K("LNICHE", 0.1)
    keeps_best = False

    def __init__(self, breeding: Breeding) -> None:
        self.breeding = breeding
        self.scheme, self.layout = breeding.scheme, breeding.layout
        self.randomness = breeding.randomness
        self.mutations = K("LMUT", 4)

    def timetable(self, cost: float) -> Timetable:
        return Timetable(longs_of(self.scheme.start), longs_of(self.layout.pick), cost)

    def mate(self, mother: Timetable, father: Timetable) -> None:
        self.breeding.splice(mother, father)
        self.breeding.mutate(self.randomness.below(self.mutations))

    def improve(self, effort: int) -> Iterator[Timetable]:
        """From the keys and picks that are set now."""
        best = self.timetable(self.scheme.run())
        while self.scheme.can_mirror and (cost := self.scheme.justify()) <= best.cost:
            is_better, best = cost < best.cost, self.timetable(cost)
            if not is_better or not K("AGAIN", 0):
                break
        yield best


class Sequencing(Justifying):
    """What the searches on the machines' orders share."""

    first_size = K("POP", 2)
    lifetime = K("LIFE", 2)
    niche = K("NICHE", 0.2)
    keeps_best = True

    def __init__(self, breeding: Breeding) -> None:
        super().__init__(breeding)
        self.orders = MachineOrders(self.scheme)

    def mate(self, mother: Timetable, father: Timetable) -> None:
        self.breeding.blend(mother, father)
        self.breeding.mutate(self.randomness.below(self.mutations))

    def load(self, timetable: Timetable) -> None:
        self.breeding.copy(timetable)
        self.scheme.ranking.sort(False)
        self.orders.load(self.scheme.ranking.order)

    def unload(self) -> Timetable:
        """List scheduling knows what the orders do not: gaps, and setups past a neighbour."""
        self.scheme.follow(self.orders.head)
        return self.timetable(self.scheme.run())


class Sweeping(Sequencing):
    name = "tabu search"

    def __init__(self, breeding: Breeding) -> None:
        super().__init__(breeding)
        self.path = CriticalPath(self.orders, self.randomness)
        self.tabu = ShopTabu(self.path)
        self.tabu.tenure = K("TENURE", 3) + min(
            10, min(WINDOW, self.orders.count) // (K("TDIV", 5) * self.orders.no_machine)
        )
        self.tabu.machine_tenure = K("MTENURE", 15)
        self.tabu.sample = K("SAMPLE", 30)
        self.tabu.thrift = K("THRIFT", 0.5)

    def improve(self, effort: int) -> Iterator[Timetable]:
        (best,) = super().improve(effort)
        yield best
        is_large, vain = self.orders.count > 1.5 * WINDOW, 0
        while vain < (K("VAIN", 6) if is_large else 1):
            self.load(best)
            self._aim(best)
            if is_large and K("MIX", 1):
                self._mix()
            patience = K("WPAT", 200) << vain if is_large else K("PAT", 10) * self.orders.count
            for first, end in self._windows() if is_large else [(0, self.orders.count)]:
                self.orders.slide(first, end)
                self.tabu.begin()
                while not self.tabu.run(patience, SLICE):
                    yield best
                self.tabu.return_to_best()
            found = self.unload()
            goes_on = found.cost < best.cost and (
                is_large or (self.tabu.best <= self.path.target and self._is_held())
            )
            vain = 0 if goes_on else vain + 1
            best = found if found.cost <= best.cost else best
            yield best

    def _is_held(self) -> bool:
        """By a deadline, which a new target would give more room."""
        return self.path.goal != NONE and self.orders.head[self.path.goal] < self.tabu.best

    def _aim(self, best: Timetable) -> None:
        goal, layout = self.path.goal, self.layout
        if goal == NONE:
            self.path.aim(0)
        else:
            is_late = best.cost >= BREACH
            self.path.aim(layout.high.at[layout.mode[goal]] if is_late else best.starts[goal] - 1)
        self.path.measure()

    def _mix(self) -> None:
        """A task with slack may be in any window between its earliest and its latest start."""
        self.path.blur(self.scheme.ranking.keys, self.randomness.fraction())
        self.scheme.ranking.sort(False)
        self.orders.load(self.scheme.ranking.order)
        self.path.measure()

    def _windows(self) -> Iterator[tuple[int, int]]:
        """Each overlaps half of the last."""
        count, half = self.orders.count, WINDOW // 4 + self.randomness.below(WINDOW // 2)
        for first in range(-self.randomness.below(half), count - half, half):
            yield max(0, first), min(count, first + 2 * half)


class Accepting(Sequencing):
    name = "late acceptance"

    def __init__(self, breeding: Breeding) -> None:
        super().__init__(breeding)
        self.shifting = Shifting(self.orders, self.randomness)

    def improve(self, effort: int) -> Iterator[Timetable]:
        (best,) = super().improve(effort)
        yield best
        shifting, memory = self.shifting, K("MEM", 20) * effort
        self.load(best)
        shifting.begin(memory)
        while not shifting.run(K("APAT", 10) * self.orders.count + memory, SLICE):
            yield best
        self.orders.restore(shifting.best_order, shifting.best_picks)
        shifting.begin(1)
        found = self.unload()
        yield found if found.cost <= best.cost else best


def improver_for(breeding: Breeding) -> Justifying:
    layout, schedule = breeding.layout, breeding.layout.schedule
    if not is_shop(breeding.scheme) or K("LIST", 0):
        return Justifying(breeding)
    has_one_goal = layout.costed.size <= 1 and not (len(layout.steps.item) or schedule.prices)
    return Sweeping(breeding) if has_one_goal else Accepting(breeding)
