"""Simulated annealing over routes, whatever the move. Each cooling is longer than the last."""

import os
from math import exp, log, sqrt

from fzn_engine.arrays import Longs, doubles, longs
from fzn_engine.local.routes.roads import Roads
from fzn_engine.randomness import Random
from fzn_engine.structure.routes.constants import BARRED

STAGES = 50  # of one cooling
GROWTH = 2
DRAWS = 1024


class RouteSearch:
    """A subclass holds the current routes, and changes them."""

    def __init__(self, roads: Roads, randomness: Random) -> None:
        self.roads = roads
        self.randomness = randomness
        self.best = longs(roads.count)  # each node's successor
        self.best_cost: int = BARRED
        self.heat = 1.0  # at the start of a long cooling, in units of a usual arc
        self.last_heat = 0.01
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

    def start_from(self, successors: Longs) -> None:
        """These are any solution's."""
        raise NotImplementedError

    def run(self, work: int) -> None:
        work_limit = self.roads.work + work
        while self.roads.work < work_limit:
            if not self.steps_left:
                self._next_stage()
            self.steps_left -= 1
            self.step(int(self.temperature * self.exponentials[self.randomness.below(DRAWS)]))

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
        heat = max(
            self.last_heat,
            self.heat * min(1.0, sqrt(steps_each / float(os.environ.get("RS", 5000)))),
        )
        self.temperature = heat * self._usual_arc()
        self.cooling = exp(log(self.last_heat / heat) / STAGES)

    def _usual_arc(self) -> float:
        """The median, since a few may carry the cost of a vehicle."""
        roads = self.roads
        arcs = [1]
        for k in range(len(roads.stops)):
            node = roads.stops[k]
            head = self.best[node] if self.best_cost < BARRED else roads.neighbour(node, 0)
            if 0 < roads.routing.distances[node, head] < BARRED:
                arcs.append(roads.routing.distances[node, head])
        return float(sorted(arcs)[len(arcs) // 2])
