"""The part of `auto` that shortens learnt clauses."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Arm
from fzn_engine.search.vivification import Vivifier

TURN_WORK = 1_000_000


class Vivifying(Arm):
    name = "vivification"

    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.vivifier = Vivifier(self.search)
        self.unused = 0

    def turn(self) -> None:
        before = self.store.work
        self.vivifier.run(TURN_WORK)
        self.unused = max(1, TURN_WORK - (self.store.work - before))

    @property
    def promise(self) -> float:
        """With few clauses to try, it waits as long as if it had had many."""
        return max(0.02, 1 - self.unused / TURN_WORK)
