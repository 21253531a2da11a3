"""Cuts on sums of completion times (Queyranne): tasks on one resource cannot all be early.

Let some tasks, with energy E in all, start from time r on a resource of capacity c. Their
midpoints, each weighted by its task's energy, have a mean of at least `r + E / 2c`: that is where
it would be if the energy could be poured in from r on.
"""

from fzn_engine.arrays import Exact
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.cuts.shapes import Job
from fzn_engine.lp.program import Program

MOST_RELEASES = 30


class Completions(Separator):
    """For each release time, the sets to try are the jobs whose midpoints come first."""

    def __init__(self, program: Program, jobs: list[Job], capacity: int) -> None:
        Separator.__init__(self, program)
        self.jobs: list[Job] = jobs
        self.capacity = capacity

    def separate(self) -> None:
        self.store.spend(50 * len(self.jobs))
        order = sorted([(self._midpoint(self.jobs[k]), k) for k in range(len(self.jobs))])
        releases = sorted({job.release for job in self.jobs})
        for release in releases[:: 1 + len(releases) // MOST_RELEASES]:
            if self.may_go_on():
                self.store.spend(10 * len(order))
                later = [pair for pair in order if self.jobs[pair[1]].release >= release]
                self._try(later, release)

    def _midpoint(self, job: Job) -> float:
        middle: float = job.offset + job.length / 2
        column: int
        for column, weight in job.start.items():
            middle += weight * self.point[column]
        return middle

    def _try(self, order: list[tuple[float, int]], release: Exact) -> None:
        """Cut where the shortfall peaks."""
        energy = moment = last = 0.0
        is_rising = False
        for count in range(len(order)):
            energy += self.jobs[order[count][1]].energy
            moment += self.jobs[order[count][1]].energy * (order[count][0] - release)
            shortfall = energy / (2 * self.capacity) - moment / energy
            if is_rising and shortfall < last and last > 0.01:
                self._cut(order[:count], release)
            is_rising, last = shortfall >= last, shortfall
        if is_rising and last > 0.01:
            self._cut(order, release)

    def _cut(self, order: list[tuple[float, int]], release: Exact) -> None:
        jobs = [self.jobs[pair[1]] for pair in order]
        energy: Exact = sum([job.energy for job in jobs])
        most: Exact = -energy * energy // self.capacity - 2 * release * energy
        terms: dict[int, Exact] = {}
        for job in jobs:
            most += job.energy * (2 * job.offset + job.length)
            for column, weight in job.start.items():
                terms[column] = terms.get(column, 0) - 2 * job.energy * weight
        self.offer(terms, most)
