"""The values of a model's reals in a solution, and what may be claimed of them."""

from collections.abc import Callable

import numpy as np

from fzn_engine.arrays import Literal, Longs
from fzn_engine.core.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import Reals
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.reals.listing import Listing
from fzn_engine.rational import double
from fzn_engine.search.problem import Problem
from fzn_engine.search.settings import Settings
from fzn_solve.translate.outputs import Assignment, Outputs

SAME_DIGITS = 9  # floats that agree in so many are one solution


class LoadedReals:
    """Make it once the integers are posted."""

    def __init__(self, reals: Reals, posting: Posting, listing: Listing | None) -> None:
        self.listing = listing
        self.reals = reals
        self.posting = posting
        self.system = None
        self.listed: set[str] = set()
        if reals.link != NONE:
            from fzn_engine.posting.reals import RealPosting

            self.system = RealPosting(reals, posting.variables).post()
            posting.engine.inconsistent |= reals.model.is_infeasible

    def extend(self, problem: Problem, settings: Settings, follows_plan: bool) -> None:
        if (system := self.system) is None:
            return
        from fzn_engine.portfolio.reals.completion import RealCompletion

        # With an objective they would only change which solutions come before the best.
        if not follows_plan or system.objective != NONE:
            system.splittings = []
        problem.cells = range(system.slots.start - system.sides.real_count, system.slots.start)
        problem.complete = lambda stepper: RealCompletion(stepper, system, settings)
        if system.has_real_objective:
            problem.objective = system.sides.views[system.objective]

    def values(self, solution: Longs, numbers: Longs) -> Callable[[Variable], float]:
        continuous: dict[Variable, float] = {}
        if self.system is not None:
            words = np.asarray(solution)[self.system.slots.start : self.system.slots.stop - 1]
            continuous = dict(zip(self.reals.bounds, words.view(np.float64).tolist()))
        exact = self.reals.exact_values(numbers)
        return lambda x: continuous[x] if x in continuous else double(exact(x))

    @property
    def shows_continuum(self) -> bool:
        return self.listing is not None and self.listing.shows_continuum

    def is_new(self, solution: Assignment, outputs: Outputs) -> bool:
        """Integers that give floats their values are listed too, though they may not be shown."""
        if self.listing is None or not self.listing.integers:
            return True
        self.listing.note(solution.numbers)
        shown = outputs.values(solution)
        count = len(self.listed)
        rounded = (f"{v:.{SAME_DIGITS}g}" if isinstance(v, float) else v for v in shown)
        self.listed.add(str(list(rounded)))
        return len(self.listed) > count

    def pins(self, x: Variable, value: float) -> list[Literal]:
        """Literals that keep a pinned real in the cell of a value."""
        if self.system is None or x not in self.reals.bounds:
            return []
        sides, side = self.system.sides, 2 * list(self.reals.bounds).index(x)
        ends = (side, value), (side + 1, -value)
        return [sides.store.literal(sides.views[s], sides.bound_for(s, v)) for s, v in ends]

    def is_unbounded(self, solution: Longs) -> bool:
        return self.system is not None and solution[self.system.slots.stop - 1] == 1

    def objective_bound(self, value: int) -> float:
        """Given the bound of the engine's objective variable."""
        reals, system = self.reals, self.system
        if reals.objective == NONE:
            return value
        sign = (reals.goal or reals.model.goals[0]).sign
        if system is None or not system.has_real_objective:
            bound = reals.scaled[reals.objective].value(value)
        else:
            bound = sign * system.sides.value_of(system.objective, sign * value)
        return bound - sign * float(reals.error) + 0.0
