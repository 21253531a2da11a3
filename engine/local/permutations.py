"""Moves that keep `all_different`, `inverse` and `circuit` satisfied."""

from fzn_engine.local.odds import Odds
from fzn_engine.local.state import State
from fzn_engine.model.constants import NONE
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

LONGEST_STRETCH = 30


class Permutations:
    """Each method lists its changes, which are made only if the domains allow them all."""

    def __init__(self, state: State, randomness: Random) -> None:
        self.state = state
        self.model = state.model
        self.domains = state.domains
        self.randomness = randomness
        self.circuit: int = KINDS["circuit"]
        self.subcircuit: int = KINDS["subcircuit"]
        self.rearranging = Odds(randomness)  # against swapping
        self.changes = Stack()  # pairs of a variable and its value
        # The constraint at hand: where its array's variables start, and its first node.
        self.first = 0
        self.count = 0
        self.base = 0

    def move(self, constraint: int, x: Variable, value: int, holds: bool) -> bool:
        """Give a variable a value, and its fellows what that calls for. False if it cannot be."""
        model = self.model
        array = model.operand.at[model.start.at[constraint]]
        kind = model.kind.at[constraint]
        self.first = array + 1
        self.count = model.cells.at[array]
        self.changes.size = 0
        self.state.work += 1 + (self.count >> 4)
        holder = self._holder(value)
        if holder == NONE:
            self._change(x, value)
        elif holds and kind in (self.circuit, self.subcircuit):
            self.base = model.operand.at[model.start.at[constraint] + 1]
            node = self._place(x)
            if kind == self.subcircuit or node != value - self.base:
                self._relink(node, value - self.base, holder)
        elif holds and self.rearranging.draw():
            self._rearrange(x, value, holder)
        else:
            self._change(x, value)
            self._change(self._member(holder), self.state.cells[x])
        return self._apply()

    def _member(self, i: int) -> Variable:
        return self.model.cells.at[self.first + i]

    def _value(self, i: int) -> int:
        return self.state.cells[self._member(i)]

    def _holder(self, value: int) -> int:
        for i in range(self.count):
            if self._value(i) == value:
                return i
        return NONE

    def _place(self, x: Variable) -> int:
        i: int = 0
        while self._member(i) != x:
            i += 1
        return i

    def _change(self, x: Variable, value: int) -> None:
        self.changes.push(x)
        self.changes.push(value)

    def _apply(self) -> bool:
        changes = self.changes
        for i in range(0, changes.size, 2):
            x = changes.at[i]
            if self.state.definer[x] != NONE or not self.domains.has(x, changes.at[i + 1]):
                return False
        for i in range(0, changes.size, 2):
            self.state.assign(changes.at[i], changes.at[i + 1])
        return changes.size > 0

    # Sequences

    def _rearrange(self, x: Variable, value: int, holder: int) -> None:
        """The array may list the items in order, or give each item its place."""
        way = self.randomness.below(3)
        if way == 0:
            self._slide_values(x, value)
            return
        place = self._place(x)
        step = 1 if holder > place else -1
        if abs(holder - place) > LONGEST_STRETCH:
            return
        self._change(x, value)
        for k in range(1, abs(holder - place) + 1):
            source = place + (k - 1) * step if way == 1 else holder - k * step
            self._change(self._member(place + k * step), self._value(source))

    def _slide_values(self, x: Variable, value: int) -> None:
        old = self.state.cells[x]
        if abs(value - old) > LONGEST_STRETCH:
            return
        self._change(x, value)
        for i in range(self.count):
            if old < self._value(i) <= value:
                self._change(self._member(i), self._value(i) - 1)
            elif value <= self._value(i) < old:
                self._change(self._member(i), self._value(i) + 1)

    # Circuits

    def _next(self, node: int) -> int:
        return self._value(node) - self.base

    def _link(self, node: int, following: int) -> None:
        self._change(self._member(node), following + self.base)

    def _relink(self, node: int, target: int, before_target: int) -> None:
        """Let the target follow the node."""
        following = self._next(node)
        if target == node:  # it leaves a subcircuit
            self._link(before_target, following)
            self._link(node, node)
        elif following == node:  # it joins one
            self._link(before_target, node)
            self._link(node, target)
        elif before_target == target:  # the target joins
            self._link(node, target)
            self._link(target, following)
        elif self.randomness.below(3):
            self._carry(node, target, before_target)
        else:
            self._reverse(node, target)

    def _carry(self, node: int, target: int, before_target: int) -> None:
        """Move a path that starts at the target, mostly a short one."""
        last = target
        longest = 3 if self.randomness.below(4) else self.count
        for _ in range(self.randomness.below(longest)):
            if self._next(last) != node:
                last = self._next(last)
        self._link(before_target, self._next(last))
        self._link(last, self._next(node))
        self._link(node, target)

    def _reverse(self, node: int, target: int) -> None:
        current = self._next(node)
        longest: int = LONGEST_STRETCH if self.randomness.below(8) else self.count
        self._link(node, target)
        self._link(current, self._next(target))
        while current != target:
            self._link(self._next(current), current)
            current = self._next(current)
            if self.changes.size > 2 * longest:
                self.changes.size = 0
                return
