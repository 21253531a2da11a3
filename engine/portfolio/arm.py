"""One kind of search in the portfolio."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import BEST_VALUES
from fzn_engine.search.stride import Stride

PATIENCE = 3  # solutions in a row, after which an arm takes larger steps


class Arm:
    """Each has a strategy of its own, so that it pays only for the heuristics that it uses."""

    name = ""
    progress = 0.0  # what its last turn was worth, beside any better solution or bound
    bound_worth = 10.0  # closing the whole gap from below would be worth this many solutions

    def __init__(self, strategy: Strategy) -> None:
        self.strategy = strategy
        self.search = strategy.search
        self.store = strategy.store
        self.objective = strategy.problem.objective

    def turn(self) -> None:
        """Search for a short while, from the root and back to it."""
        raise NotImplementedError

    def credit(self, work: int, gain: float) -> None:
        """Hear what the last turn cost and gained."""

    @property
    def promise(self) -> float:
        """A factor on its share, for what it expects to gain but has not yet."""
        return 1.0

    def new_stride(self) -> Stride:
        return Stride(self.search, FOREVER if "stride" in self.strategy.without else PATIENCE)

    def run(self, brancher: Brancher, failures: int, work: int, aim: int = BEST_VALUES) -> int:
        self.search.stepper.listeners = self.strategy.listeners
        self.search.preferences.aim = aim
        return self.search.run(brancher, failures, work)

    @property
    def work_limit(self) -> int:
        """For a run whose failures may be slow to come. It grows, so any dive fits in the end."""
        return 10_000_000 + self.store.work // 8


class Chore(Arm):
    """It improves what the searches work on. If it ends early, it waits as if it had not."""

    turn_work = 0
    used = 0

    def do(self, work: int) -> None:
        raise NotImplementedError

    def turn(self) -> None:
        before = self.store.work
        self.do(self.turn_work)
        self.used = self.store.work - before

    @property
    def promise(self) -> float:
        return min(1.0, (self.used + 1) / self.turn_work)
