"""Ask one learning engine, again and again, whether some literals can all be true."""

from fzn_engine.arrays import Literal
from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.solver import Solver
from fzn_engine.search import restarts
from fzn_engine.search.constants import EXHAUSTED, PAUSED, REFUTED

RESTART_SCALE = 100


class Assuming:
    """For a problem without an objective."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.search = solver.search
        self.search.is_reusable = True
        solver.prepare()
        strategy = Strategy(solver.problem, solver.settings, self.search)
        names = ["vsids", "annotation"] if solver.problem.phases else ["vsids"]
        self.branchers = list(map(strategy.brancher, names))
        self.search.stepper.listeners = strategy.listeners
        self.core: set[Literal] = set()  # after REFUTED: some of the literals that cannot

    def check(self, literals: list[Literal], work: int) -> int:
        """FOUND, REFUTED, or PAUSED if so much work does not tell."""
        search, store = self.search, self.search.store
        work_limit, outcome = store.work + work, PAUSED
        for turn, failures in enumerate(restarts.luby(RESTART_SCALE)):
            if outcome != PAUSED or store.work >= work_limit:
                break
            search.assumptions.extend(literals)
            store.spend(2 * len(literals))
            outcome = search.run(
                self.branchers[turn % len(self.branchers)], failures, work_limit - store.work
            )
        if self.solver.statistics().get("abandonedBoxes") and outcome in (REFUTED, EXHAUSTED):
            return PAUSED
        self.core = set(search.core.to_list()) if outcome == REFUTED else set()
        return REFUTED if outcome == EXHAUSTED else outcome
