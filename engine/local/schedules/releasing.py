"""Simulated annealing on when each job is released to list scheduling.

Under a sum over the jobs, and in a flow shop, what matters most is which go first. Moves of single
tasks hardly ever change that.
"""

from fzn_engine.arrays import Bytes, doubles, flags, longs, longs_of
from fzn_engine.local.schedules.constants import AFTER, BEFORE, BREACH
from fzn_engine.local.schedules.serial import SerialScheme
from fzn_engine.randomness import Random

FIRST_HEAT = 0.3  # as a part of what a bad move usually costs
LAST_HEAT = 0.03


class Releases:
    """A job is one of the ends, with the points that lead to it. With no waiting, none passes."""

    def __init__(
        self, scheme: SerialScheme, randomness: Random, ends: list[int], waiting: float
    ) -> None:
        self.scheme = scheme
        self.layout = scheme.layout
        self.randomness = randomness
        self.ends = longs_of(ends)
        self.waiting = waiting  # a job is taken to need so many times its own work
        self.count: int = len(ends)
        self.job = longs(self.layout.count)
        self.progress = longs(self.layout.count)  # from its job's start
        self.release = doubles(self.count)
        self.best_release = doubles(self.count)
        self.reach = 1.0  # of a small move
        self.cost = 0.0
        self.best = 0.0
        self.usual_loss = 0.0  # it drifts to the median
        self.heat = 0.0
        self.cooling = 0.0
        self._find_jobs()

    def _find_jobs(self) -> None:
        layout = self.layout
        self.scheme.ranking.sort(False)
        order = self.scheme.ranking.order
        for place in range(layout.count):
            point = order[place]
            self.progress[point] = max(0, layout.reach(4 * point + BEFORE, self.progress))
            self.reach = max(self.reach, self.progress[point] / 5)
        has_job: Bytes = flags(layout.count)
        for k in range(self.count):
            self.job[self.ends[k]] = k
            has_job[self.ends[k]] = True
        for place in range(layout.count - 1, -1, -1):
            key = 4 * order[place] + AFTER
            for k in range(layout.arcs.start[key], layout.arcs.start[key + 1]):
                if has_job[layout.arcs.item[k]] and not has_job[order[place]]:
                    self.job[order[place]] = self.job[layout.arcs.item[k]]
                    has_job[order[place]] = True

    def begin(self, steps: int) -> None:
        """The heavy jobs go first."""
        layout = self.layout
        lightest = 1e300
        for k in range(self.count):
            lightest = min(lightest, max(1.0, layout.weight[self.ends[k]]))
        for k in range(self.count):
            delay = 10 * lightest / max(1.0, layout.weight[self.ends[k]])
            self.release[k] = self.reach * (delay + 2 * self.randomness.fraction())
        self.cost = self._schedule()
        self._keep()
        self.heat = FIRST_HEAT
        self.cooling = (LAST_HEAT / FIRST_HEAT) ** (1.0 / steps)

    def step(self) -> None:
        randomness = self.randomness
        one, other = randomness.below(self.count), randomness.below(self.count)
        own, others = self.release[one], self.release[other]
        shift = 2 * self.reach * (randomness.fraction() - randomness.fraction())
        way = randomness.below(3)
        self.release[one] = own + shift if way == 0 else others + shift / 4
        if way == 1:
            self.release[other] = own
        self.heat *= self.cooling
        if not self._accepts(self._schedule()):
            self.release[other] = others
            self.release[one] = own

    def _accepts(self, cost: float) -> bool:
        loss = cost - self.cost
        if 0 < loss < BREACH / 2:
            self.usual_loss = self.usual_loss or loss
            self.usual_loss *= 1.01 if loss > self.usual_loss else 0.99
        if loss > 2 * self.heat * self.usual_loss * self.randomness.fraction():
            return False
        self.cost = cost
        if cost < self.best:
            self._keep()
        return True

    def _keep(self) -> None:
        self.best = self.cost
        for k in range(self.count):
            self.best_release[k] = self.release[k]

    def _schedule(self) -> float:
        for point in range(self.layout.count):
            self.scheme.ranking.keys[point] = (
                self.release[self.job[point]] + self.waiting * self.progress[point]
            )
        return self.scheme.run()

    def return_to_best(self) -> float:
        for k in range(self.count):
            self.release[k] = self.best_release[k]
        return self._schedule()
