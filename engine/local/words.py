"""Moves that keep the word of a `regular` accepted."""

from fzn_engine.arrays import longs
from fzn_engine.local.automata import Automata
from fzn_engine.local.odds import Odds
from fzn_engine.local.state import State
from fzn_engine.model.constants import NONE
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

LONGEST_STRETCH = 12
TRIES = 6  # at one exchange, since most leave a word that is refused


class Words:
    """Each method lists its changes, which are made only if it comes to an end."""

    def __init__(self, state: State, randomness: Random) -> None:
        self.state = state
        self.model = state.model
        self.randomness = randomness
        self.automata = Automata(state.domains)
        self.constraints = Stack()
        self.word_of = longs(state.model.variable_count, NONE)  # the one that it is in
        self.place_of = longs(state.model.variable_count)
        self.exchanging = Odds(randomness)  # against rerouting
        self.changes = Stack()  # pairs of a variable and its value
        regular: int = KINDS["regular"]
        for constraint in range(self.model.constraint_count):
            if self.model.kind.at[constraint] == regular and state.wiring.is_used[constraint]:
                self._add(constraint)

    def _add(self, constraint: int) -> None:
        xs = self.automata.word(constraint, 0)
        for place in range(self.automata.length(xs)):
            if self.state.definer[self.automata.item(xs, place)] != NONE:
                return
        self.constraints.push(constraint)
        for place in range(self.automata.length(xs)):
            self.word_of[self.automata.item(xs, place)] = constraint
            self.place_of[self.automata.item(xs, place)] = place

    def move(self, x: Variable, value: int) -> bool:
        """False if nothing was assigned."""
        if self.constraints.size > 1 and self.exchanging.draw():
            for _ in range(TRIES):
                if self._exchange(x):
                    return self._apply()
        return self._reroute(x, value) and self._apply()

    def _apply(self) -> bool:
        changes = self.changes
        for i in range(0, changes.size, 2):
            self.state.assign(changes.at[i], changes.at[i + 1])
        return changes.size > 0

    def _change(self, x: Variable, value: int) -> None:
        if value != self.state.cells[x]:
            self.changes.push(x)
            self.changes.push(value)

    def _value(self, xs: int, place: int) -> int:
        return self.state.cells[self.automata.item(xs, place)]

    def _state_before(self, place: int) -> int:
        automata = self.automata
        state = automata.start
        self.state.work += 1 + (place >> 3)
        for i in range(place):
            state = automata.read(state, self._value(automata.xs, i))
        return state

    def _reroute(self, x: Variable, value: int) -> bool:
        """Give a few places one value, and then keep what can be kept until the old path is met."""
        automata = self.automata
        automata.select(self.word_of[x])
        automata.look_ahead()
        self.changes.size = 0
        first: int = max(0, self.place_of[x] - self._some() // 2)
        last: int = self.place_of[x] + self._some() // 2
        old = new = self._state_before(first)
        for place in range(first, automata.length(automata.xs)):
            if place > last and new == old:
                break
            y = automata.item(automata.xs, place)
            self.state.work += 1
            symbol = self._symbol_for(place, new, value if place <= last else self.state.cells[y])
            if symbol == NONE:
                return False
            old = automata.read(old, self.state.cells[y])
            new = automata.next_state(new, symbol)
            self._change(y, automata.value_of(symbol))
        return True

    def _some(self) -> int:
        """A small length, and mostly a very small one."""
        return self.randomness.early(LONGEST_STRETCH)

    def _symbol_for(self, place: int, state: int, wanted: int) -> int:
        """One after which the word can still be finished: that of the wanted value, or any."""
        automata = self.automata
        symbol = automata.symbol_of(wanted)
        if symbol != NONE and state and automata.leads_on(place, state, symbol):
            return symbol
        first = self.randomness.below(automata.symbol_count)
        for k in range(first, first + automata.symbol_count if state else 0):
            symbol = k if k < automata.symbol_count else k - automata.symbol_count
            if automata.leads_on(place, state, symbol):
                return symbol
        return NONE

    def _exchange(self, x: Variable) -> bool:
        """Two words trade a stretch, which keeps the counts of every column."""
        automata = self.automata
        own = self.word_of[x]
        other = self.constraints.at[self.randomness.below(self.constraints.size)]
        xs = automata.word(own, 0)
        ys = automata.word(other, 0)
        if own == other or automata.length(xs) != automata.length(ys):
            return False
        first: int = max(0, self.place_of[x] - self._some())
        end: int = min(automata.length(xs), self.place_of[x] + 1 + self._some())
        if not self.randomness.below(4):
            if self.randomness.below(2):
                first = 0
            else:
                end = automata.length(xs)
        if not (self._takes(own, ys, first, end) and self._takes(other, xs, first, end)):
            return False
        self.changes.size = 0
        for place in range(first, end):
            self._change(automata.item(xs, place), self._value(ys, place))
            self._change(automata.item(ys, place), self._value(xs, place))
        return self.changes.size > 0

    def _takes(self, constraint: int, source: int, first: int, end: int) -> bool:
        """Whether its word is accepted with a stretch of another."""
        automata = self.automata
        automata.select(constraint)
        old = new = self._state_before(first)
        for place in range(first, automata.length(automata.xs)):
            y = automata.item(automata.xs, place)
            value = self._value(source, place) if place < end else self.state.cells[y]
            old = automata.read(old, self.state.cells[y])
            new = automata.read(new, value)
            if not new or (place < end and not self.state.domains.has(y, value)):
                return False
            if place >= end - 1 and new == old:
                return True
        return automata.accepts(new)
