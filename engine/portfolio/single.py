"""The search that an annotation or a named heuristic asks for, in place of `auto`."""

from collections.abc import Iterator

from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.trees import RESTART_SCALE
from fzn_engine.search import restarts
from fzn_engine.search.constants import LEARN, PAUSED
from fzn_engine.search.policy import StopCondition
from fzn_engine.search.problem import Restarts
from fzn_engine.search.settings import PAPER_HEURISTICS, Settings
from fzn_engine.search.stride import AIMING_FAILURES, Stride

WARM_UP_DIVES = 1000
ROOT_WORK = 10_000_000  # for the cuts
CREEPING = 20  # easy solutions in a row, after which it takes larger steps


def restart_limits(
    settings: Settings, annotated: Restarts | None, usual: Restarts
) -> Iterator[int]:
    """The flags come before the model's annotation, and that before what is usual."""
    if annotated and not settings.restarts:
        kind, first, growth = annotated
    else:
        kind, first, growth = settings.restarts or usual.kind, usual.first, 0.0
    if not growth or settings.is_set("restart_growth"):
        growth = settings.restart_growth
    return restarts.schedule(kind, settings.restart_first or first, growth)


class SingleSearch(EnginePart):
    def __init__(self, context: Context, heuristic: str) -> None:
        super().__init__(context, context.strategy)
        self.main, self.settings = context.post(), context.settings
        self.activity = heuristic
        self.heuristic = "dom-wdeg" if heuristic == "auto" else heuristic
        self.follows = heuristic == "annotation"
        self.policy = self.strategy.policy(self.heuristic)
        self.is_initialised = False

    def turns(self, work_limit: int = FOREVER) -> Iterator[None]:
        """Yield before each run, until no solution is left or the work is done."""
        self._initialise()
        search, linear, stride = self.search, self.main.linear, self._stride()
        at_solution = stride.patience != FOREVER and self.objective != NONE
        for limit in self._schedule():
            # A solution sends a learning search back to the root, but is no restart.
            stop = min(FOREVER, search.failures + limit)
            while search.failures < stop:
                yield
                if not search.settle() or self.store.work >= work_limit:
                    return
                if linear.is_pending and self.store.work >= self.context.due(linear.start_cost):
                    self._relax()
                due = self.context.due(linear.start_cost) if linear.is_pending else FOREVER
                before, work = search.failures, min(due, work_limit) - self.store.work
                condition = StopCondition(stride.aim(stop - before), work, at_solution)
                outcome = search.run(self.policy, condition)
                stride.note(outcome if search.failures - before <= AIMING_FAILURES else PAUSED)
            if search.settle():
                self.main.restarts += 1
                search.stepper.report_restart()
                self._reconstruct(limit)

    def _initialise(self) -> None:
        if self.is_initialised or not self.search.settle():
            return
        self.is_initialised, dives = True, self.settings.warm_up
        if not self.follows and self.main.linear.is_pending:
            self._relax()  # the warm-up should see the bounds move as they will later
        is_usual = self.objective != NONE and self.activity in PAPER_HEURISTICS
        self.strategy.initialise(WARM_UP_DIVES * is_usual if dives is None else dives)

    def _relax(self) -> None:
        """Let the linear program serve a search that makes its own choices."""
        from fzn_engine.portfolio.linear.waking import Pacer
        from fzn_engine.portfolio.neighbourhoods.rounding import Point

        strategy = self.strategy
        if root := self.main.linear.build():
            # Narrower domains would change what a dynamic order chooses, and so the solutions.
            root.relaxed.fixes_columns = not self.follows or strategy.problem.is_order_static
            root.advance(ROOT_WORK)
            strategy.listeners.append(Pacer(root.relaxed))
            if "obs" in strategy.heuristics and not self.follows:
                point = Point(root.relaxed)
                point.take()
                point.rate(strategy.deltas.optimistic)

    def _stride(self) -> Stride:
        """A named heuristic is left as its paper has it, unless it could creep for ever."""
        learns = self.heuristic in ("annotation", "vsids") and self.search.lookback == LEARN
        strides = learns or self.strategy.problem.is_objective_open
        is_off = not strides or "stride" in self.settings.without
        return Stride(self.search, FOREVER if is_off else CREEPING)

    def _schedule(self) -> Iterator[int]:
        settings, usual = self.settings, Restarts("geometric", 3 * len(self.strategy.candidates))
        if self.heuristic == "vsids":
            usual = Restarts("luby", RESTART_SCALE)
        is_asked = settings.restart_first or settings.is_set("restart_growth")
        if not is_asked and (self.follows or settings.lookback != "learn"):
            usual = usual._replace(kind="none")
        annotated = self.strategy.problem.restarts if self.follows else None
        return restart_limits(settings, annotated, usual)

    def _reconstruct(self, failures: int) -> None:
        """`relax_and_reconstruct` takes turns with the plain search, which keeps it complete."""
        relaxation = self.strategy.problem.relaxation
        is_asked = self.follows and self.search.lookback == LEARN
        if relaxation and is_asked and self.context.has_centre:
            from fzn_engine.portfolio.neighbourhoods.catalogue import as_annotated

            kind = as_annotated(self.strategy, relaxation)
            kind.draw(kind.first_part)
            kind.keep_the_rest()
            self.activity = "neighbourhood: as annotated"
            self.run(self.policy, failures, self.work_limit, droppable_from=0)
            self.activity = self.heuristic
