"""What the local searches share: where they start, and how they propose what they find."""

from fzn_engine.arrays import Longs, longs_of
from fzn_engine.local.domains import Domains
from fzn_engine.model.constants import SET_OF_INTEGERS
from fzn_engine.model.plan import Hint
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.part import WORK_RATE


class Method:
    name = "local search"
    patience = 50_000_000

    def __init__(self, context: Context, domains: Domains) -> None:
        self.context = context
        self.domains = domains
        self.turn_work = 1_000_000 + 4 * context.size
        sorts = domains.model.sort.to_list()
        self.sets = [x for x, sort in enumerate(sorts) if sort == SET_OF_INTEGERS]

    def turn(self) -> None:
        raise NotImplementedError

    @property
    def has_solution(self) -> bool:
        return self.context.incumbent is not None

    def first_values(self, with_hints: bool) -> Longs:
        """The best solution, or the nearest to one, or the tree's values; then a warm start's."""
        context, main = self.context, self.context.main
        best, start = context.incumbent, main.pins.preferred() if main else self.domains.low
        values = longs_of(
            best.numbers if best else context.nearest[1] if context.nearest else start
        )
        sets = best.sets if best else {}
        for step in context.model.plan.steps if with_hints and not best else []:
            if isinstance(step, Hint):
                sets = sets | step.sets
                for x, value in step.numbers.items():
                    values[x] = value
        for x, elements in sets.items():
            values[x] = self.domains.word_of(elements)
        return values

    def finish(self, work: int, found: "Longs | None") -> None:
        self.context.store.work += WORK_RATE * work + 1000
        if found is not None:
            self.context.propose(found, {x: self.domains.elements(found[x]) for x in self.sets})
