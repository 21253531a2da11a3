"""A posted engine with its search for one goal, and the way between its values and the model's."""

from collections.abc import Callable
from typing import TYPE_CHECKING, cast

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import DECISION, NONE
from fzn_engine.model.assignment import Assignment
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.portfolio.linear.start import Linearisation
from fzn_engine.portfolio.pins import Pins
from fzn_engine.posting.posting import Posting
from fzn_engine.search.constants import BACKJUMP, CHRONOLOGICAL, FOUND, LEARN
from fzn_engine.search.failed_literals import FailedLiterals
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.search import Search
from fzn_engine.search.settings import Settings

if TYPE_CHECKING:
    from fzn_engine.lp.reals.propagator import RealRelaxed
    from fzn_engine.portfolio.reals.completion import RealCompletion

PROBING_WORK = 500_000  # a hundredth of a second or so
PROBING_ROUNDS = 20  # each of which must find something
COMPLETING = StopCondition(failures=20, work=100_000_000, at_solution=True)  # what values leave


class EngineSearch:
    def __init__(
        self,
        posting: Posting,
        settings: Settings,
        report: Callable[[], None] = lambda: None,
        goal: int | None = 0,
        lists_solutions: bool = False,
    ) -> None:
        posting.post()
        self.posting = posting
        self.settings = settings
        self.store = posting.engine.store
        self.problem = problem = assemble(posting, goal, lists_solutions)
        self.common_count = self.store.variable_count  # any engine of the model has these
        self.report = report
        self.is_quiet = False
        lookback = {"learn": LEARN, "cbj": BACKJUMP, "none": CHRONOLOGICAL}[settings.lookback]
        self.search = Search(problem.engine, problem.objective, lookback, self._report)
        if problem.outputs is not None:
            self.search.list_solutions(problem.outputs)
        self.pins = Pins(posting.variables, self.search)
        self.prober = FailedLiterals(self.search, problem.variables)
        self.linear = Linearisation(problem, settings, posting.system)
        self.completion: RealCompletion | None = None
        self.restarts = 0

    def _report(self) -> None:
        if not self.is_quiet:
            self.report()

    def prepare(self, probes: bool = False) -> bool:
        """Propagate at the root. False if that shows that there is no solution."""
        search = self.search
        if self.posting.system is not None and search.settle() and (root := self.linear.build()):
            from fzn_engine.portfolio.reals.completion import RealCompletion

            relaxed = cast("RealRelaxed", root.relaxed)
            self.completion = RealCompletion(search.stepper, relaxed, self.settings)
            search.completion = self.completion
        for _ in range(PROBING_ROUNDS * probes):
            if not search.settle() or not self.prober.probe(PROBING_WORK):
                break
        return search.settle()

    def complete(self) -> bool:
        """Look briefly for any solution."""
        policy = Strategy(self.problem, self.settings, self.search).policy("vsids")
        return self.search.run(policy, COMPLETING) == FOUND

    def solution(self) -> Assignment:
        """The last that was found."""
        best, variables = self.search.preferences.best, self.posting.variables
        sets = {x: variables.elements(x, best) for x in variables.sets}
        cost, reals = self.search.preferences.cost_of(best), self.posting.model.reals
        if self.completion is None or reals is None:
            return Assignment(variables.numbers(best), sets, {}, cost)
        values = dict(zip(reals.bounds, self.completion.values))
        return Assignment(variables.numbers(best), sets, values, cost, self.completion.is_unbounded)

    def extend(self, solution: Assignment, policy: Policy) -> bool:
        """Make a solution of the model the best, with values for the engine's own variables."""
        search, self.is_quiet = self.search, True
        self.pins.pin_all(solution.numbers, solution.sets)
        is_open = search.enclose(policy.listeners, COMPLETING.work)
        is_found = is_open and search.run(policy, COMPLETING) == FOUND
        search.release()
        self.is_quiet = False
        return is_found

    def fits_reals(self, solution: Assignment) -> bool:
        """Whether the reals' constraints hold in it, and its cost is that of its reals."""
        search, reals = self.search, self.posting.model.reals
        if self.completion is None or reals is None:
            return False
        self.pins.pin_all(solution.numbers, solution.sets)
        # Nothing is propagated, since that is exact and a solution has its tolerance.
        search.stepper.listeners = []
        search.stepper.open(NONE, 0)
        holds = all(self.store.make_true(pin, DECISION, 0) for pin in search.assumptions.to_list())
        values = [solution.reals[x] for x in reals.bounds]
        holds = holds and self.completion.admits(values, solution.cost)
        search.assumptions.size = 0
        search.stepper.undo(0)
        return holds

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
