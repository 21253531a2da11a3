"""Run a whole search, from the settings to the end of the tree."""

from collections.abc import Callable, Iterator

from engine.core.constants import FOREVER, NONE
from engine.search import restarts
from engine.search.constants import BACKJUMP, CHRONOLOGICAL, EXHAUSTED, LEARN, PAUSED
from engine.search.enumeration import Enumeration
from engine.search.portfolio import Portfolio
from engine.search.problem import Problem
from engine.search.search import Search
from engine.search.settings import PAPER_HEURISTICS, OptionError, Settings
from engine.search.strategy import Strategy

LOOKBACKS = {"learn": LEARN, "cbj": BACKJUMP, "none": CHRONOLOGICAL}
WARM_UP_DIVES = 1000
VSIDS_RESTART = 100


class Solver:
    """`report` is called at each solution, with every variable of the engine fixed."""

    def __init__(self, problem: Problem, settings: Settings, report: Callable[[], None]) -> None:
        self.problem = problem
        self.settings = settings
        self.heuristic = self._chosen_heuristic()
        self.search = Search(
            problem.engine, problem.objective, LOOKBACKS[settings.lookback], report
        )
        if problem.outputs is not None:
            self.search.enumeration = Enumeration(problem.engine, problem.outputs)
        self.restarts = 0
        self.activity = self.heuristic  # what the search is doing now, for a progress report
        self.notes: list[str] = []  # for the same
        if self.heuristic.endswith("-o") and problem.objective == NONE:
            self.notes.append(f"with no objective, {self.heuristic} falls back on its classic half")

    def statistics(self) -> dict[str, int]:
        search, engine = self.search, self.problem.engine
        return {
            "variables": len(self.problem.variables),
            "propagators": len(engine.propagators),
            "propagations": engine.propagations,
            "nodes": search.nodes,
            "choicePoints": search.choice_points,
            "probes": search.stepper.probes,
            "failures": search.failures,
            "restarts": self.restarts,
            "peakDepth": search.peak_depth,
            "nogoods": search.nogoods,
            "backjumps": search.backjumps,
            "work": engine.store.work,
        }

    def _chosen_heuristic(self) -> str:
        settings = self.settings
        name = settings.heuristic or ("auto" if settings.free_search else None)
        if name is None:
            # Options that shape a search apply to the annotation, even to an empty one.
            shaped = settings.value or settings.branching or settings.last_conflict
            name = "annotation" if self.problem.phases else "lexico" if shaped else "auto"
        settings.check_combination(name)
        if settings.value in ("least-delta", "best-bound") and self.problem.objective == NONE:
            raise OptionError(f"--value {settings.value} makes no sense without an objective")
        return name

    def solve(self) -> None:
        """Return when no solution, or no better one, is left."""
        if not self.search.settle():
            return
        strategy = Strategy(self.problem, self.settings, self.search)
        if self.heuristic != "auto":
            self._follow(strategy, self.heuristic)
        elif self.settings.lookback == "learn":
            Portfolio(self, strategy).run()
        else:
            self._follow(strategy, "dom-wdeg")

    def _follow(self, strategy: Strategy, heuristic: str) -> None:
        brancher = strategy.brancher(heuristic)
        self.search.stepper.listeners = strategy.listeners
        strategy.initialise(self._warm_up_dives())
        for limit in self._schedule(heuristic, len(strategy.candidates)):
            # A solution sends a learning search back to the root, but is no restart.
            stop = min(FOREVER, self.search.failures + limit)
            while (
                outcome := self.search.run(brancher, stop - self.search.failures, FOREVER)
            ) != PAUSED:
                if outcome == EXHAUSTED:
                    return
            self.restarts += 1
            self.search.stepper.report_restart()

    def _warm_up_dives(self) -> int:
        if self.settings.warm_up is not None:
            return self.settings.warm_up
        optimising = self.problem.objective != NONE
        return WARM_UP_DIVES if optimising and self.heuristic in PAPER_HEURISTICS else 0

    def _schedule(self, heuristic: str, variable_count: int) -> Iterator[int]:
        settings, annotated = self.settings, self.problem.restarts
        kind, first = "geometric", 3 * variable_count
        if heuristic == "vsids":
            kind, first = "luby", VSIDS_RESTART
        if settings.restarts:
            kind = settings.restarts
        elif heuristic == "annotation" and annotated:
            return restarts.schedule(
                annotated.kind, settings.restart_first or annotated.first, annotated.growth
            )
        elif not (settings.restart_first or settings.is_set("restart_growth")) and (
            heuristic == "annotation" or settings.lookback != "learn"
        ):
            kind = "none"
        return restarts.schedule(kind, settings.restart_first or first, settings.restart_growth)
