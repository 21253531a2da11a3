"""Trace a violation or the objective back, to a searched variable and a value that helps."""

from fzn_engine.local.evaluator import Evaluator
from fzn_engine.local.measures.measure import Measure
from fzn_engine.model.constants import FIRST_GLOBAL, NONE, PARITY, UNLIMITED
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random


class Blame:
    """Each step returns a variable, or NONE, and leaves in `shift` how far that should move."""

    def __init__(self, evaluator: Evaluator, randomness: Random) -> None:
        self.evaluator = evaluator
        self.state = evaluator.state
        self.wiring = evaluator.wiring
        self.model = evaluator.model
        self.randomness = randomness
        self.shift = 0  # 0 if there is no telling

    def for_violation(self, constraint: int) -> Variable:
        model = self.model
        is_held = self.state.is_true(model.when.at[constraint])
        condition = model.when.at[constraint] if is_held else model.unless.at[constraint]
        if not self.state.domains.is_fixed(condition >> 1) and self.randomness.below(2):
            return self.for_variable(condition >> 1, 1 if condition & 1 else -1)
        x = self._input(constraint, self._shift_to_turn(constraint))
        return self.for_variable(x, self.shift)

    def for_variable(self, x: Variable, shift: int) -> Variable:
        state = self.state
        self.shift = shift
        while x != NONE and state.definer[x] != NONE:
            constraint = state.definer[x]
            weight = self.evaluator.definitions.output_weight[constraint]
            shift = -weight * self.shift if weight else self._shift_to_turn(constraint)
            x = self._input(constraint, shift)
        return x

    def _shift_to_turn(self, constraint: int) -> int:
        """What a row's sum must gain to hold if it does not, or else to fail."""
        kind = self.model.kind.at[constraint]
        if kind >= FIRST_GLOBAL or kind == PARITY:
            return 0
        total = self.state.cells[self.state.sums + constraint]
        least = self.wiring.least[constraint]
        most = self.wiring.most[constraint]
        if total < least:
            return least - total
        if total > most:
            return most - total
        if least == -UNLIMITED or (most != UNLIMITED and self.randomness.below(2)):
            return most + 1 - total
        return least - 1 - total

    def _input(self, constraint: int, shift: int) -> Variable:
        self.shift = 0
        self.state.work += 2
        if shift:
            return self._movable_term(constraint, shift)
        x: int = NONE
        if self.model.kind.at[constraint] >= FIRST_GLOBAL:
            measure: Measure = self.evaluator.measures[constraint]
            x = measure.suspect(constraint, self.randomness)
        first = self.wiring.scope_start[constraint]
        count = self.wiring.scope_start[constraint + 1] - first
        for _ in range(4):
            if x != NONE and self._is_input(constraint, x):
                return x
            x = self.wiring.scope.at[first + self.randomness.below(count)]
        return NONE

    def _is_input(self, constraint: int, x: Variable) -> bool:
        return self.state.definer[x] != constraint and not self.state.domains.is_fixed(x)

    def _movable_term(self, row: int, shift: int) -> Variable:
        model = self.model
        state = self.state
        count = model.length(row)
        i = model.start.at[row] + self.randomness.below(count)
        for passed in range(count):
            x = model.operand.at[i]
            weight = model.weight.at[i]
            rises = (weight > 0) == (shift > 0)
            room = (state.domains.high[x] if rises else state.domains.low[x]) - state.cells[x]
            if room and weight and state.definer[x] != row:
                steps: int = min(abs(room), (abs(shift) - 1) // abs(weight) + 1)
                self.shift = steps if rises else -steps
                state.work += passed >> 2
                return x
            i = i + 1 if i + 1 < model.end.at[row] else model.start.at[row]
        state.work += count >> 2
        return NONE

    def sibling(self, x: Variable) -> Variable:
        """A searched variable that meets this one in some constraint."""
        wiring = self.wiring
        for _ in range(4):
            count = wiring.uses.length(x)
            if not count:
                return NONE
            constraint = wiring.uses.item[wiring.uses.start[x] + self.randomness.below(count)]
            output = self.evaluator.definitions.output[constraint]
            size = wiring.scope_start[constraint + 1] - wiring.scope_start[constraint]
            if output == NONE or (size > 2 and self.randomness.below(2)):
                return self.for_variable(self._input(constraint, 0), 0)
            x = output
        return NONE
