"""When and how the linear program of a problem is built."""

from typing import TYPE_CHECKING

from fzn_engine.search.problem import Problem
from fzn_engine.search.settings import Settings

if TYPE_CHECKING:
    from fzn_engine.lp.root import Root
    from fzn_engine.portfolio.neighbourhoods.rounding import Point

MOST_VARIABLES = 500_000


class Linearisation:
    def __init__(self, problem: Problem, settings: Settings, has_reals: bool = False) -> None:
        self.problem = problem
        self.root: Root | None = None
        self.point: Point | None = None  # once it has been solved
        engine = problem.engine
        words = engine.arena.size + engine.tallies.size + engine.clauses.watches.lists.used // 2
        self.start_cost = 75_000 + 15 * words  # of importing it, and of building it
        is_wanted = "lp" not in settings.without and engine.store.variable_count <= MOST_VARIABLES
        is_possible = (settings.lookback, settings.filtering) == ("learn", "mac")
        self.is_pending = is_wanted and is_possible and not has_reals

    def build(self) -> "Root | None":
        """At the propagated root."""
        from fzn_engine.posting.relaxations.relaxation import relax

        problem, cost = self.problem, self.problem.cost
        self.is_pending = False
        costs = (cost.weights, cost.offset) if cost else ({}, 0)
        self.root = relax(problem.engine, problem.objective, *costs)
        return self.root

    def statistics(self) -> dict[str, int]:
        pivots = self.root.program.simplex.pivots if self.root else 0
        return {"pivots": pivots, "cuts": self.root.cut_count if self.root else 0}
