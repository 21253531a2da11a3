"""Large neighbourhood search: keep most of the best solution, and search the rest.

What is kept is a list of assumptions, so the clauses learnt here hold everywhere. An assumption
that the others and the need to improve already contradict is dropped, which frees the very
variables that stand in the way.
"""

from fzn_engine.arrays import View
from fzn_engine.branching.heuristics.objective import ObjectiveBased
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.portfolio import neighbourhoods
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.neighbourhoods import Neighbourhood
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import FOUND, PAUSED, REFUTED
from fzn_engine.search.problem import Relaxation

FAILURES = 50  # a neighbourhood's budget, which rises while nothing is found
LEAST_PROMISE = 0.3
GROWTH = 1.1  # of a neighbourhood that was searched to its end; one that was not shrinks as much


def _movable(strategy: Strategy, variables: list[View]) -> list[View]:
    objective, store = strategy.problem.objective, strategy.store
    return [
        x for x in dict.fromkeys(variables) if x >> 1 != objective >> 1 and not store.is_fixed(x)
    ]


def _as_annotated(strategy: Strategy, variables: list[View], asked: Relaxation) -> Neighbourhood:
    kind = Neighbourhood(strategy.search, variables, strategy.randomness)
    kind.name = "as annotated"
    kind.part = 1 - min(100, max(0, asked.keep_percent)) / 100
    return kind


class Improvement(Arm):
    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.kinds: Scheduler[Neighbourhood] = Scheduler([])
        self.stride = self.new_stride()
        self.fruitless_turns = 0
        self.most_work = FOREVER
        self.cutoff = self.search.stepper.cutoff
        self.improved_at = self.store.work  # by any part
        problem = strategy.problem
        # What searches a neighbourhood: a brancher, and whether it heads for the best solution.
        vsids = strategy.brancher("vsids")
        self.repairs = Scheduler([((vsids, True), 2), ((vsids, False), 1)])
        if problem.phases:
            self.repairs.add((strategy.brancher("annotation"), True), 1)
        annotated = _movable(strategy, problem.annotated_variables)
        self.pool = annotated or _movable(strategy, problem.decisions)
        self._add_kinds(self.pool)
        if len(problem.phases) > 1:
            first = _movable(strategy, problem.phases[0].variables)
            if 4 <= len(first) < len(self.pool):
                self._add_kinds(first)
        if problem.relaxation and (relaxed := _movable(strategy, problem.relaxation.variables)):
            self.kinds.add(_as_annotated(strategy, relaxed, problem.relaxation), 4)

    def _add_kinds(self, variables: list[View]) -> None:
        arguments = self.search, variables, self.strategy.randomness
        deltas = self.strategy.heuristic("obs")
        assert isinstance(deltas, ObjectiveBased)
        self.kinds.add(Neighbourhood(*arguments), 1)
        self.kinds.add(neighbourhoods.Stretches(*arguments), 1)
        self.kinds.add(neighbourhoods.AlikeValues(*arguments), 1)
        self.kinds.add(neighbourhoods.Costly(*arguments, deltas), 1)

    def add_graph(self) -> None:
        """This kind comes later than the rest, since the constraint graph takes time to build."""
        strategy = self.strategy
        arguments = self.search, self.pool, strategy.randomness, strategy.network
        self.kinds.add(neighbourhoods.Connected(*arguments), 1)

    def turn(self) -> None:
        search = self.search
        kind = self.kinds.choose()
        brancher, follow_best = self.repairs.choose()
        self.name = f"neighbourhood: {kind.name}"
        failures = self.stride.aim(FAILURES + self.fruitless_turns // 4)
        is_aiming = search.assumptions.size > 0
        search.droppable_from = search.assumptions.size
        kind.assume()
        outcome = self.run(brancher, failures, min(self.most_work, self.work_limit), follow_best)
        was_too_tight = outcome == REFUTED or search.droppable_from != FOREVER
        search.droppable_from = FOREVER
        self.stride.note(outcome)
        self.fruitless_turns = (
            self.fruitless_turns // 2 if outcome == FOUND else self.fruitless_turns + 1
        )
        if is_aiming:
            return
        if was_too_tight:
            kind.part = min(0.9, max(kind.part, 2 / kind.size) * GROWTH)
        elif outcome == PAUSED:
            kind.part /= GROWTH

    @property
    def promise(self) -> float:
        """A solution that has stood for most of the run is likely to be optimal."""
        return LEAST_PROMISE + (1 - LEAST_PROMISE) * min(
            1.0, 2 * self.improved_at / self.store.work
        )

    def credit(self, work: int, gain: float) -> None:
        if self.search.stepper.cutoff != self.cutoff:
            self.cutoff, self.improved_at = self.search.stepper.cutoff, self.store.work
        self.kinds.settle(work, gain)
        self.repairs.settle(work, gain)


class Reconstruction(Arm):
    """`relax_and_reconstruct` for a search that follows the annotation.

    It takes turns with the plain search, which keeps the whole complete.
    """

    name = "neighbourhood: as annotated"

    def __init__(self, strategy: Strategy, brancher: Brancher, relaxation: Relaxation) -> None:
        super().__init__(strategy)
        self.brancher = brancher
        self.failures = FAILURES
        self.kind = _as_annotated(strategy, _movable(strategy, relaxation.variables), relaxation)

    def turn(self) -> None:
        if len(self.search.preferences.best):
            self.search.droppable_from = 0
            self.kind.assume()
            self.run(self.brancher, self.failures, self.work_limit)
            self.search.droppable_from = FOREVER
