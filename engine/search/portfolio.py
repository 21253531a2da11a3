"""The `auto` search."""

from engine.core.constants import FOREVER
from engine.search import restarts
from engine.search.constants import EXHAUSTED


class Portfolio:
    def __init__(self, solver, strategy) -> None:
        self.solver = solver
        self.strategy = strategy

    def run(self) -> None:
        strategy = self.strategy
        search = strategy.search
        branchers = [strategy.brancher("vsids")]
        if strategy.problem.phases:
            branchers.insert(0, strategy.brancher("annotation"))
        search.stepper.listeners = strategy.listeners
        for limit in restarts.luby(100):
            for brancher in branchers:
                if search.run(brancher, limit, FOREVER) == EXHAUSTED:
                    return
                self.solver.restarts += 1
