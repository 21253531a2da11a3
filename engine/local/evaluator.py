"""Follow a move through the definitions, and weigh what it does to the constraints."""

from fzn_engine.arrays import Longs, doubles
from fzn_engine.local.constants import HUGE_VIOLATION
from fzn_engine.local.definitions import Definitions
from fzn_engine.local.measures.catalogue import MEASURES
from fzn_engine.local.measures.measure import Measure
from fzn_engine.local.state import State
from fzn_engine.local.wiring import TALLIES
from fzn_engine.model.constants import ALWAYS, FIRST_GLOBAL, NEVER, NONE, PARITY
from fzn_engine.model.kinds import NAMES
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack


class Evaluator:
    """Assign in the state, `evaluate`, and then `commit` or `undo`.

    `fallback` measures whatever has no measure of its own.
    """

    def __init__(self, state: State, fallback: Measure) -> None:
        self.state = state
        self.wiring = state.wiring
        self.model = state.model
        self.definitions = Definitions(state)
        self.definitions.choose()
        self.violations: int = state.sums + state.model.constraint_count  # the first of their cells
        self.weight = doubles(state.model.constraint_count, 1.0)
        self.measures: list[Measure] = []  # by constraint
        self.changed = Stack()  # the constraints whose violations the move has changed
        self.broken = SparseSet(state.model.constraint_count)  # as of the last commit
        self._choose_measures(fallback)

    def _choose_measures(self, fallback: Measure) -> None:
        by_kind = [MEASURES[name](self.state) if name in MEASURES else fallback for name in NAMES]
        for constraint in range(self.model.constraint_count):
            kind = self.model.kind.at[constraint]
            lacks_tally = kind >= FIRST_GLOBAL and kind in TALLIES
            lacks_tally = lacks_tally and self.wiring.tally[constraint] == NONE
            self.measures.append(fallback if lacks_tally else by_kind[kind])

    def violation(self, constraint: int) -> int:
        return self.state.cells[self.violations + constraint]

    def start_from(self, values: Longs) -> None:
        self.state.reset(values)
        self.broken.clear()
        self.evaluate()
        self.commit()

    def evaluate(self) -> float:
        """Return by how much the weighted violations have risen since the last call."""
        state = self.state
        rise = 0.0
        constraint = state.take_waiting()
        while constraint != NONE:
            violation = min(HUGE_VIOLATION, self._measure(constraint))
            state.is_waiting[constraint] = False
            state.work += 1
            if violation != self.violation(constraint):
                rise += self.weight[constraint] * (violation - self.violation(constraint))
                state.write(self.violations + constraint, violation)
                self.changed.push(constraint)
            constraint = state.take_waiting()
        return rise

    def undo(self) -> None:
        self.state.undo()
        self.changed.size = 0

    def commit(self) -> None:
        self.state.trail_size = 0
        while self.changed.size:
            constraint = self.changed.pop()
            self.broken.mark(constraint, self.violation(constraint) != 0)

    def _measure(self, constraint: int) -> int:
        state = self.state
        violation = self._relation_violation(constraint)
        when = self.model.when.at[constraint]
        unless = self.model.unless.at[constraint]
        if when == ALWAYS and unless == NEVER:
            return violation
        if state.definer[when >> 1] == constraint:
            state.assign(when >> 1, (0 if violation else 1) ^ (when & 1))
        elif state.definer[unless >> 1] == constraint:
            state.assign(unless >> 1, (1 if violation else 0) ^ (unless & 1))
        elif violation:
            return violation if state.is_true(when) else 0
        else:
            return 1 if state.is_true(unless) else 0
        return 0

    def _relation_violation(self, constraint: int) -> int:
        state = self.state
        kind = self.model.kind.at[constraint]
        if kind >= FIRST_GLOBAL:
            measure: Measure = self.measures[constraint]
            state.work += 1
            return measure.violation(constraint)
        total = state.cells[state.sums + constraint]
        most = self.wiring.most[constraint]
        if kind == PARITY:
            return 1 - ((total + most) & 1)
        weight = self.definitions.output_weight[constraint]
        if weight:
            x = self.definitions.output[constraint]
            return state.offer(constraint, x, state.cells[x] + weight * (most - total))
        return max(0, total - most, self.wiring.least[constraint] - total)
