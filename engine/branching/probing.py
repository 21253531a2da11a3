"""Random dives and root probes, within a budget of counted work."""

from fzn_engine.arrays import View
from fzn_engine.branching.phase import Phase
from fzn_engine.branching.selection import AnyFree
from fzn_engine.branching.values import AnyValue
from fzn_engine.core.constants import FOREVER
from fzn_engine.randomness import Random
from fzn_engine.search.abandoning import abandoning
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import ASSIGN
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.search import Search


class Prober:
    """`start` opens a budget. The warm-up and each heuristic's initialisation get one each."""

    def __init__(self, search: Search, candidates: list[View], rest: Policy, budget: int) -> None:
        self.search = search
        self.store = search.store
        self.budget = budget
        self.work_limit = 0
        self.variables = AnyFree(search.store, candidates, Random(0, 0))
        self.values = AnyValue(search.store, Random(0, 0))
        at_random = Phase(search.stepper, self.variables, self.values, ASSIGN)
        self.policy = Policy(InTurn(search.stepper, [at_random, rest.brancher]), rest.listeners)

    def start(self) -> None:
        self.work_limit = self.store.work + self.budget
        self.search.stepper.listeners = self.policy.listeners
        self.search.settle()

    def may_go_on(self) -> bool:
        is_over: bool = self.search.engine.inconsistent or self.search.is_answered
        return self.store.work < self.work_limit and not is_over

    def dive(self, randomness: Random) -> None:
        """Assign random values to random variables, until a failure or a solution."""
        self.variables.randomness = self.values.randomness = randomness
        stop = StopCondition(FOREVER, self.work_limit - self.store.work, is_dive=True)
        self.search.run(self.policy, stop)
        self.search.settle()

    def warm_up(self, dives: int, randomness: Random) -> None:
        self.start()
        for _ in range(dives):
            if not self.may_go_on():
                break
            self.dive(randomness)

    def try_part(self, x: View, low: int, high: int) -> bool:
        """Try some values at the root, and remove them if they fail. True if they held."""
        stepper = self.search.stepper
        holds = fails = False
        with abandoning(stepper, self.work_limit):
            try:
                holds = stepper.probe(x, low, high)
                fails = not holds
            finally:
                stepper.backtrack(0)  # the heuristics must hear of it
        if fails:
            self.search.engine.forbid(x, low, high)
            self.search.settle()
        return holds
