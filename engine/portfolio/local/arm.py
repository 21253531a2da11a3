"""Give local search its starts and temperatures, and have the engine confirm what it finds."""

from fzn_engine.arrays import Longs
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import NONE
from fzn_engine.local.annealing import Annealing
from fzn_engine.local.domains import Domains
from fzn_engine.local.evaluator import Evaluator
from fzn_engine.local.state import State
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.plan import Hint
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.local.referee import Referee
from fzn_engine.portfolio.source import Source

TURN_WORK = 1_000_000
WORK_RATE = 2  # a unit of its work takes as long as so many of the engine
CONFIRMING_FAILURES = 20
STEPS_PER_VARIABLE = 100  # in the first cooling; each later one is longer
LONGER = 1.3
HEATS = (0.01, 0.3, 0.03, 0.1, 0.003)  # at which the coolings start, in turn
COLD = 0.02  # where they end, as a part of that
PATIENCE = 50_000_000  # with so much work spent in vain, its share has halved
LEAST_PROMISE = 0.1


def make_annealing(source: Source, strategy: Strategy) -> Annealing | None:
    """None if the model's numbers or sets are too large for it."""
    domains = Domains(source.model, source.low, source.high)
    if not domains.fits:
        return None
    wiring = Wiring(domains, source.poll)
    strategy.store.work += 20 * source.size
    if not wiring.fits:
        return None
    state = State(wiring)
    return Annealing(Evaluator(state, Referee(state)), strategy.randomness)


class LocalSearch(Arm):
    name = "local search"

    def __init__(self, strategy: Strategy, source: Source, annealing: Annealing) -> None:
        super().__init__(strategy)
        self.source = source
        self.annealing = annealing
        self.brancher = strategy.brancher("vsids")
        self.domains = annealing.state.domains
        self.length = STEPS_PER_VARIABLE * (10 + annealing.searched.size)
        self.coolings = 0
        self.last_step = 0  # of this cooling
        self.had_solution = False
        self.in_vain = 0  # the work since it last gained

    def turn(self) -> None:
        annealing = self.annealing
        before = annealing.state.work
        has_solution = len(self.search.preferences.best) > 0
        if annealing.steps >= self.last_step or has_solution != self.had_solution:
            self._start(has_solution)
        if self.objective != NONE:
            annealing.cutoff = self.search.stepper.cutoff
        has_found = annealing.run(TURN_WORK + 4 * self.source.size)
        self.store.work += WORK_RATE * (annealing.state.work - before) + 1000
        if has_found:
            self._confirm()

    def _start(self, has_solution: bool) -> None:
        annealing = self.annealing
        self.had_solution = has_solution
        annealing.start_from(self._best() if has_solution else self._guess())
        heat = HEATS[self.coolings % len(HEATS)]
        annealing.heeds_cost = has_solution
        annealing.reheat(heat, COLD * heat, self.length)
        self.last_step = annealing.steps + self.length
        self.length = int(self.length * LONGER)
        self.coolings += 1

    def _best(self) -> Longs:
        best, variables = self.search.preferences.best, self.source.variables
        values = variables.numbers(best)
        for x in variables.sets:
            values[x] = self.domains.word_of(variables.elements(x, best))
        return values

    def _guess(self) -> Longs:
        """A warm start is repaired first. Later starts are from where the tree search stands."""
        values = self.source.pins.preferred()
        for step in self.source.model.plan.steps if self.coolings < 3 else []:
            if isinstance(step, Hint):
                for x, value in step.numbers.items():
                    values[x] = value
                for x, elements in step.sets.items():
                    values[x] = self.domains.word_of(elements)
        return values

    def _confirm(self) -> None:
        """The engine must agree, so a slip of the evaluator only costs time."""
        search, annealing = self.search, self.annealing
        if not search.settle():
            return
        for x in annealing.searched.to_list():
            if x in self.source.variables.sets:
                self._pin_set(x, annealing.found[x])
            else:
                self.source.pins.pin(x, annealing.found[x])
        if self.objective != NONE:
            search.assumptions.push(self.store.at_most(self.objective, annealing.cutoff + 1))
        self.store.work += 10 * annealing.searched.size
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

    @property
    def promise(self) -> float:
        return LEAST_PROMISE + PATIENCE / (PATIENCE + self.in_vain)
