"""What the program's own tree and the engine tell each other."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from fzn_engine.arrays import Doubles, doubles
from fzn_engine.core.constants import FOREVER
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.portfolio.engine_search import COMPLETING
from fzn_engine.search.constants import EXHAUSTED, REFUTED
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.search import Search

if TYPE_CHECKING:
    from fzn_engine.portfolio.reals.completion import RealCompletion

Bounds = Sequence[tuple[int, float]]  # the least values of some integers' sides


class Handover:
    """It speaks of the columns of the engine's own program."""

    def __init__(self, search: Search, relaxed: Relaxed, policy: Policy) -> None:
        """The policy decides what the program leaves open."""
        self.search, self.policy = search, policy
        self.columns, self.goal = relaxed.columns, relaxed.program.goal
        self.completion = cast("RealCompletion | None", search.completion)
        self.integers = [x for x, is_whole in enumerate(relaxed.box.is_whole) if is_whole]
        self.integers = [x for x in self.integers if x != self.goal]

    @property
    def cutoff(self) -> float:
        return -self.columns.value_of(2 * self.goal + 1, -self.search.stepper.cutoff)

    def best_values(self, columns: list[int]) -> Doubles:
        """None at all, if there is no solution yet."""
        best = self.search.preferences.best
        values = doubles(len(columns) if len(best) else 0)
        self.search.store.spend(20 * len(values))
        for k in range(len(values)):
            values[k] = self.columns.value_in(columns[k], best)
        return values

    def offer(self, point: Doubles) -> float:
        """The engine completes its integers to a solution if it can. Return the cutoff."""
        search, values = self.search, [(x, round(point[x])) for x in self.integers]
        self._assume([(2 * x, value) for x, value in values])
        self._assume([(2 * x + 1, -value) for x, value in values])
        if self.completion is not None:
            self.completion.suggest(point)
        if search.enclose([], FOREVER >> 2):
            stop = StopCondition(COMPLETING.failures, FOREVER >> 2, at_solution=True)
            search.run(Policy(self.policy.brancher, []), stop)
        search.release()
        if self.completion is not None:
            self.completion.suggest(None)
        return self.cutoff

    def refutes(self, bounds: Bounds, work: int) -> bool:
        self._assume(bounds)
        return self.search.run(self.policy, StopCondition(FOREVER, work)) in (REFUTED, EXHAUSTED)

    def _assume(self, bounds: Bounds) -> None:
        columns = self.columns
        self.search.store.spend(50 * len(bounds))
        literals = [columns.at_least(side, v) for side, v in bounds if v > columns.least(side)]
        self.search.assumptions.extend(literals)

    def raise_bound(self, bound: float) -> None:
        """No better solution costs less."""
        if bound > self.cutoff:
            self.search.engine.inconsistent = True
        else:
            self.search.engine.require(self.columns.at_least(2 * self.goal, bound))
