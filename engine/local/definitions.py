"""Choose the variables that constraints compute, so that only the others are searched."""

from fzn_engine.arrays import flags, ints
from fzn_engine.local.state import State
from fzn_engine.local.wiring import TALLIES
from fzn_engine.model.constants import (
    ALWAYS,
    AT_MOST_ONE,
    FIRST_GLOBAL,
    LINEAR,
    MANY,
    NEVER,
    NONE,
    PARITY,
)
from fzn_engine.model.kinds import KINDS, RESULTS
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack

# Moves keep these satisfied. A variable that is in several goes with the last.
PERMUTATIONS = [KINDS[name] for name in ("all_different", "inverse", "subcircuit", "circuit")]

# Who may be defined, in the order in which they are served.
AS_COMPILED = 0
INTRODUCED = 1
ANY = 2


class Definitions:
    def __init__(self, state: State) -> None:
        self.state = state
        self.wiring = state.wiring
        self.model = state.model
        self.domains = state.domains
        self.permutation = ints(state.model.variable_count, NONE)  # the one that it is in
        self.output = ints(state.model.constraint_count, NONE)  # one that it defines,
        self.output_weight = ints(state.model.constraint_count)  # and its weight in an equation
        self.is_open = flags(state.model.constraint_count)
        self.inverse: int = KINDS["inverse"]

    def choose(self) -> None:
        model = self.model
        for kind in PERMUTATIONS:
            self._mark_permutations(kind)
        for turn in range(ANY + 1):
            self.wiring.poll()
            for constraint in range(model.constraint_count):
                if self.wiring.is_used[constraint] and self.output[constraint] == NONE:
                    self._try(constraint, turn)
        # A cycle is cut where the walk came in, so that should be at a decision.
        for turn in range(2):
            self.wiring.poll()
            for x in range(model.variable_count):
                if self.state.definer[x] != NONE and (turn or model.is_decision.at[x]):
                    self._find_depths(self.state.definer[x])
        for row in range(model.constraint_count):
            is_sum = model.kind.at[row] < FIRST_GLOBAL and model.kind.at[row] != PARITY
            if is_sum and self.output[row] != NONE and not self.output_weight[row]:
                self.state.is_test[row] = self.state.definer[self.output[row]] == row

    def _mark_permutations(self, kind: int) -> None:
        model = self.model
        for constraint in range(model.constraint_count):
            if model.kind.at[constraint] == kind and self.wiring.is_used[constraint]:
                array = model.operand.at[model.start.at[constraint]]
                for i in range(array + 1, array + 1 + model.cells.at[array]):
                    self.permutation[model.cells.at[i]] = constraint

    def _try(self, constraint: int, turn: int) -> None:
        model = self.model
        when = model.when.at[constraint]
        unless = model.unless.at[constraint]
        kind = model.kind.at[constraint]
        if when > ALWAYS or unless > ALWAYS:
            # A decision that only switches a constraint on has its own reasons to be true.
            is_tied = unless == when ^ 1 or (min(when, unless) == NEVER and turn != ANY)
            if is_tied and kind != AT_MOST_ONE:
                self._take(constraint, max(when, unless) >> 1, turn)
        elif kind == LINEAR:
            if model.is_equation(constraint):
                self._try_equation(constraint, turn)
        elif kind in RESULTS and (kind not in TALLIES or self.wiring.tally[constraint] != NONE):
            argument: int = model.start.at[constraint] + RESULTS[kind]
            word = model.operand.at[argument]
            if not model.weight.at[argument] & MANY:
                self._take(constraint, word, turn)
            elif turn == ANY:
                for i in range(word + 1, word + 1 + model.cells.at[word]):
                    self._take(constraint, model.cells.at[i], turn)

    def _try_equation(self, row: int, turn: int) -> None:
        """Failing the compiler's word, a variable that has more room than any other term."""
        model = self.model
        widest: int = NONE
        most_room: int = 0
        for i in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[i]
            room = abs(model.weight.at[i]) * (self.domains.high[x] - self.domains.low[x])
            is_unit = abs(model.weight.at[i]) == 1
            if is_unit and turn != ANY and self._take(row, x, turn):
                self.output_weight[row] = model.weight.at[i]
                return
            if room >= most_room:
                widest = i if is_unit and (room > most_room or model.length(row) == 2) else NONE
                most_room = room
        if turn == ANY and widest != NONE and self._take(row, model.operand.at[widest], turn):
            self.output_weight[row] = model.weight.at[widest]

    def _take(self, constraint: int, x: Variable, turn: int) -> bool:
        model = self.model
        if self.state.definer[x] != NONE or self.domains.is_fixed(x):
            return False
        if turn == AS_COMPILED and model.definer.at[x] != constraint:
            return False
        if turn == INTRODUCED and model.is_decision.at[x]:
            return False
        if turn == ANY and self.permutation[x] != NONE:
            is_mirror = model.kind.at[constraint] == self.inverse
            if not is_mirror or model.kind.at[self.permutation[x]] != PERMUTATIONS[0]:
                return False
        if self._reads_twice(constraint, x):
            return False
        self.state.definer[x] = constraint
        self.output[constraint] = x
        return True

    def _reads_twice(self, constraint: int, x: Variable) -> bool:
        wiring = self.wiring
        for use in range(wiring.uses.start[x] + 1, wiring.uses.start[x + 1]):
            if wiring.uses.item[use] == constraint == wiring.uses.item[use - 1]:
                return True
        return False

    def _find_depths(self, root: int) -> None:
        """Walk back through the definitions. A variable that closes a cycle is searched instead."""
        state = self.state
        wiring = self.wiring
        if state.depth[root]:
            return
        path = Stack()  # pairs of a constraint and the next place in its scope
        self._enter(path, root)
        while path.size:
            constraint = path.at[path.size - 2]
            place = path.at[path.size - 1]
            if place == wiring.scope_start[constraint + 1]:
                self.is_open[constraint] = False
                wiring.deepest = max(wiring.deepest, state.depth[constraint])
                path.size -= 2
                continue
            x = wiring.scope.at[place]
            source = state.definer[x]
            if source != NONE and not state.depth[source]:
                self._enter(path, source)
                continue
            path.at[path.size - 1] += 1
            if source in (NONE, constraint):
                continue
            if self.is_open[source]:
                state.definer[x] = NONE
            else:
                state.depth[constraint] = max(state.depth[constraint], state.depth[source] + 1)

    def _enter(self, path: Stack, constraint: int) -> None:
        self.state.depth[constraint] = 1
        self.is_open[constraint] = True
        path.push(constraint)
        path.push(self.wiring.scope_start[constraint])
