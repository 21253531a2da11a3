"""Simulated annealing over routes, whatever the move. Each cooling is longer than the last."""

from math import exp, log, sqrt

from fzn_engine.arrays import Longs, doubles, longs
from fzn_engine.local.routes.roads import Roads
from fzn_engine.randomness import Random
from fzn_engine.structure.routes.constants import BARRED

STAGES = 50  # of one cooling
GROWTH = 2
LONG_COOLING = 1000  # steps for each node
DRAWS = 1024
RARELY = 20  # one step in so many takes over a piece of the mate


class RouteSearch:
    """A subclass holds the current routes, and changes them."""

    def __init__(self, roads: Roads, randomness: Random, heat: float, last_heat: float) -> None:
        """The temperatures of a long cooling are given in units of a usual change."""
        self.roads = roads
        self.randomness = randomness
        self.best = longs(roads.count)  # each node's successor
        self.best_cost: int = BARRED
        self.mate: Longs = longs(0)  # another search's solution, if there is one to recombine with
        self.heat = heat
        self.last_heat = last_heat
        self.stage_length = 1  # in steps
        self.stage: int = STAGES
        self.steps_left = 0
        self.temperature = 0.0
        self.cooling = 1.0
        self.exponentials = doubles(DRAWS)
        for k in range(DRAWS):
            self.exponentials[k] = -log((k + 0.5) / DRAWS)

    def step(self, allowance: int) -> None:
        """Make one move, and keep it unless it costs more than so much."""
        raise NotImplementedError

    def cross(self, allowance: int) -> None:
        """As `step`, with a move that takes over a piece of the mate."""
        raise NotImplementedError

    def current(self) -> "Longs | None":
        """The successors, if they are a solution."""
        raise NotImplementedError

    def start_from(self, successors: Longs) -> None:
        """These are any solution's."""
        raise NotImplementedError

    def run(self, work: int, gains: int = BARRED) -> None:
        """For so much work, or until it has found so many better solutions."""
        work_limit = self.roads.work + work
        while self.roads.work < work_limit and gains:
            if not self.steps_left:
                self._next_stage()
            self.steps_left -= 1
            before = self.best_cost
            allowance = int(self.temperature * self.exponentials[self.randomness.below(DRAWS)])
            if len(self.mate) and not self.randomness.below(RARELY):
                self.cross(allowance)
            else:
                self.step(allowance)
            if self.best_cost < before:
                gains -= 1

    def meet(self, mate: Longs) -> None:
        self.mate = mate

    def note_best(self, successors: Longs, cost: int) -> None:
        """Another worker's. It ends its own cooling, and starts the next from that."""
        self.best, self.best_cost = successors, cost

    def retreat(self, successors: Longs) -> None:
        """Its best is no solution after all. Go back to one that is, and stay nearer to it."""
        self.best_cost = BARRED
        self.start_from(successors)
        self.stage_length //= 2 * GROWTH
        self.stage, self.steps_left = STAGES, 0

    def _next_stage(self) -> None:
        self.temperature *= self.cooling
        self.stage += 1
        if self.stage >= STAGES:
            self._reheat()
        self.steps_left = self.stage_length

    def _reheat(self) -> None:
        """A short cooling cannot mend much, so it starts cooler."""
        self.stage = 0
        self.stage_length = max(GROWTH * self.stage_length, self.roads.count // 10)
        if self.best_cost < BARRED:
            self.start_from(self.best)
        steps_each = STAGES * self.stage_length / self.roads.count
        heat = max(self.last_heat, self.heat * min(1.0, sqrt(steps_each / LONG_COOLING)))
        self.temperature = heat * self._usual_change()
        self.cooling = exp(log(self.last_heat / heat) / STAGES)

    def _usual_change(self) -> float:
        """The cost of an arc, or what is lost with a visit that is optional."""
        routing = self.roads.routing
        if routing.has_options:
            return routing.usual_prize
        return routing.usual_arc(self.best if self.best_cost < BARRED else None)
