"""When and how the linear program of a problem is built."""

from typing import TYPE_CHECKING, Protocol

from fzn_engine.core.constants import NONE
from fzn_engine.search.problem import Problem
from fzn_engine.search.settings import Settings

if TYPE_CHECKING:
    from fzn_engine.lp.propagator import Relaxed
    from fzn_engine.lp.root import Root
    from fzn_engine.portfolio.neighbourhoods.rounding import Point
    from fzn_engine.propagators.reals.system import System

MOST_VARIABLES = 500_000


class OwnTree(Protocol):
    pivots: int
    cuts: int
    told_bound: float


class Linearisation:
    def __init__(
        self, problem: Problem, settings: Settings, system: "System | None" = None
    ) -> None:
        self.problem, self.system = problem, system
        self.root: Root[Relaxed] | None = None
        self.mixed: OwnTree | None = None
        self.point: Point | None = None  # once it has been solved
        engine = problem.engine
        words = engine.arena.size + engine.tallies.size + engine.clauses.watches.lists.used // 2
        self.start_cost = 75_000 + 15 * words  # of importing it, and of building it
        is_wanted = "lp" not in settings.without and engine.store.variable_count <= MOST_VARIABLES
        is_possible = (settings.lookback, settings.filtering) == ("learn", "mac")
        self.is_pending = is_wanted and is_possible and system is None

    def build(self) -> "Root[Relaxed] | None":
        """At the propagated root."""
        from fzn_engine.posting.relaxations.relaxation import relax

        problem, cost = self.problem, self.problem.cost
        self.is_pending = False
        costs = (cost.weights, cost.offset) if cost else ({}, 0)
        self.root = relax(problem.engine, problem.objective, *costs, self.system)
        return self.root

    def has_bound(self) -> bool:
        """Whether the objective's bound is the program's doing."""
        if self.root is None or (goal := self.root.program.goal) == NONE:
            return False
        relaxed, at_root = self.root.relaxed, self.problem.engine.store.root_bounds
        least = relaxed.columns.value_of(2 * goal, at_root[self.problem.objective])
        proved = (
            max(relaxed.root_value, self.mixed.told_bound) if self.mixed else relaxed.root_value
        )
        return least < proved + (1 if relaxed.box.is_whole[goal] else 1e-6 * abs(proved))

    def statistics(self) -> dict[str, int]:
        pivots = self.root.program.simplex.pivots if self.root else 0
        cuts = self.root.cut_count if self.root else 0
        if self.mixed:
            pivots, cuts = pivots + self.mixed.pivots, cuts + self.mixed.cuts
        return {"pivots": pivots, "cuts": cuts}
