"""Large neighbourhood search on the main engine: keep most of the best solution, search the rest.

What is kept is a list of assumptions, so the clauses learnt here hold everywhere. An assumption
that the others and the need to improve already contradict is dropped, which frees the very
variables that stand in the way.
"""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search.constants import CHEAP_VALUES, FOUND, PAUSED, REFUTED, SAVED_VALUES
from fzn_engine.search.policy import Policy

FAILURES = 50  # a neighbourhood's budget, which rises while nothing is found


def repairs_for(strategy: Strategy) -> Scheduler[Policy]:
    """What searches a neighbourhood."""
    repairs = Scheduler([(strategy.policy("vsids"), 2)])
    repairs.add(strategy.policy("vsids", SAVED_VALUES), 1)
    if strategy.problem.phases:
        repairs.add(strategy.policy("annotation"), 1)
    if strategy.problem.cost is not None and "cheap" not in strategy.without:
        strategy.search.preferences.note_costs(list(strategy.problem.cost.weights))
        repairs.add(strategy.policy("vsids", CHEAP_VALUES), 2)
    return repairs


class Improvement(EnginePart):
    key = "neighbourhoods"
    patience = 50_000_000

    def __init__(self, context: Context, strategy: Strategy | None = None) -> None:
        from fzn_engine.portfolio.neighbourhoods.catalogue import Kinds

        super().__init__(context, strategy or context.improving)
        self.stride = self.new_stride()
        self.fruitless_turns = 0
        self.repairs = repairs_for(self.strategy)
        self.kinds = Kinds(context, self.strategy, self.strategy.deltas)
        self.is_finished = not self.kinds.accounts

    @staticmethod
    def applies(context: Context) -> bool:
        return context.has_centre

    @property
    def promise(self) -> float:
        return 2 * self.despair_of_proof

    def turn(self, most_work: int = FOREVER) -> None:
        search, kind, policy = self.search, self.kinds.choose(), self.repairs.choose()
        self.name = f"neighbourhood: {kind.name}"
        failures = self.stride.aim(FAILURES + self.fruitless_turns // 4)
        aims, size = search.assumptions.size, self.kinds.size()
        kind.draw(size.part)
        kind.keep_the_rest()
        outcome = self.run(policy, failures, min(most_work, self.work_limit), droppable_from=aims)
        was_too_tight = outcome == REFUTED or search.droppable_from != FOREVER
        self.stride.note(outcome)
        turns = self.fruitless_turns
        self.fruitless_turns = turns // 2 if outcome == FOUND else turns + 1
        if not aims and (was_too_tight or outcome == PAUSED):
            size.note(was_too_tight)

    def credit(self, work: int, gain: float) -> None:
        self.kinds.settle(work, gain)
        self.repairs.settle(work, gain)
