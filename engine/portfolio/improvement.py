"""Large neighbourhood search on the main engine: keep most of the best solution, search the rest.

What is kept is a list of assumptions, so the clauses learnt here hold everywhere. An assumption
that the others and the need to improve already contradict is dropped, which frees the very
variables that stand in the way.
"""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.neighbourhoods.catalogue import Kinds, as_annotated
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import (
    BEST_VALUES,
    CHEAP_VALUES,
    FOUND,
    PAUSED,
    REFUTED,
    SAVED_VALUES,
)
from fzn_engine.search.problem import Relaxation

FAILURES = 50  # a neighbourhood's budget, which rises while nothing is found
LEAST_PROMISE = 0.3


def repairs_for(strategy: Strategy) -> Scheduler[tuple[Brancher, int]]:
    """What searches a neighbourhood: a brancher, and the values that it heads for."""
    vsids = strategy.brancher("vsids")
    repairs = Scheduler([((vsids, BEST_VALUES), 2), ((vsids, SAVED_VALUES), 1)])
    if strategy.problem.phases:
        repairs.add((strategy.brancher("annotation"), BEST_VALUES), 1)
    if strategy.problem.cost is not None and "cheap" not in strategy.without:
        strategy.search.preferences.note_costs(list(strategy.problem.cost.weights))
        repairs.add((vsids, CHEAP_VALUES), 2)
    return repairs


class Improvement(Arm):
    def __init__(self, strategy: Strategy) -> None:
        super().__init__(strategy)
        self.stride = self.new_stride()
        self.fruitless_turns = 0
        self.most_work = FOREVER
        self.cutoff = self.search.stepper.cutoff
        self.improved_at = self.store.work  # by any part
        self.repairs = repairs_for(strategy)
        self.kinds = Kinds(strategy, strategy.deltas)

    def turn(self) -> None:
        search = self.search
        kind = self.kinds.choose()
        brancher, aim = self.repairs.choose()
        self.name = f"neighbourhood: {kind.name}"
        failures = self.stride.aim(FAILURES + self.fruitless_turns // 4)
        is_aiming = search.assumptions.size > 0
        search.droppable_from = search.assumptions.size
        size = self.kinds.size()
        kind.draw(size.part)
        kind.keep_the_rest()
        outcome = self.run(brancher, failures, min(self.most_work, self.work_limit), aim)
        was_too_tight = outcome == REFUTED or search.droppable_from != FOREVER
        search.droppable_from = FOREVER
        self.stride.note(outcome)
        self.fruitless_turns = (
            self.fruitless_turns // 2 if outcome == FOUND else self.fruitless_turns + 1
        )
        if not is_aiming and (was_too_tight or outcome == PAUSED):
            size.note(was_too_tight)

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
        self.kind = as_annotated(strategy, relaxation)

    def turn(self) -> None:
        if len(self.search.preferences.best):
            self.search.droppable_from = 0
            self.kind.draw(self.kind.first_part)
            self.kind.keep_the_rest()
            self.run(self.brancher, self.failures, self.work_limit)
            self.search.droppable_from = FOREVER
