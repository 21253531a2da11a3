"""Objective-based search (Palmieri and Perez, CP 2018).

A variable's score is a moving average of how its decisions moved the objective's bounds.
"""

from fzn_engine.arrays import View, doubles
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.branching.records import ValueRecords
from fzn_engine.branching.values import ValueChoice
from fzn_engine.randomness import Random
from fzn_engine.search.settings import Settings
from fzn_engine.search.stepper import Stepper


class ObjectiveBased(Heuristic):
    """It averages the two bounds' moves apart, so that the weights can change while solving."""

    def __init__(self, stepper: Stepper, randomness: Random, settings: Settings) -> None:
        Heuristic.__init__(self, stepper, randomness)
        self.a: float = settings.obs_weights[0]
        self.b: float = settings.obs_weights[1]
        self.gamma: float = settings.obs_gamma
        self.qualitative: bool = settings.obs_delta == "count"
        self.counts_failures: bool = settings.obs_failures == "bounds"
        self.optimistic = doubles(stepper.store.variable_count)
        self.other = doubles(stepper.store.variable_count)

    def measured(self, move: int) -> float:
        return min(move, 1) if self.qualitative else move

    def records_step(self) -> bool:
        stepper = self.stepper
        counts = stepper.is_decision and (stepper.consistent or self.counts_failures)
        return counts and stepper.variable >> 1 < len(self.optimistic)

    def after_step(self) -> None:
        if self.records_step():
            stepper = self.stepper
            i = stepper.variable >> 1
            keep = 1 - self.gamma
            rise = self.measured(stepper.optimistic_move)
            self.optimistic[i] = keep * self.optimistic[i] + self.gamma * rise
            self.other[i] = keep * self.other[i] + self.gamma * self.measured(stepper.other_move)
            self.touch(stepper.variable)

    def score(self, x: View) -> float:
        return self.a * self.optimistic[x >> 1] + self.b * self.other[x >> 1]


class LeastDelta(ValueChoice):
    """The value whose assignments have had the least delta, on a moving average."""

    def __init__(self, objective: ObjectiveBased, variables: list[View]) -> None:
        ValueChoice.__init__(self, objective.store)
        self.objective = objective
        self.records = ValueRecords(objective.store, variables, objective.gamma)

    def after_step(self) -> None:
        objective = self.objective
        stepper = objective.stepper
        if objective.records_step() and stepper.is_assignment:
            delta = objective.a * objective.measured(stepper.optimistic_move)
            delta += objective.b * objective.measured(stepper.other_move)
            self.records.observe(self.records.find(stepper.variable, stepper.value), delta)

    def pick(self, x: View) -> int:
        if x >> 1 >= len(self.records.first):
            return self.store.min(x)
        return self.records.least(x, self.objective.randomness)
