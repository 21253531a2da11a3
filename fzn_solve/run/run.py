"""One run of the solver on one text, from parsing to its final status. It prints nothing."""

import errno
import time
from collections.abc import Callable
from functools import cache
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from fzn_engine.arrays import Longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.solver import Solver
from fzn_parser.errors import Source
from fzn_parser.files import read_columns
from fzn_parser.model import Model
from fzn_solve.errors import WorkerError
from fzn_solve.run import Status
from fzn_solve.run.idle import idle_options
from fzn_solve.run.interruption import Stop
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options

if TYPE_CHECKING:
    from fzn_solve.run.parallel import Team

# Set aside, and never touched, so that there is room to give the answer when memory runs out.
SPARE_BYTES = 16 << 20
CONTINUUM = (
    "a continuous float may have endlessly many values: listing one solution for each assignment "
    "of the integers, with no claim that these are all"
)
ABANDONED = "some values of the floats could be neither confirmed nor ruled out: nothing is proved"


class Found(NamedTuple):
    values: Longs  # of the engine's variables
    objective: int | float | None
    number: int  # from 1


class Observer:
    """Hears how a run goes. Any method may raise `Stop` to end it."""

    def on_solution(self, run: "Run") -> None:
        """`run.best` is a new solution."""

    def on_progress(self, run: "Run") -> None:
        """Called every millisecond or so."""

    def on_warning(self, message: str) -> None:
        pass


def _is_lack_of_memory(error: Exception) -> bool:
    """The parts of the search are imported as they start, and the loader has errors of its own."""
    if isinstance(error, ImportError):
        return any(words in str(error).lower() for words in ("to map", "cannot map", "allocate"))
    return not isinstance(error, OSError) or error.errno == errno.ENOMEM


