"""What a search within the range has shown of a model with integers that have no bound."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, inf

from fzn_engine.arrays import Longs
from fzn_engine.model.constants import ALWAYS, NEVER, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.open_ends import OpenEnds
from fzn_engine.model.rays import Rays
from fzn_engine.model.reals import Reals
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.portfolio.solver import Solver
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import Wishes, presolve
from fzn_engine.search.settings import Settings
from fzn_solve.run import Status
from fzn_solve.run.interruption import OutOfWorkError
from fzn_solve.run.loading import Loaded

RAY_POLLS = 300  # each is a millisecond or so of counted work
BEYOND_POLLS = 1000
WORK_PER_POLL = 50_000  # for so much of the search's own work it gets one more


class Verdict:
    """With a best solution, only the better ones count."""

    def __init__(self, loaded: Loaded, best: "Longs | None") -> None:
        self.loaded = loaded
        self.poll = loaded.engine.store.poll
        (self.model, _, reals, _), _ = loaded.translated(self.poll, lambda _: None)
        self.reals = reals or Reals(self.model)
        self.ends = OpenEnds(self.model, self.reals, self.poll)
        self.best = best
        if best is not None and (goal := self.reals.goal or next(iter(self.model.goals), None)):
            # The engine's objective is an integer of the model, or the cell of a real.
            cost = loaded.cost(best)
            self.cutoff = goal.sign * loaded.in_model_terms(cost) if self.reals.goal else cost - 1
            most = ceil(self.cutoff) if abs(self.cutoff) < inf else self.cutoff
            self.ends.narrow(goal.variable, *((-inf, most) if goal.sign > 0 else (-most, inf)))

    def on(self, claim: Status) -> Status | None:
        """What holds for all integers, given what holds within the range. None if that is open."""
        model, ends = self.model, self.ends
        shown = model.outputs if claim == Status.ALL_SOLUTIONS else []
        if set(shown).isdisjoint(ends.loose()) and ends.room() >= 0:
            return claim
        if claim == Status.OPTIMAL and self._has_ray():
            return Status.UNBOUNDED
        return claim if self._has_nothing_beyond(claim == Status.OPTIMAL) else None

    def _has_ray(self) -> bool:
        """With continuous variables, the search itself has looked for one."""
        if self.best is None or self.reals.bounds or self.reals.rows or self.reals.functions:
            return False
        rays = Rays(self.model, list(self.loaded.numbers(self.best))).model
        return self._has_solution(rays, None, RAY_POLLS) is True

    def _has_nothing_beyond(self, must_improve: bool) -> bool:
        """This uses the model up."""
        from fzn_engine.presolve.reals.beyond import Beyond

        model, reals = self.model, self.reals
        if must_improve and reals.goal and abs(self.cutoff) < inf:
            most = Fraction(self.cutoff)
            reals.narrow(
                reals.goal.variable, *((-inf, most) if reals.goal.sign > 0 else (-most, inf))
            )
        elif must_improve and not reals.goal and model.goals[0].variable not in self.ends.loose():
            model.add_term(model.goals[0].sign, model.goals[0].variable)
            model.close_row(-UNLIMITED, int(self.cutoff), ALWAYS, NEVER)
        Beyond(reals, self.ends).run()
        polls = BEYOND_POLLS + self.loaded.engine.store.work // WORK_PER_POLL
        return self._has_solution(model, reals, polls) is False

    def _has_solution(self, model: Model, reals: Reals | None, polls: int) -> bool | None:
        """None if that is not soon known."""
        left = iter(range(polls))

        def poll() -> None:
            self.poll()
            if next(left, None) is None:
                raise OutOfWorkError

        try:
            solver = _solver_for(model, reals, poll)
            if solver.prepare():
                solver.solve()
        except OutOfWorkError:
            return None
        is_open = not solver.search.solutions and solver.statistics().get("abandonedBoxes")
        return None if is_open else solver.search.solutions > 0


def _solver_for(model: Model, reals: Reals | None, poll: Callable[[], None]) -> Solver:
    if reals is not None:
        reals.link_integers()
    presolve(model, Wishes(), poll)
    posting = Posting(model, poll)
    posting.post_all()
    if reals is None:
        return Solver(assemble(posting), Settings(), lambda: None)
    from fzn_solve.run.reals import LoadedReals

    posted, problem = LoadedReals(reals, posting, None), assemble(posting)
    posted.extend(problem, Settings(), follows_plan=False)
    return Solver(problem, Settings(), lambda: None)
