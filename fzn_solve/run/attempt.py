"""The search of one stage, from loading it to its verdict."""

from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from fzn_engine.arrays import Longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.solver import Solver
from fzn_solve.errors import WorkerError
from fzn_solve.run import Status
from fzn_solve.run.interruption import OutOfWorkError, Stop
from fzn_solve.run.loading import Loaded
from fzn_solve.run.stage import Cost

if TYPE_CHECKING:
    from fzn_engine.portfolio.reals.gap import Gap
    from fzn_solve.run.parallel import Team
    from fzn_solve.run.verdict import Verdict

CONTINUUM = (
    "a continuous float may have endlessly many values: listing one solution for each assignment "
    "of the integers, with no claim that these are all"
)
ABANDONED = "some values of the floats could be neither confirmed nor ruled out: nothing is proved"
BEYOND = (
    "nothing is proved: the search covers the integers within 2^61 of zero, and the answer may "
    "lie beyond them; bound each `var int`"
)


class Point(NamedTuple):
    """A solution that keeps no engine alive."""

    shown: list[object]
    goals: tuple[int | float, ...]
    costs: tuple[Cost, ...]


class Found(NamedTuple):
    loaded: Loaded
    values: Longs  # of the engine's variables
    costs: tuple[Cost, ...]  # of all goals
    number: int = 0  # among those that a run has given, from 1

    @property
    def goals(self) -> tuple[int | float, ...]:
        values = (goal.sign * cost for goal, cost in zip(self.loaded.request.goals, self.costs))
        return tuple(value if isinstance(value, int) else float(value) + 0.0 for value in values)

    @property
    def objective(self) -> int | float | None:
        return self.goals[0] if self.costs else None

    def output_values(self) -> list[object]:
        return self.loaded.output_values(self.values)

    def as_point(self) -> Point:
        return Point(self.output_values(), self.goals, self.costs)


class _UnboundedError(Exception):
    pass


class Attempt:
    def __init__(self, loaded: Loaded, warn: Callable[[str], None]) -> None:
        self.loaded = loaded
        self.warn = warn
        self.solver = Solver(loaded.problem, loaded.options, self._accept, loaded.posting)
        self.team: Team | None = None
        self.on_found: Callable[[Found], None] = lambda _: None
        self.last: Found | None = None
        self.verdict: Status | None = None
        self.count = 0  # of solutions
        # A bound up to this size holds beyond the range too.
        self.room = -1 if loaded.model.open_sides else inf

    def solve(self, on_found: Callable[[Found], None]) -> Status:
        """Search to the end. SATISFIED and UNKNOWN say that the end proves nothing."""
        self.on_found = on_found
        try:
            if self.solver.prepare():
                self._search()
            self.verdict = self._judged()
        except _UnboundedError:
            self.verdict = Status.UNBOUNDED
        return self.verdict

    def has_solution(self, work: int) -> bool | None:
        """None if so much work does not tell."""
        store, status = self.loaded.engine.store, Status.UNKNOWN
        poll = store.poll

        def poll_briefly() -> None:
            poll()
            if store.work > work:
                raise OutOfWorkError

        store.poll = poll_briefly
        with suppress(OutOfWorkError):
            status = self.solve(lambda _: None)
        return True if self.last else False if status == Status.UNSATISFIABLE else None

    def _search(self) -> None:
        solver, size = self.solver, self.loaded.options.parallel
        if self.loaded.request.is_on_restart:
            from fzn_solve.run.restarting import Restarting

            Restarting(self.loaded, solver).solve()
        # Listing all solutions without repeats takes one search that knows them all.
        elif size == 1 or solver.problem.outputs is not None:
            solver.solve()
        else:
            from fzn_solve.run import parallel

            self.team = parallel.Team(solver, size, self.warn)
            try:
                self.team.solve()
            except WorkerError as error:
                self.warn(f"{error}; stopping with what has been found")
                raise Stop from None

    def _accept(self) -> None:
        loaded, reals = self.loaded, self.loaded.reals
        values = longs_of(self.solver.search.preferences.best)
        if reals and reals.is_unbounded(values):
            raise _UnboundedError
        if reals and not reals.is_new(loaded.assignment(values), loaded.outputs):
            return
        if reals and reals.shows_continuum:
            self.warn(CONTINUUM)
        self.last = Found(loaded, values, loaded.goal_costs(values))
        self.on_found(self.last)
        self.count += 1
        if self.room < 0 and loaded.problem.objective != NONE and self.count.bit_count() == 1:
            self.room = self._range_verdict().ends.room()

    def _range_verdict(self) -> "Verdict":
        from fzn_solve.run.verdict import Verdict

        return Verdict(self.loaded, self.last.values if self.last else None)

    def _judged(self) -> Status:
        loaded, last = self.loaded, self.last
        if self._has_abandoned:
            self.warn(ABANDONED)
            return Status.SATISFIED if last else Status.UNKNOWN
        if last and loaded.reals and loaded.reals.shows_continuum:
            return Status.SATISFIED
        claim = Status.ALL_SOLUTIONS if loaded.problem.objective == NONE else Status.OPTIMAL
        claim = claim if last else Status.UNSATISFIABLE
        if not loaded.model.open_sides:
            return claim
        verdict = self._range_verdict().on(claim)
        if verdict is None:
            self.warn(BEYOND)
        return verdict or (Status.SATISFIED if last else Status.UNKNOWN)

    def statistics(self) -> dict[str, int]:
        return (self.team or self.solver).statistics()

    @property
    def _has_abandoned(self) -> bool:
        return self.solver.completion is not None and self.statistics()["abandonedBoxes"] > 0

    @property
    def bound(self) -> int | float | None:
        """What its objective is proved unable to beat."""
        loaded = self.loaded
        if loaded.problem.objective == NONE or self._has_abandoned:
            return None
        if self.verdict in (Status.UNSATISFIABLE, Status.UNBOUNDED):
            return None
        cost = loaded.engine.store.root_bounds[loaded.problem.objective]
        if self.last is not None:
            # The root speaks only of solutions that are better than the best.
            best = loaded.cost(self.last.values)
            is_proved = self.verdict == Status.OPTIMAL and not loaded.request.completions
            cost = best if is_proved else min(cost, best)
        bound = loaded.in_model_terms(cost)
        if self.gap and self.last and loaded.reals and (goal := loaded.reals.reals.goal):
            most = goal.sign * loaded.in_model_terms(loaded.cost(self.last.values))
            bound = goal.sign * min(goal.sign * bound, most - self.gap.for_margins(most))
        size = abs(bound if loaded.reals and loaded.reals.reals.goal else cost)
        is_sure = size <= self.room or self.verdict == Status.OPTIMAL
        return bound if is_sure and abs(bound) < inf else None

    def step(self, cost: Cost) -> float:
        """By how much a continuous objective must beat a cost to count as better; else 0."""
        return self.gap.step(float(cost)) if self.gap else 0.0

    @property
    def gap(self) -> "Gap | None":
        return getattr(self.solver.completion, "gap", None)
