"""Run a whole search, from the settings to the end of the tree."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.linear.start import Linearisation
from fzn_engine.portfolio.portfolio import Portfolio
from fzn_engine.portfolio.shares import shares_of
from fzn_engine.posting.posting import Posting
from fzn_engine.randomness import Random
from fzn_engine.search import restarts
from fzn_engine.search.brancher import Brancher, Completion
from fzn_engine.search.constants import BACKJUMP, CHRONOLOGICAL, EXHAUSTED, LEARN, PAUSED
from fzn_engine.search.failed_literals import FailedLiterals
from fzn_engine.search.problem import Problem, Restarts
from fzn_engine.search.search import Search
from fzn_engine.search.settings import PAPER_HEURISTICS, OptionError, Settings
from fzn_engine.search.stride import AIMING_FAILURES, Stride

if TYPE_CHECKING:
    from fzn_engine.portfolio.improvement import Reconstruction

LOOKBACKS = {"learn": LEARN, "cbj": BACKJUMP, "none": CHRONOLOGICAL}
WARM_UP_DIVES = 1000
VSIDS_RESTART = 100
PROBING_WORK = 500_000  # a hundredth of a second or so
ROOT_WORK = 10_000_000  # for the cuts of a search that is not `auto`
PROBING_ROUNDS = 20  # each of which must find something
CREEPING = 20  # easy solutions in a row, after which an annotated search takes larger steps


class Solver:
    """`report` is called at each solution, which is then the best of the search's preferences.

    Local search and the second engine need the `posting` that the problem was assembled from,
    and know nothing of continuous variables.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        report: Callable[[], None],
        posting: Posting | None = None,
    ) -> None:
        self.posting = None if problem.complete else posting
        self.problem = problem
        self.settings = settings
        self.heuristic = settings.chosen_heuristic(bool(problem.phases))
        if settings.value in ("least-delta", "best-bound") and problem.objective == NONE:
            raise OptionError(f"--value {settings.value} makes no sense without an objective")
        self.search = Search(
            problem.engine, problem.objective, LOOKBACKS[settings.lookback], report
        )
        if problem.outputs is not None:
            self.search.list_solutions(problem.outputs)
        self.prober = FailedLiterals(self.search, problem.variables)
        self.linear = Linearisation(problem, settings)
        self.restarts = 0
        self.arm: Arm | None = None
        self.at_root: Callable[[], None] = lambda: None  # called between two runs
        self.notes: list[str] = []  # for a progress report
        if self.heuristic.endswith("-o") and problem.objective == NONE:
            self.notes.append(f"with no objective, {self.heuristic} falls back on its classic half")

    @property
    def completion(self) -> Completion | None:
        return self.search.completion

    @property
    def activity(self) -> str:
        """What the search is doing now."""
        return self.arm.name if self.arm else self.heuristic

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
            **self.linear.statistics(),
            **(self.completion.statistics() if self.completion else {}),
            "work": engine.store.work,
        }

    def prepare(self) -> bool:
        """Propagate and probe at the root. False if that shows that there is no solution."""
        settings = self.settings
        probes = settings.presolve == "on" and "probing" not in settings.without
        if self.problem.complete is not None and self.search.settle():
            self.search.completion = self.problem.complete(self.search.stepper)
            self.search.restart_on_solution = True
        if self.search.settle() and probes and settings.lookback == "learn":
            for _ in range(PROBING_ROUNDS):
                if not self.prober.probe(PROBING_WORK) or not self.search.settle():
                    break
        return self.search.settle()

    def solve(self, worker: int = 0, count: int = 1) -> None:
        """After `prepare`. Return when no solution, or no better one, is left.

        Among so many workers, the first does as it is asked, and the others use `auto`.
        """
        if self.settings.lookback == "learn" and (self.heuristic == "auto" or worker):
            self._take_turns(self.portfolio(worker, count))
        else:
            strategy = Strategy(self.problem, self.settings, self.search, worker)
            self._follow(strategy, "dom-wdeg" if self.heuristic == "auto" else self.heuristic)

    def portfolio(self, worker: int, count: int) -> Portfolio:
        strategy = Strategy(self.problem, self.settings, self.search, worker)
        if worker > 1:  # where there is no objective, several roles would make the same search
            self._scatter_values(strategy.randomness)
        taken = self.heuristic != "auto"
        shares = shares_of(worker - taken, count - taken, self.completion is not None)
        return Portfolio(strategy, shares, self.prober, self.linear, self.posting)

    def _scatter_values(self, randomness: Random) -> None:
        store = self.search.store
        for x in self.problem.variables if self.problem.objective == NONE else []:
            store.spend(10)
            self.search.preferences.suggest(x, store.min(x) + randomness.below(store.size(x)))

    def _take_turns(self, portfolio: Portfolio) -> None:
        for arm in portfolio.turns():
            self.restarts += self.arm is not None
            self.arm = arm
            self.at_root()

    def _follow(self, strategy: Strategy, heuristic: str) -> None:
        search = self.search
        brancher = strategy.brancher(heuristic)
        search.stepper.listeners = strategy.listeners
        if heuristic != "annotation" and self.linear.is_pending:
            self._relax(strategy)  # the warm-up should see the bounds move as they will later
        strategy.initialise(self._warm_up_dives())
        stride = self._stride(heuristic)
        reconstruction = self._reconstruction(strategy, brancher)
        for limit in self._schedule(heuristic, len(strategy.candidates)):
            # A solution sends a learning search back to the root, but is no restart.
            stop = min(FOREVER, search.failures + limit)
            while search.failures < stop:
                self.at_root()
                if not search.settle():
                    return
                if self.linear.is_due:
                    self._relax(strategy)
                before = search.failures
                work = self.linear.due - search.store.work if self.linear.is_pending else FOREVER
                outcome = search.run(brancher, stride.aim(stop - before), work)
                if outcome == EXHAUSTED:
                    return
                stride.note(outcome if search.failures - before <= AIMING_FAILURES else PAUSED)
            self.restarts += 1
            search.stepper.report_restart()
            if reconstruction is not None:
                self.arm, reconstruction.failures = reconstruction, limit
                reconstruction.turn()
                self.arm = None

    def _relax(self, strategy: Strategy) -> None:
        """Let the linear program serve a search that makes its own choices."""
        from fzn_engine.portfolio.linear.waking import Pacer
        from fzn_engine.portfolio.neighbourhoods.rounding import Point

        if root := self.linear.build():
            # Narrower domains would change what a dynamic order chooses, and so the solutions.
            follows = self.heuristic == "annotation"
            root.relaxed.fixes_columns = not follows or self.problem.is_order_static
            root.advance(ROOT_WORK)
            strategy.listeners.append(Pacer(root.relaxed))
            if "obs" in strategy.heuristics and not follows:
                point = Point(root.program)
                point.take()
                point.rate(strategy.deltas.optimistic)

    def _stride(self, heuristic: str) -> Stride:
        """A named heuristic is left as its paper has it, unless it could creep for ever."""
        search, is_open = self.search, self.problem.is_objective_open
        strides = is_open or (heuristic in ("annotation", "vsids") and search.lookback == LEARN)
        if not strides or "stride" in self.settings.without:
            return Stride(search, FOREVER)
        search.restart_on_solution = True
        return Stride(search, CREEPING)

    def _reconstruction(self, strategy: Strategy, brancher: Brancher) -> "Reconstruction | None":
        relaxation = self.problem.relaxation
        follows = self.heuristic == "annotation" and self.settings.lookback == "learn"
        if relaxation is None or not follows or self.problem.objective == NONE:
            return None
        from fzn_engine.portfolio.improvement import Reconstruction

        return Reconstruction(strategy, brancher, relaxation)

    def _warm_up_dives(self) -> int:
        if self.settings.warm_up is not None:
            return self.settings.warm_up
        optimising = self.problem.objective != NONE
        return WARM_UP_DIVES if optimising and self.heuristic in PAPER_HEURISTICS else 0

    def _schedule(self, heuristic: str, variable_count: int) -> Iterator[int]:
        settings, follows = self.settings, heuristic == "annotation"
        usual = Restarts("geometric", 3 * variable_count)
        if heuristic == "vsids":
            usual = Restarts("luby", VSIDS_RESTART)
        is_asked = settings.restart_first or settings.is_set("restart_growth")
        if not is_asked and (follows or settings.lookback != "learn"):
            usual = usual._replace(kind="none")
        return self.restart_limits(usual, follows)

    def restart_limits(self, usual: Restarts, follows_annotation: bool) -> Iterator[int]:
        """The flags come before the model's annotation, and that before what is usual."""
        settings, annotated = self.settings, self.problem.restarts
        if follows_annotation and annotated and not settings.restarts:
            kind, first, growth = annotated
        else:
            kind, first, growth = settings.restarts or usual.kind, usual.first, 0.0
        if not growth or settings.is_set("restart_growth"):
            growth = settings.restart_growth
        return restarts.schedule(kind, settings.restart_first or first, growth)
