"""What the local searches share: their starts, their work, and the engine's confirmation."""

from fzn_engine.arrays import Longs
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import NONE
from fzn_engine.local.domains import Domains
from fzn_engine.model.plan import Hint
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.source import Source
from fzn_engine.stack import Stack

TURN_WORK = 1_000_000
WORK_RATE = 2  # a unit of its work takes as long as so many of the engine
CONFIRMING_FAILURES = 20
LEAST_PROMISE = 0.1
LEAD = 8.0  # what the best solution adds to its share, times the gap


class LocalSearch(Arm):
    name = "local search"
    patience = 50_000_000  # with so much work spent in vain, its share has halved

    def __init__(self, strategy: Strategy, source: Source, domains: Domains) -> None:
        super().__init__(strategy)
        self.source = source
        self.domains = domains
        self.brancher = strategy.brancher("vsids")
        self.turn_work = TURN_WORK + 4 * source.size
        self.in_vain = 0  # the work since it last gained
        self.own_cutoff: int | None = None  # which its last solution set

    def charge(self, work: int) -> None:
        self.store.work += WORK_RATE * work + 1000

    def first_values(self, with_hints: bool) -> Longs:
        return self._best() if len(self.search.preferences.best) else self._guess(with_hints)

    def _best(self) -> Longs:
        best, variables = self.search.preferences.best, self.source.variables
        values = variables.numbers(best)
        for x in variables.sets:
            values[x] = self.domains.word_of(variables.elements(x, best))
        return values

    def _guess(self, with_hints: bool) -> Longs:
        """Where the tree search stands, or a warm start that is to be repaired."""
        values = self.source.pins.preferred()
        for step in self.source.model.plan.steps if with_hints else []:
            if isinstance(step, Hint):
                for x, value in step.numbers.items():
                    values[x] = value
                for x, elements in step.sets.items():
                    values[x] = self.domains.word_of(elements)
        return values

    def confirm(self, searched: Stack, values: Longs, cost: int) -> None:
        """The engine must agree, so a slip of the evaluator only costs time."""
        search = self.search
        if not search.settle():
            return
        for x in searched.to_list():
            if x in self.source.variables.sets:
                self._pin_set(x, values[x])
            else:
                self.source.pins.pin(x, values[x])
        if self.objective != NONE:
            search.assumptions.push(self.store.at_most(self.objective, cost))
        self.store.work += 10 * searched.size
        search.stepper.listeners = self.strategy.listeners
        if search.enclose(self.work_limit):
            self.run(self.brancher, CONFIRMING_FAILURES, self.work_limit)
        search.release()

    def _pin_set(self, x: int, word: int) -> None:
        for element, literal in (self.source.variables.sets[x].members or {}).items():
            is_in = word >> (element - self.domains.first_element) & 1
            self.search.assumptions.push(literal if is_in else self.store.negation(literal))

    def credit(self, work: int, gain: float) -> None:
        self.in_vain = 0 if gain else self.in_vain + work
        if gain and self.objective != NONE:
            self.own_cutoff = self.search.stepper.cutoff

    @property
    def promise(self) -> float:
        """If the best solution is its own, it will likely find the next, and a proof can wait."""
        hope = LEAST_PROMISE + self.patience / (self.patience + self.in_vain)
        if self.own_cutoff != self.search.stepper.cutoff:
            return hope
        best, bound = self.own_cutoff + 1, self.store.min(self.objective)
        return hope * (1 + LEAD * min(1, (best - bound) / max(abs(best), abs(bound), 1)))
