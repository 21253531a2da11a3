"""When and how the linear program of a problem is built."""

from typing import TYPE_CHECKING

from fzn_engine.search.problem import Problem
from fzn_engine.search.settings import Settings

if TYPE_CHECKING:
    from fzn_engine.lp.root import Root
    from fzn_engine.portfolio.neighbourhoods.rounding import Point

LEAST_DELAY = 300_000  # an easy model is solved before the program is even imported
DELAY_PER_WORD = 60
MOST_VARIABLES = 500_000


class Linearisation:
    """The program is due once the search has done several times the work that building it takes."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.root: Root | None = None
        self.point: Point | None = None  # once it has been solved
        engine = problem.engine
        words = engine.arena.size + engine.tallies.size + engine.clauses.watches.lists.used // 2
        self.due = engine.store.work + LEAST_DELAY + DELAY_PER_WORD * words
        self.is_pending = (
            "lp" not in settings.without
            and problem.complete is None
            and (settings.lookback, settings.filtering) == ("learn", "mac")
            and engine.store.variable_count <= MOST_VARIABLES
        )

    @property
    def is_due(self) -> bool:
        return self.is_pending and self.problem.engine.store.work >= self.due

    def build(self) -> "Root | None":
        """At the propagated root."""
        from fzn_engine.posting.relaxations.relaxation import relax

        problem, cost = self.problem, self.problem.cost
        self.is_pending = False
        costs = (cost.weights, cost.offset) if cost else ({}, 0)
        self.root = relax(problem.engine, problem.objective, *costs)
        return self.root

    def statistics(self) -> dict[str, int]:
        root = self.root
        return {
            "pivots": root.program.simplex.pivots if root else 0,
            "cuts": root.cut_count if root else 0,
        }
