"""Read the automaton of a `regular`."""

from fzn_engine.arrays import flags, grown, longs
from fzn_engine.local.arguments import Arguments
from fzn_engine.local.domains import Domains
from fzn_engine.model.constants import NONE
from fzn_engine.model.ranges import contains
from fzn_engine.stack import Stack


class Automata(Arguments):
    """`select` a constraint, and the rest speaks of that. Symbols go by number. State 0 rejects."""

    def __init__(self, domains: Domains) -> None:
        Arguments.__init__(self, domains.model)
        # For each constraint, the count of its symbols, their values, and which states accept.
        self.tables = Stack()
        self.table_of = longs(domains.model.constraint_count, NONE)
        self.domains = domains
        # For each constraint, by place and state: whether the rest of the word can be accepted.
        self.is_alive = flags(0)
        self.alive_used = 0
        self.alive_from = longs(domains.model.constraint_count, NONE)
        self.constraint: int = NONE
        self.xs = 0
        self.state_count = 0
        self.symbol_count = 0
        self.start = 0
        self.transitions = 0
        self.values = 0

    def select(self, constraint: int) -> None:
        if constraint == self.constraint:
            return
        if self.table_of[constraint] == NONE:
            self.table_of[constraint] = self._make_table(constraint)
        self.constraint = constraint
        self.xs = self.word(constraint, 0)
        self.state_count = self.word(constraint, 1)
        self.transitions = self.word(constraint, 3)
        self.start = self.word(constraint, 4)
        self.symbol_count = self.tables.at[self.table_of[constraint]]
        self.values = self.table_of[constraint] + 1

    def _make_table(self, constraint: int) -> int:
        ranges = self.model.ranges(self.word(constraint, 2))
        values = [value for low, high in ranges for value in range(low, high + 1)]
        final = self.model.ranges(self.word(constraint, 5))
        accepting = [int(contains(final, q)) for q in range(1, self.word(constraint, 1) + 1)]
        return self.tables.extend([len(values), *values, 0, *accepting])

    def accepts(self, state: int) -> bool:
        return self.tables.at[self.values + self.symbol_count + state] != 0

    def value_of(self, symbol: int) -> int:
        return self.tables.at[self.values + symbol]

    def symbol_of(self, value: int) -> int:
        """NONE for a value that is no symbol."""
        symbol = value - self.value_of(0)
        if 0 <= symbol < self.symbol_count and self.value_of(symbol) == value:
            return symbol
        for symbol in range(self.symbol_count):
            if self.value_of(symbol) == value:
                return symbol
        return NONE

    def next_state(self, state: int, symbol: int) -> int:
        return self.item(self.transitions, (state - 1) * self.symbol_count + symbol)

    def read(self, state: int, value: int) -> int:
        symbol = self.symbol_of(value)
        return self.next_state(state, symbol) if state and symbol != NONE else 0

    def look_ahead(self) -> None:
        """Call this before the next two."""
        if self.alive_from[self.constraint] != NONE:
            return
        count = self.length(self.xs)
        width = self.state_count + 1
        first = self.alive_from[self.constraint] = self.alive_used
        self.alive_used += (count + 1) * width
        if self.alive_used > len(self.is_alive):
            self.is_alive = grown(self.is_alive, self.alive_used)
        for state in range(1, width):
            self.is_alive[first + count * width + state] = self.accepts(state)
        for place in range(count - 1, -1, -1):
            self._find_alive(self.item(self.xs, place), first + place * width)

    def _find_alive(self, x: int, layer: int) -> None:
        following = layer + self.state_count + 1
        for symbol in range(self.symbol_count):
            for state in range(
                self.state_count if self.domains.has(x, self.value_of(symbol)) else 0
            ):
                target = self.next_state(state + 1, symbol)
                self.is_alive[layer + state + 1] |= self.is_alive[following + target]

    def can_finish(self, place: int, state: int) -> bool:
        layer = self.alive_from[self.constraint] + place * (self.state_count + 1)
        return self.is_alive[layer + state] != 0

    def leads_on(self, place: int, state: int, symbol: int) -> bool:
        if not self.can_finish(place + 1, self.next_state(state, symbol)):
            return False
        return self.domains.has(self.item(self.xs, place), self.value_of(symbol))
