"""Probing of the two-valued variables, which finds more as the learnt clauses grow."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Arm
from fzn_engine.search.failed_literals import FailedLiterals

TURN_WORK = 300_000


class Probing(Arm):
    name = "probing"

    def __init__(self, strategy: Strategy, prober: FailedLiterals) -> None:
        super().__init__(strategy)
        self.prober = prober

    def turn(self) -> None:
        work_limit = self.store.work + TURN_WORK
        self.prober.probe(TURN_WORK)
        # A round that ended early is charged in full, or it would be repeated at once.
        self.store.work = max(self.store.work, work_limit)
