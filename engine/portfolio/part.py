"""One part of `auto`: when it applies, what it costs to start, and one turn."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.portfolio.context import Context
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.stride import Stride

LONG_SEARCH = 1_400_000_000  # of work: ten seconds or more


class Part:
    """To make one is to start it. It imports what is heavy only then."""

    key = ""  # in the shares, and for `--without`
    name = ""  # for the progress table
    patience: float = 20_000_000  # the work that it may spend before it has to show a gain
    bound_worth = 5.0  # closing the whole gap from below would be worth this many solutions
    progress = 0.0  # what its last turn was worth, beside any better solution or bound
    needs_engine = True  # and so needs it to know the incumbent
    is_finished = False

    def __init__(self, context: Context) -> None:
        self.context = context
        self.store = context.store

    @staticmethod
    def applies(context: Context) -> bool:
        """Whether it could start now."""
        return context.main is not None

    @staticmethod
    def start_cost(context: Context) -> int:
        return 0

    def turn(self) -> None:
        """Search for a short while. The main engine is at its root before and after."""
        raise NotImplementedError

    def credit(self, work: int, gain: float) -> None:
        """Hear what the last turn cost and gained."""

    @property
    def promise(self) -> float:
        """What it expects to gain but has not yet, as a multiple of its share."""
        return 0.0

    @property
    def despair_of_proof(self) -> float:
        """From 0 to 1. It grows with the work, while the bound hardly moves."""
        return min(1, self.store.work / LONG_SEARCH) ** 2 * (1 - self.context.proof_outlook() / 2)

    @property
    def work_limit(self) -> int:
        """For a run whose failures may be slow to come. It grows, so any dive fits in the end."""
        return 10_000_000 + self.store.work // 8


class EnginePart(Part):
    """It has a strategy of its own, so that it pays only for the heuristics that it uses."""

    def __init__(self, context: Context, strategy: Strategy | None = None) -> None:
        super().__init__(context)
        self.strategy = strategy or context.strategy.sibling()
        self.search = self.strategy.search
        self.objective = self.strategy.problem.objective

    def new_stride(self) -> Stride:
        return Stride(self.search, FOREVER if "stride" in self.strategy.without else 3)

    def run(self, policy: Policy, failures: int, work: int, droppable_from: int = FOREVER) -> int:
        return self.search.run(policy, StopCondition(failures, work), droppable_from)

    def run_in_leaf(self, policy: Policy, failures: int, work: int) -> int:
        """In the worker's part of the shared tree, if it has one."""
        return (self.context.leaf or self.search).run(policy, StopCondition(failures, work))
