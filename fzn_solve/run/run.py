"""One run of the solver on one text, from parsing to its final status. It prints nothing."""

import time
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from fzn_engine.solver.outcome import Solution, Status
from fzn_engine.solver.query import Query
from fzn_engine.solver.solver import Solver
from fzn_parser.errors import Source
from fzn_parser.files import read_columns
from fzn_parser.model import Model
from fzn_solve.run.interruption import Stop
from fzn_solve.run.loading import Loaded
from fzn_solve.run.memory import SPARE_BYTES, is_lack_of_memory
from fzn_solve.run.options import Options
from fzn_solve.translate.request import Request

if TYPE_CHECKING:
    from fzn_engine.solver.fronts import Front


class Found(NamedTuple):
    solution: Solution
    number: int  # among those that a run has given, from 1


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
        self.warn = cache(observer.on_warning)  # each query would say the same
        self.started = started
        self.loaded_at: float | None = None
        self.request = Request()
        self.loaded: Loaded | None = None
        self.checker: Callable[[list[object]], None] | None = None
        self.latest: Found | None = None
        self.is_listing = False  # each solution is an answer, and not a step towards one
        self.limit: int | None = None  # the count of solutions at which it stops
        self.front: Front | None = None
        self.points: list[Solution] = []  # those of a Pareto front that are proved
        self.core: list[str] | None = None  # assumptions that cannot all hold
        self.proof: Status | None = None
        self.stop: Stop | None = None
        self.was_stopped = False  # and so its solver is of no more use

    @property
    def solver(self) -> Solver | None:
        return self.loaded.solver if self.loaded else None

    # A signal can end the run between any two statements, so these are derived, not kept.

    @property
    def best(self) -> Solution | None:
        return self.latest.solution if self.latest else None

    @property
    def solution_count(self) -> int:
        return self.latest.number if self.latest else 0

    @property
    def status(self) -> Status:
        has_any = self.best or (self.front and self.front.candidates)
        return self.proof or (Status.SATISFIED if has_any else Status.UNKNOWN)

    @property
    def unproved_points(self) -> list[Solution]:
        """What a front that was cut short is filled up with."""
        proved = {point.costs for point in [*self.points, self.best] if point}
        points = [p for p in self.front.candidates if p.costs not in proved] if self.front else []
        return points[: max(0, self.limit - len(proved))] if self.limit else points

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def execute(self, read: Callable[[], Source | Loaded], on_end: Callable[[], None]) -> None:
        """Load and solve, until the search ends or something raises `Stop`.

        `on_end` is called in any case, while a `Stop` would still be caught.
        """
        spare: list[bytes] = []
        try:
            try:
                spare.append(bytes(SPARE_BYTES))
                self._solve(self._loaded(read()))
            except (MemoryError, ImportError, OSError) as error:
                spare.clear()
                if not is_lack_of_memory(error):
                    raise
                self.was_stopped = True
                self.observer.on_warning("out of memory; stopping with what has been found")
            finally:
                spare.clear()  # a `Stop` would keep it, and the memory may be all but full
                on_end()
        except Stop as stop:
            # Its traceback holds whatever was half built, which could take long to free.
            self.stop, self.was_stopped = stop, True

    def poll(self) -> None:
        if self.options.time_limit and self.seconds * 1000 >= self.options.time_limit:
            raise Stop
        if self.loaded_at is None and self.solver and self.solver.is_searching:
            self._note_loaded()
        self.observer.on_progress(self)
        if (self.options.gap or self.options.absolute_gap) and self._is_near_enough():
            raise Stop

    def _is_near_enough(self) -> bool:
        """With no gap at all, the proof is about to end by itself."""
        distance, size = self._distance() or (0, 0)
        allowed = max((self.options.gap or 0) * size, self.options.absolute_gap or 0)
        is_single = len(self.request.goal_names) == 1 and not self.is_listing
        return is_single and 0 < distance <= allowed

    def _distance(self) -> tuple[float, float] | None:
        """Between the best and the bound; and the size of the larger."""
        best, bound = self.best.objective if self.best else None, self.bound
        if best is None or bound is None:
            return None
        return abs(best - bound), max(abs(best), abs(bound))

    def _note_loaded(self) -> None:
        self.loaded_at = self.seconds if self.loaded_at is None else self.loaded_at

    def _loaded(self, source: Source | Loaded) -> Loaded:
        if isinstance(source, Loaded):
            return source
        return Loaded(read_columns(source, self.poll), self.options, self.poll, self.warn)

    def _solve(self, loaded: Loaded) -> None:
        options, self.loaded = self.options, loaded
        self.request = request = loaded.request
        if options.check:
            from fzn_solve.checker import Checker

            self.checker = Checker(Model(loaded.columns), options.float_tolerance).check
        count = len(request.goal_names)
        self.is_listing = request.is_front or not count
        self.limit = options.solution_limit if self.is_listing else options.num_solutions
        if count > 1 or request.is_front or (count and options.optimal_limit is not None):
            self.proof = self._solve_goals(loaded)
        else:
            listing, is_last = not count and self.limit != 1, not loaded.assumptions
            query = Query(0, loaded.assumptions, listing=listing, is_last=is_last)
            self.proof = loaded.solver.solve(query, self.publish).status
        self._note_loaded()
        if loaded.assumptions and self.proof in (Status.UNSATISFIABLE, Status.OPTIMAL):
            self._name_core(loaded)

    def _solve_goals(self, loaded: Loaded) -> Status:
        from fzn_engine.solver.fronts import Front
        from fzn_engine.solver.goals import Goals

        goals, wanted = Goals(loaded.solver, loaded.assumptions), self.options.optimal_limit
        if self.request.is_front:
            self.front = Front(goals)
            return self.front.find(self.publish, self.check)
        self.limit = self.limit if wanted is None else None
        status = goals.optimise(self.publish)
        if wanted is None or status != Status.OPTIMAL:
            return status
        # The optimum that has been found is the first of the list.
        self.is_listing, self.limit = True, wanted and self.solution_count + wanted - 1
        self.observer.on_optimum(self)
        return Status.SATISFIED if wanted == 1 else goals.list_other_optima(self.publish)

    def _name_core(self, loaded: Loaded) -> None:
        from fzn_engine.solver.cores import find_core

        request, solver, tail = self.request, loaded.solver, []
        if self.best is not None:
            name, *others = request.goal_names
            if others or not name or solver.model.plan.is_on_restart:
                return
            tail = [f"{name} {'<' if solver.goals[0].sign > 0 else '>'} {self.best.objective}"]
        names = dict(reversed([one for one in request.assumptions if one.name != "true"]))
        self.core = [*reversed(names.values()), *tail]  # in case the run is stopped
        self.core = [names[x] for x in find_core(solver, tuple(reversed(names)))] + tail

    def shown(self, solution: Solution) -> list[object]:
        """The values of all outputs, with the arrays' elements in line."""
        assert self.loaded is not None
        return self.loaded.outputs.values(solution.values)

    def check(self, solution: Solution) -> None:
        if self.checker and self.loaded:
            self.checker(self.loaded.outputs.of_all_variables(solution.values))

    def publish(self, solution: Solution) -> None:
        self._note_loaded()
        self.check(solution)
        self.latest = Found(solution, self.solution_count + 1)
        self.points += [solution] if self.front else []
        self.observer.on_solution(self)
        if self.solution_count == self.limit:
            raise Stop
        self.poll()

    @property
    def bound(self) -> int | float | None:
        """What the objective, or the first goal of a hierarchy, is proved unable to beat."""
        return self.solver.bound if self.solver and not self.request.is_front else None

    @property
    def gap(self) -> float | None:
        """Between the best and the bound, as a part of the larger."""
        if (measures := self._distance()) is None:
            return None
        distance, size = measures
        return distance / size if distance else 0.0

    def draw_front(self) -> None:
        """After the run, if a page was asked for."""
        if self.options.front_page and self.request.is_front:
            from fzn_solve.run.front_page import write_page

            proved, others = ([p.goals for p in ps] for ps in (self.points, self.unproved_points))
            is_whole = self.proof in (Status.ALL_SOLUTIONS, Status.UNSATISFIABLE)
            signs = [goal.sign for goal in self.solver.goals] if self.solver else []
            write_page(
                self.options.front_page, self.request.goal_names, signs, proved, others, is_whole
            )

    def statistics(self) -> dict[str, int | float]:
        """Under MiniZinc's standard names, where it has one."""
        seconds = self.seconds
        loading = seconds if self.loaded_at is None else self.loaded_at
        figures: dict[str, int | float] = {
            "initTime": round(loading, 3),
            "solveTime": round(seconds - loading, 3),
            **(self.solver.statistics() if self.solver else {}),
            "solutions": self.solution_count,
        }
        if self.best is not None and self.best.objective is not None and not self.request.is_front:
            figures["objective"] = self.best.objective
        if self.bound is not None:
            figures["objectiveBound"] = self.bound
        return figures
