"""The search for one goal on one presolved model. It sees only the integers within the range."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import Protocol

from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.core.errors import OutOfWorkError
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.model import Model
from fzn_engine.portfolio.catalogue import AS_ASKED, role_of, shares_of
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.portfolio import Portfolio
from fzn_engine.portfolio.single import SingleSearch
from fzn_engine.posting.posting import Posting
from fzn_engine.search.settings import Settings
from fzn_engine.solver.outcome import OnSolution, Solution, Status
from fzn_engine.solver.presolved import Presolved

CONTINUUM = (
    "a continuous float may have endlessly many values: listing one solution for each assignment "
    "of the integers, with no claim that these are all"
)
ABANDONED = "some values of the floats could be neither confirmed nor ruled out: nothing is proved"


class Searcher(Protocol):
    @property
    def activity(self) -> str: ...

    def turns(self, work_limit: int, /) -> Iterator[None]: ...


class Team(Protocol):
    """Workers that search in its place."""

    activity: str
    remark: str
    best: Assignment | None
    bound: int  # of the cost

    def statistics(self) -> dict[str, int]: ...


class _UnboundedError(Exception):
    pass


def new_posting(model: Model, settings: Settings, poll: Callable[[], None]) -> Posting:
    most_free = {"mac": FOREVER, "fc": 1, "bt": 0}[settings.filtering]
    return Posting(model, poll, most_free)


class Attempt:
    def __init__(
        self,
        presolved: Presolved,
        posting: Posting,
        settings: Settings,
        warn: Callable[[str], None] = lambda _: None,
        goal: int | None = 0,
        lists: bool = False,
    ) -> None:
        model = presolved.model
        self.presolved, self.model, self.warn, self.lists = presolved, model, warn, lists
        goals = [model.reals.goal] if model.reals and model.reals.goal else model.goals
        self.goal = goals[goal] if goals and goal is not None else None
        self.heuristic = settings.chosen_heuristic(model.plan.has_phases)
        if self.goal is None and settings.value in ("least-delta", "best-bound"):
            settings = replace(settings, value=None)
        is_listing = lists and not model.plan.is_on_restart
        self.context = Context(posting, settings, self.accept, goal, is_listing)
        self.team: Team | None = None
        self.on_solution: OnSolution = lambda _: None
        self.best: Solution | None = None
        self.status = Status.UNKNOWN
        self.reason: str | None = None
        self.listed: set[str] = set()

    def solve(self, on_solution: OnSolution, search: Callable[[], bool]) -> Status:
        """`search` returns whether it has come to the end."""
        self.on_solution, self.status, self.reason = on_solution, Status.UNKNOWN, None
        self.best = self.context.incumbent = None
        try:
            if search():
                self.status = self._claim()
        except _UnboundedError:
            self.status = Status.UNBOUNDED
        except OutOfWorkError:
            pass
        return self.status

    def search(self, work_limit: int = FOREVER) -> bool:
        for _ in self.searcher.turns(work_limit):
            pass
        return work_limit == FOREVER or not self.context.is_open()

    @cached_property
    def searcher(self) -> Searcher:
        context, is_free = self.context, self.heuristic == "auto"
        if self.model.plan.is_on_restart and context.is_root_final:
            from fzn_engine.solver.restarting import Restarting

            return Restarting(self.presolved, context, "vsids" if is_free else self.heuristic)
        if (role := role_of(context, 0, 1)) == AS_ASKED:
            return SingleSearch(context, self.heuristic)
        return Portfolio(context, shares_of(role))

    def accept(self, found: Assignment) -> None:
        if found.is_unbounded:
            raise _UnboundedError
        solution, listing = self.presolved.solution(found), self.presolved.listing
        if listing and listing.integers:  # those that give floats their values may not be shown
            listing.note(solution.values.numbers)
            values = solution.of(self.presolved.outputs)
            shown = str([f"{v:.9g}" if isinstance(v, float) else v for v in values])
            if shown in self.listed:
                return
            self.listed.add(shown)
        if self.shows_continuum:
            self.warn(CONTINUUM)
        self.best, self.status = solution, Status.SATISFIED
        self.on_solution(solution)

    @property
    def is_divisible(self) -> bool:
        """Whether workers can each take a part of the tree."""
        return self.context.settings.lookback == "learn" and not self.model.is_continuous

    @property
    def shows_continuum(self) -> bool:
        return self.presolved.listing is not None and self.presolved.listing.shows_continuum

    def _claim(self) -> Status:
        if self._has_abandoned:
            self.reason = ABANDONED
            return self.status
        if self.best is None:
            return Status.UNSATISFIABLE
        if self.goal:
            return Status.OPTIMAL
        return Status.ALL_SOLUTIONS if self.lists and not self.shows_continuum else self.status

    @property
    def _has_abandoned(self) -> bool:
        has_reals = self.context.posting.system is not None
        return has_reals and self.statistics().get("abandonedBoxes", 0) > 0

    @property
    def activity(self) -> str:
        """What the search is doing now."""
        busy = self.team or vars(self).get("searcher")
        return busy.activity if busy else self.heuristic

    def statistics(self) -> dict[str, int]:
        return (self.team or self.context).statistics()

    # Bounds

    def best_value(self, cost: int) -> int | float:
        """The best that a cost of the search allows the goal."""
        assert self.goal is not None
        reals, system, sign = self.model.reals, self.context.posting.system, self.goal.sign
        if reals is None or reals.objective == NONE:
            return sign * cost
        if system is None or not system.has_real_objective:
            value = reals.scaled[reals.objective].value(sign * cost)
        else:
            value = sign * system.sides.value_of(system.objective, cost)
        return value - sign * float(reals.error) + 0.0

    def bound(self, room: float = inf) -> int | float | None:
        """What its goal is proved unable to beat. One that is larger than `room` is not given."""
        main, best, goal = self.context.main, self.context.incumbent, self.goal
        best = self.team.best if self.team else best
        if goal is None or self._has_abandoned or (main is None and self.model.is_continuous):
            return None
        if self.status in (Status.UNSATISFIABLE, Status.UNBOUNDED):
            return None
        cost = main.store.root_bounds[main.problem.objective] if main else self.context.least_cost
        cost = max(cost, self.team.bound) if self.team else cost
        if best is not None:  # the root speaks only of solutions that are better
            is_proved = self.status == Status.OPTIMAL and not self.model.plan.completions
            cost = best.cost if is_proved else min(cost, best.cost)
        bound, gap = (
            self.best_value(cost),
            main.completion.gap if main and main.completion else None,
        )
        if gap and best:
            most = goal.sign * self.best_value(best.cost)
            bound = goal.sign * min(goal.sign * bound, most - gap.for_margins(most))
        size = abs(bound if self.model.reals and self.model.reals.goal else cost)
        is_known = size <= room or self.status == Status.OPTIMAL
        return bound if abs(bound) < inf and is_known else None

    def step(self, cost: float) -> float:
        completion = self.context.main.completion if self.context.main else None
        return completion.gap.step(cost) if completion and completion.gap else 0.0
