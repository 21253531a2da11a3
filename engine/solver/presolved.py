"""A presolved model, and the way back from its solutions."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from fzn_engine.arrays import longs_of
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Goal
from fzn_engine.presolve.passes import LOSSY, NAMES, Wishes, presolve
from fzn_engine.search.settings import Settings
from fzn_engine.solver.outcome import Solution
from fzn_engine.solver.query import Cost

if TYPE_CHECKING:
    from fzn_engine.presolve.reals.listing import Listing


def _follows_annotation(settings: Settings, optimises: bool) -> bool:
    """`auto` tries it first, and with no objective it alone says which solution is wanted."""
    if settings.heuristic not in (None, "auto"):
        return settings.heuristic == "annotation"
    return not optimises or not (settings.heuristic or settings.free_search)


def _passes(settings: Settings) -> list[str]:
    if settings.filtering != "mac":
        return []  # the gates are defined on the constraints as they were given
    if settings.presolve == "off":
        return ["objective"]
    # Whoever names a heuristic or a value expects the first solution in that order.
    is_steered = settings.heuristic not in (None, "auto", "annotation") or settings.value
    skipped = [*settings.without, *(LOSSY if is_steered else [])]
    return [name for name in NAMES if name not in skipped]


class Presolved:
    """It rewrites the model that it is given. `goals` are all of them, and not only the model's."""

    def __init__(
        self, model: Model, goals: list[Goal], poll: Callable[[], None], lists: bool = False
    ) -> None:
        self.model = model
        self.goals = goals
        self.poll = poll
        self.lists = lists
        self.outputs = list(model.outputs)
        self.optimises = bool(model.goals)
        self.listing: Listing | None = None
        plan = model.plan
        plan.handles += [x for one in plan.settings for x in (one.variable, *one.inputs)]
        plan.handles += [condition >> 1 for condition in plan.completions]

    def reduce_reals(self, error: float) -> None:
        """Rounding may move the objective by that part of its size."""
        if (reals := self.model.reals) is not None:
            from fzn_engine.presolve.reals.passes import presolve_reals

            reals.pinned |= {setting.variable for setting in self.model.plan.settings}
            self.listing = presolve_reals(self.model, reals, self.lists, error, self.poll)

    def reduce(self, settings: Settings) -> None:
        """After `reduce_reals`."""
        model, follows = self.model, _follows_annotation(settings, self.optimises)
        if model.reals is not None:
            from fzn_engine.presolve.reals.passes import link_integers

            link_integers(model, model.reals)
            # With an objective they would only change which solutions come before the best.
            model.reals.phases *= follows and not self.optimises
        # Where the search sets variables as it pleases, no solution is one too many.
        wishes = Wishes(_passes(settings), self.lists or bool(model.plan.handles), follows)
        self.report = presolve(model, wishes, self.poll)

    def solution(self, small: Assignment) -> Solution:
        solution = Solution(partial(self._widened, small), self.goals)
        if self.model.reals is None and len(self.goals) == 1 and self.model.goals:
            solution.costs = (self.goals[0].sign * small.numbers[self.model.goals[0].variable],)
        else:
            solution.costs = tuple(self._cost(goal, solution.values) for goal in self.goals)
        return solution

    def _widened(self, small: Assignment) -> Assignment:
        numbers, undo, values = longs_of(small.numbers), self.report.undo, small.reals
        undo.complete(numbers)
        sets = {x: undo.elements(x, elements, numbers) for x, elements in small.sets.items()}
        if reals := self.model.reals:
            from fzn_engine.rational import double

            exact = reals.exact_values(numbers)
            values = {x: double(exact(x)) for x in reals.scaled} | values
        return small._replace(numbers=numbers, sets=sets, reals=values)

    def _cost(self, goal: Goal, values: Assignment) -> Cost:
        x, reals = goal.variable, self.model.reals
        if reals is not None and x in reals.scaled:
            return goal.sign * reals.exact_values(values.numbers)(x)
        return goal.sign * values.reals.get(x, values.numbers[x])
