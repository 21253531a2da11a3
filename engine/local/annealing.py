"""The search: anneal the objective, while the weights drive the violations out."""

from math import exp, log

from fzn_engine.arrays import Longs, longs
from fzn_engine.local.blame import Blame
from fzn_engine.local.evaluator import Evaluator
from fzn_engine.local.moves import Moves
from fzn_engine.local.weights import Weights
from fzn_engine.model.constants import NONE, UNLIMITED
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

STEPS_PER_WEIGHING = 50
LONGEST_CHAIN = 3  # moves that try to mend what the ones before them broke
MOST_MENDED = 6  # a move that changes more violations starts no chain
POLL_WORK = 100_000
COLDEST = 0.15  # at which a rise of 1 is hardly ever taken


class Annealing:
    """A move is taken if its rise in violations, and in cost over heat, is below a random limit."""

    def __init__(self, evaluator: Evaluator, randomness: Random) -> None:
        goals = evaluator.model.goals
        self.evaluator = evaluator
        self.state = evaluator.state
        self.randomness = randomness
        self.blame = Blame(evaluator, randomness)
        self.moves = Moves(evaluator, self.blame, randomness)
        self.weights = Weights(evaluator)
        self.objective: Variable = goals[0].variable if goals else 0
        self.sign: int = goals[0].sign if goals else 0
        self.searched = Stack()
        self.cutoff: int = UNLIMITED  # only a solution that costs no more is kept
        self.found = longs(evaluator.model.variable_count)
        self.steps = 0
        self.fewest_broken: int = UNLIMITED
        self.log_change = 0.0  # the mean logarithm of the changes in cost that moves propose
        self.changes = 0
        self.heat = 1.0  # the temperature, as a part of such a change
        self.cooling = 1.0  # at each weighing
        self.coldness = 1.0
        self.heeds_cost = True  # and not only the violations
        self._list_searched()

    def _list_searched(self) -> None:
        state = self.state
        for x in range(state.model.variable_count):
            is_free = not state.domains.is_fixed(x) and not state.model.is_eliminated.at[x]
            if is_free and state.definer[x] == NONE:
                self.searched.push(x)

    def cost(self) -> int:
        return self.sign * self.state.cells[self.objective]

    def start_from(self, values: Longs) -> None:
        self.evaluator.start_from(values)

    def reheat(self, first: float, last: float, steps: int) -> None:
        self.heat = first
        self.cooling = (last / first) ** (STEPS_PER_WEIGHING / max(steps, STEPS_PER_WEIGHING))
        self._set_coldness()
        if self.heeds_cost:  # a usual change of cost should not pay for a violation at once
            self.weights.reset()
            self.weights.level = 1 / first

    def _set_coldness(self) -> None:
        temperature = max(COLDEST, self.heat * exp(self.log_change))
        self.coldness = 1 / temperature if self.heeds_cost else 0.0

    def run(self, work: int) -> bool:
        """Return whether `found` has a new solution."""
        state = self.state
        work_limit = state.work + work
        next_poll = state.work + POLL_WORK
        has_found = False
        while state.work < work_limit and self.searched.size:
            broken = self.evaluator.broken.size
            self.fewest_broken = min(self.fewest_broken, broken)
            if not broken and self.cost() <= self.cutoff:
                has_found = True
                self.keep()
                self.cutoff = self.cost() - 1
                if not self.sign:
                    break
            before = state.work
            is_taken = self._step()
            self.moves.note(state.work - before, is_taken)
            self.steps += 1
            if self.steps % STEPS_PER_WEIGHING == 0:
                self.weights.adapt(self.heeds_cost)
                self.heat *= self.cooling
                self._set_coldness()
            if state.work >= next_poll:
                next_poll = state.work + POLL_WORK
                state.wiring.poll()
        return has_found

    def keep(self) -> None:
        self.state.work += len(self.found) >> 4
        self.found[:] = self.state.cells[: len(self.found)]

    def _step(self) -> bool:
        """Return whether it has made a move that is not merely level."""
        evaluator = self.evaluator
        self.state.work += 4
        x = self._choose()
        cost = self.cost()
        if x == NONE or not self.moves.make(x, self.blame.shift):
            return False
        violations = evaluator.evaluate()
        self._note_change(self.cost() - cost)
        limit = -log(self.randomness.fraction())
        links = LONGEST_CHAIN if self.randomness.below(2) else 0
        while self.weights.level * violations + self.coldness * (self.cost() - cost) > limit:
            if not links or not self._mend(x):
                evaluator.undo()
                return False
            violations += evaluator.evaluate()
            links -= 1
        evaluator.commit()
        return violations != 0 or self.cost() != cost

    def _choose(self) -> Variable:
        broken = self.evaluator.broken
        luck = self.randomness.below(4)
        if broken.size and luck >= (2 if self.sign else 1):
            return self.blame.for_violation(broken.at[self.randomness.below(broken.size)])
        if luck == 1 and not self.state.domains.is_fixed(self.objective):
            return self.blame.for_variable(self.objective, -self.sign)
        self.blame.shift = 0
        return self.searched.at[self.randomness.below(self.searched.size)]

    def _mend(self, first: Variable) -> bool:
        """Add a move for a constraint that this step has broken."""
        evaluator = self.evaluator
        count = evaluator.changed.size
        if not 0 < count <= MOST_MENDED:
            return False
        start = self.randomness.below(count)
        for i in range(start, start + count + 1):
            constraint = evaluator.changed.at[i % count]
            if evaluator.violation(constraint) and not evaluator.broken.has(constraint):
                x = self.blame.for_violation(constraint)
                if x not in (NONE, first):
                    return self.moves.make(x, self.blame.shift)
        return False

    def _note_change(self, change: int) -> None:
        if change and (self.changes < 1000 or not self.steps & 15):
            self.changes += 1
            self.log_change += (log(abs(change)) - self.log_change) / min(self.changes, 1000)
