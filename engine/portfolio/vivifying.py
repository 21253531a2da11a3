"""The part of `auto` that shortens learnt clauses."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Chore
from fzn_engine.search.vivification import Vivifier


class Vivifying(Chore):
    name = "vivification"
    turn_work = 1_000_000

    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.vivifier = Vivifier(self.search)

    def do(self, work: int) -> None:
        self.vivifier.run(work)
