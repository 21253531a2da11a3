"""Probing of the two-valued variables, which finds more as the learnt clauses grow."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Chore
from fzn_engine.search.failed_literals import FailedLiterals


class Probing(Chore):
    name = "probing"
    turn_work = 300_000

    def __init__(self, strategy: Strategy, prober: FailedLiterals) -> None:
        super().__init__(strategy)
        self.prober = prober

    def do(self, work: int) -> None:
        self.prober.probe(work)
