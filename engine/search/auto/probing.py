"""Probing of the two-valued variables, which finds more as the learnt clauses grow."""

from engine.search.auto.arm import Arm
from engine.search.failed_literals import FailedLiterals
from engine.search.strategy import Strategy

TURN_WORK = 300_000


class Probing(Arm):
    name = "probing"

    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.prober = FailedLiterals(self.search, strategy.problem.variables)

    def turn(self) -> None:
        work_limit = self.store.work + TURN_WORK
        self.prober.probe(TURN_WORK)
        # A round that ended early is charged in full, or it would be repeated at once.
        self.store.work = max(self.store.work, work_limit)
