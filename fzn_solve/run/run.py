"""One run of the solver on one text, from parsing to its final status. It prints nothing."""

import gc
import time
from collections import Counter
from collections.abc import Callable
from functools import cache

from fzn_engine.portfolio.solver import Solver
from fzn_parser.columns import Columns
from fzn_parser.errors import Source
from fzn_parser.files import read_columns
from fzn_parser.model import Model
from fzn_solve.run import NOT_ADDED_UP, Status
from fzn_solve.run.attempt import Attempt, Found, Point
from fzn_solve.run.interruption import Stop
from fzn_solve.run.loading import FIRST, Loaded
from fzn_solve.run.memory import SPARE_BYTES, is_lack_of_memory
from fzn_solve.run.options import Options
from fzn_solve.run.stage import Stage
from fzn_solve.translate.request import Request

SMALL_WORK = 2_000_000  # for loading a stage
SMALL_STAGES = 20  # so many are worth a collection


class Observer:
    """Hears how a run goes. Any method may raise `Stop` to end it."""

    def on_solution(self, run: "Run") -> None:
        """`run.best` is a new solution."""

    def on_optimum(self, run: "Run") -> None:
        """`run.best` has proved optimal, and is the first of a list of such."""

    def on_progress(self, run: "Run") -> None:
        """Called every millisecond or so."""

    def on_warning(self, message: str) -> None:
        pass


class Run:
    def __init__(self, options: Options, observer: Observer, started: float) -> None:
        """`started` is the `time.monotonic()` from which the time limit counts."""
        self.options = options
        self.observer = observer
        self.warn = cache(observer.on_warning)  # each stage would say the same
        self.started = started
        self.loaded_at: float | None = None
        self.request = Request()
        self.attempt: Attempt | None = None  # at the latest stage
        self.stage_count = 0
        self.earlier: Counter[str] = Counter()  # the statistics of those before
        self.first_bound: int | float | None = None  # from the first stage, once that has ended
        self.checker: Callable[[list[object]], None] | None = None
        self.best: Found | None = None
        self.is_listing = False  # each solution is an answer, and not a step towards one
        self.limit: int | None = None  # the count of solutions at which it stops
        self.front: list[Point] = []  # the points of a Pareto front that are proved
        self.candidates: list[Point] = []  # the others that nothing found so far dominates
        self.core: list[str] | None = None  # assumptions that cannot all hold
        self.proof: Status | None = None
        self.stop: Stop | None = None

    @property
    def loaded(self) -> Loaded | None:
        return self.attempt.loaded if self.attempt else None

    @property
    def solver(self) -> Solver | None:
        return self.attempt.solver if self.attempt else None

    # A signal can end the run between any two statements, so these are derived, not kept.

    @property
    def status(self) -> Status:
        return self.proof or (Status.SATISFIED if self.best or self.candidates else Status.UNKNOWN)

    @property
    def solution_count(self) -> int:
        return self.best.number if self.best else 0

    @property
    def unproved_points(self) -> list[Point]:
        """What a front that was cut short is filled up with."""
        proved = {point.costs for point in [*self.front, self.best] if point}
        points = [point for point in self.candidates if point.costs not in proved]
        return points[: max(0, self.limit - len(proved))] if self.limit else points

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def execute(self, read: Callable[[], Source], on_end: Callable[[], None]) -> None:
        """Load and solve, until the search ends or something raises `Stop`.

        `on_end` is called in any case, while a `Stop` would still be caught.
        """
        spare: list[bytes] = []
        try:
            try:
                spare.append(bytes(SPARE_BYTES))
                self._solve(read_columns(read(), self.poll))
            except (MemoryError, ImportError, OSError) as error:
                spare.clear()
                if not is_lack_of_memory(error):
                    raise
                self.observer.on_warning("out of memory; stopping with what has been found")
            finally:
                on_end()
        except Stop as stop:
            # Its traceback holds whatever was half built, which could take long to free.
            self.stop = stop

    def poll(self) -> None:
        if self.options.time_limit and self.seconds * 1000 >= self.options.time_limit:
            raise Stop
        self.observer.on_progress(self)

    def _solve(self, columns: Columns) -> None:
        options, attempt = self.options, self.begin(columns, FIRST)
        self.request = request = attempt.loaded.request
        if options.check:
            from fzn_solve.checker import Checker

            self.checker = Checker(Model(columns), options.float_tolerance).check
        self.loaded_at = self.seconds
        self.is_listing = request.is_front or not request.goals
        self.limit = options.solution_limit if self.is_listing else options.num_solutions
        if (
            len(request.goals) > 1
            or request.is_front
            or (request.goals and options.optimal_limit is not None)
        ):
            from fzn_solve.run.goals import Goals

            self.proof = Goals(self, attempt).solve()
        else:
            self.proof = attempt.solve(self.publish)
        if request.assumptions and self.proof in (Status.UNSATISFIABLE, Status.OPTIMAL):
            from fzn_solve.run.cores import find_core

            find_core(self, attempt)

    def begin(self, columns: Columns, stage: Stage) -> Attempt:
        attempt = Attempt(Loaded(columns, self.options, self.poll, self.warn, stage), self.warn)
        if self.attempt is not None:
            self.first_bound = self.bound
            self.earlier = Counter(self._counts())
        self.attempt = attempt
        # The command switches the collector off, and the engines of earlier stages have cycles.
        self.stage_count += 1
        if self.stage_count > 1 and (
            self.stage_count % SMALL_STAGES == 0 or attempt.loaded.engine.store.work > SMALL_WORK
        ):
            gc.collect()
        return attempt

    def check(self, found: Found) -> None:
        if self.checker:
            self.checker(found.loaded.variable_values(found.values))

    def publish(self, found: Found) -> None:
        self.check(found)
        self.best = found._replace(number=self.solution_count + 1)
        self.front += [found.as_point()] if self.request.is_front else []
        self.observer.on_solution(self)
        if self.solution_count == self.limit:
            raise Stop
        self.poll()

    @property
    def bound(self) -> int | float | None:
        """What the objective, or the first goal of a hierarchy, is proved unable to beat."""
        if self.attempt is None or self.request.is_front:
            return None
        return self.attempt.bound if self.attempt.loaded.stage == FIRST else self.first_bound

    def _counts(self) -> dict[str, int]:
        own = self.attempt.statistics() if self.attempt else {}
        return dict(self.earlier) | {
            name: max(count, self.earlier[name])
            if name in NOT_ADDED_UP
            else count + self.earlier[name]
            for name, count in own.items()
        }

    def draw_front(self) -> None:
        """After the run, if a page was asked for."""
        if self.options.front_page and self.request.is_front:
            from fzn_solve.run.front_page import write_page

            proved, others = ([p.goals for p in ps] for ps in (self.front, self.unproved_points))
            is_whole = self.proof in (Status.ALL_SOLUTIONS, Status.UNSATISFIABLE)
            write_page(self.options.front_page, self.request, proved, others, is_whole)

    def statistics(self) -> dict[str, int | float]:
        """Under MiniZinc's standard names, where it has one."""
        seconds = self.seconds
        loading = seconds if self.loaded_at is None else self.loaded_at
        figures: dict[str, int | float] = {
            "initTime": round(loading, 3),
            "solveTime": round(seconds - loading, 3),
            **self._counts(),
            "solutions": self.solution_count,
        }
        if self.best is not None and self.best.objective is not None and not self.request.is_front:
            figures["objective"] = self.best.objective
        if self.bound is not None:
            figures["objectiveBound"] = self.bound
        return figures
