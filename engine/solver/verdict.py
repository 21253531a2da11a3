"""What a search within the range has shown of a model with integers that have no bound."""

from math import ceil, inf

from fzn_engine.model.constants import ALWAYS, NEVER, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.open_ends import OpenEnds
from fzn_engine.model.rays import Rays
from fzn_engine.model.reals import Reals
from fzn_engine.rational import Fraction
from fzn_engine.search.settings import Settings
from fzn_engine.solver.attempt import Attempt, new_posting
from fzn_engine.solver.outcome import Status
from fzn_engine.solver.presolved import Presolved

RAY_WORK = 30_000_000
BEYOND_WORK = 100_000_000  # and twice what the search itself took


class Verdict:
    """With a best solution, only the better ones count."""

    def __init__(self, fresh: Presolved, attempt: Attempt) -> None:
        """Only the passes on reals have seen the fresh model."""
        self.attempt, self.model, self.poll = attempt, fresh.model, fresh.poll
        self.reals = self.model.reals = self.model.reals or Reals(self.model)
        self.ends = OpenEnds(self.model, self.reals, self.poll)
        best = attempt.context.incumbent
        if best is not None and (goal := self.reals.goal or next(iter(self.model.goals), None)):
            # The engine's objective is an integer of the model, or the cell of a real.
            cost = best.cost
            self.cutoff = goal.sign * attempt.best_value(cost) if self.reals.goal else cost - 1
            most = ceil(self.cutoff) if abs(self.cutoff) < inf else self.cutoff
            self.ends.narrow(goal.variable, *((-inf, most) if goal.sign > 0 else (-most, inf)))

    def on(self, claim: Status, seeks_ray: bool) -> Status | None:
        """What holds for all integers, given what holds within the range. None if that is open."""
        model, ends = self.model, self.ends
        shown = model.outputs if claim == Status.ALL_SOLUTIONS else []
        if set(shown).isdisjoint(ends.loose()) and ends.room() >= 0:
            return claim
        if claim == Status.OPTIMAL and seeks_ray and self._has_ray():
            return Status.UNBOUNDED
        return claim if self._has_nothing_beyond(claim == Status.OPTIMAL) else None

    def _has_ray(self) -> bool:
        """With continuous variables, the search itself has looked for one."""
        best = self.attempt.best
        if best is None or self.reals.bounds or self.reals.rows or self.reals.functions:
            return False
        rays = Rays(self.model, list(best.values.numbers)).model
        return self._has_solution(rays, RAY_WORK) is True

    def _has_nothing_beyond(self, must_improve: bool) -> bool:
        """This uses the model up."""
        from fzn_engine.presolve.reals.beyond import Beyond

        model, reals = self.model, self.reals
        if must_improve and reals.goal and abs(self.cutoff) < inf:
            most = Fraction(self.cutoff)
            ends = (-inf, most) if reals.goal.sign > 0 else (-most, inf)
            reals.narrow(reals.goal.variable, *ends)
        elif must_improve and not reals.goal and model.goals[0].variable not in self.ends.loose():
            model.add_term(model.goals[0].sign, model.goals[0].variable)
            model.close_row(-UNLIMITED, int(self.cutoff), ALWAYS, NEVER)
        Beyond(reals, self.ends).run()
        return self._has_solution(model, BEYOND_WORK + 2 * self.attempt.context.store.work) is False

    def _has_solution(self, model: Model, work: int) -> bool | None:
        """None if that is not soon known."""
        presolved, settings = Presolved(model, [], self.poll), Settings()
        presolved.reduce(settings)
        attempt = Attempt(presolved, new_posting(model, settings, self.poll), settings)
        attempt.context.limit_work(work)
        status = attempt.solve(lambda _: None, attempt.search)
        return None if status == Status.UNKNOWN else status != Status.UNSATISFIABLE