class Run:
    def __init__(self, options: Options, observer: Observer, started: float) -> None:
        """`started` is the `time.monotonic()` from which the time limit counts."""
        self.options = options
        self.observer = observer
        self._warn_once = cache(observer.on_warning)
        self.started = started
        self.loaded_at: float | None = None
        self.loaded: Loaded | None = None
        self.solver: Solver | None = None
        self.team: Team | None = None
        self.checker: Callable[[list[object]], None] | None = None
        self.best: Found | None = None
        self.proof: Status | None = None
        self.stop: Stop | None = None

    # A signal can end the run between any two statements, so these two are derived, not kept.

    @property
    def status(self) -> Status:
        return self.proof or (Status.SATISFIED if self.best else Status.UNKNOWN)

    @property
    def solution_count(self) -> int:
        return self.best.number if self.best else 0

    @property
    def is_optimising(self) -> bool:
        return self.loaded is not None and self.loaded.problem.objective != NONE

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def execute(self, read: Callable[[], Source], on_end: Callable[[], None]) -> None:
        """Load and solve, until the search ends or something raises `Stop`.

        `on_end` is called in any case, while a `Stop` would still be caught.
        """
        spare = [bytes(SPARE_BYTES)]
        try:
            try:
                self._load(read())
                assert self.solver is not None
                if self.solver.prepare():
                    self._search(self.solver)
                self._conclude()
            except (MemoryError, ImportError, OSError) as error:
                spare.clear()
                if not _is_lack_of_memory(error):
                    raise
                self.observer.on_warning("out of memory; stopping with what has been found")
            finally:
                on_end()
        except Stop as stop:
            # Its traceback holds whatever was half built, which could take long to free.
            self.stop = stop

    def _search(self, solver: Solver) -> None:
        # Listing all solutions without repeats takes one search that knows them all.
        if self.options.parallel == 1 or solver.problem.outputs is not None:
            solver.solve()
            return
        from fzn_solve.run.parallel import Team

        self.team = Team(solver, self.options.parallel, self.observer.on_warning)
        try:
            self.team.solve()
        except WorkerError as error:
            self.observer.on_warning(f"{error}; stopping with what has been found")
            raise Stop from None

    def _poll(self) -> None:
        if self.options.time_limit and self.seconds * 1000 >= self.options.time_limit:
            raise Stop
        self.observer.on_progress(self)

    def _load(self, source: Source) -> None:
        columns = read_columns(source, self._poll)
        self.loaded = Loaded(columns, self.options, self._poll, self.observer.on_warning)
        if self.options.check:
            from fzn_solve.checker import Checker

            self.checker = Checker(Model(columns), self.options.float_tolerance).check
        self.solver = Solver(self.loaded.problem, self.options, self._accept, self.loaded.posting)
        for warning in idle_options(self.options, self.solver.heuristic, self.loaded.problem):
            self.observer.on_warning(warning)
        self.loaded_at = self.seconds

    def _accept(self) -> None:
        assert self.loaded is not None and self.solver is not None
        values = longs_of(self.solver.search.preferences.best)
        reals = self.loaded.reals
        if reals and reals.is_unbounded(values):
            self.proof = Status.UNBOUNDED
            raise Stop
        if reals and not reals.is_new(self.loaded.assignment(values), self.loaded.outputs):
            return
        if reals and reals.shows_continuum:
            self._warn_once(CONTINUUM)
        if self.checker:
            self.checker(self.loaded.variable_values(values))
        objective = self.loaded.objective(values) if self.is_optimising else None
        self.best = Found(values, objective, self.solution_count + 1)
        self.observer.on_solution(self)
        limit = self.options.num_solutions if self.is_optimising else self.options.solution_limit
        if self.solution_count == limit:
            raise Stop
        self._poll()

    def _conclude(self) -> None:
        """Set the status of a search that ran to its end."""
        assert self.loaded is not None
        claim = Status.OPTIMAL if self.is_optimising else Status.ALL_SOLUTIONS
        claim = claim if self.best else Status.UNSATISFIABLE
        reals, warning = self.loaded.reals, ""
        if self._has_abandoned:
            claim, warning = self.status, ABANDONED
        elif self.best and reals and reals.shows_continuum:
            claim = Status.SATISFIED
        elif self.loaded.model.open_sides:
            from fzn_solve.run.verdict import judge_run

            best = self.best.values if self.best else None
            claim, warning = judge_run(self.loaded, claim, best, self._poll)
        if warning:
            self.observer.on_warning(warning)
        self.proof = claim

    @property
    def _has_abandoned(self) -> bool:
        searcher = self.team or self.solver
        is_continuous = self.solver is not None and self.solver.completion is not None
        return bool(is_continuous and searcher and searcher.statistics()["abandonedBoxes"])

    @property
    def bound(self) -> int | float | None:
        """What the objective is proved unable to beat."""
        loaded = self.loaded
        if loaded is None or not self.is_optimising or self._has_abandoned:
            return None
        if self.status in (Status.UNSATISFIABLE, Status.UNBOUNDED):
            return None
        cost = loaded.engine.store.root_bounds[loaded.problem.objective]
        if self.best is not None:
            # The root speaks only of solutions that are better than the best.
            best = loaded.cost(self.best.values)
            cost = best if self.status == Status.OPTIMAL else min(cost, best)
        bound = loaded.in_model_terms(cost)
        return bound if abs(bound) < inf else None

    def statistics(self) -> dict[str, int | float]:
        """Under MiniZinc's standard names, where it has one."""
        seconds = self.seconds
        loading = seconds if self.loaded_at is None else self.loaded_at
        figures: dict[str, int | float] = {
            "initTime": round(loading, 3),
            "solveTime": round(seconds - loading, 3),
        }
        if self.solver is not None:
            figures |= (self.team or self.solver).statistics()
        figures["solutions"] = self.solution_count
        if self.best is not None and self.best.objective is not None:
            figures["objective"] = self.best.objective
        if self.bound is not None:
            figures["objectiveBound"] = self.bound
        return figures
