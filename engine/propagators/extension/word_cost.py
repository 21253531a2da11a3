"""The cost of the word that an automaton reads, by shortest paths through its unrolled states.

A symbol goes if the cheapest word with it costs too much. A reason is built from the last place
back: a lost symbol is named only if letting it in again would make some word cheap enough.
"""

from fzn_engine.arrays import View, longs, longs_of
from fzn_engine.core.constants import COSTLY, FOREVER, LIMIT, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.propagators.extension.diagram import check_automaton
from fzn_engine.propagators.logic.membership import Ranges


class WordCost(Propagator):
    """The word is accepted, and costs at most `total`. Its symbols and states count from 1."""

    def __init__(
        self,
        engine: Engine,
        xs: list[View],
        moves: list[int],
        costs: list[int],
        ends: list[int],
        start: int,
        total: View,
    ) -> None:
        Propagator.__init__(self, engine.because)
        self.priority = COSTLY
        self.cost = self.explanation_cost = len(xs) * len(moves)
        self.xs = longs_of(xs)
        self.total = total
        self.states = len(ends)
        self.symbols: int = len(moves) // len(ends)
        self.moves = longs_of(moves)
        self.costs = longs_of(costs)
        # By place and state: the least cost of getting there, and of going on from there.
        self.before = longs((len(xs) + 1) * len(ends), FOREVER)
        self.after = longs_of([FOREVER] * (len(xs) * len(ends)) + ends)
        self.before[start - 1] = 0

    def propagate(self) -> bool:
        store = self.store
        self._go_forward(NONE, 0)
        least: int = FOREVER
        for place in range(len(self.xs) - 1, -1, -1):
            self._clear_after(place)
            for symbol in range(1, self.symbols + 1):
                if not store.contains(self.xs[place], symbol):
                    continue
                cost = self._least_with(place, symbol)
                if cost <= store.max(self.total):
                    self._let_in(place, symbol)
                    least = min(least, cost)
                elif not store.remove(self.xs[place], symbol, self.id, place):
                    return False
        return store.tighten(self.total, least, self.id, NONE)

    def _had(self, place: int, symbol: int) -> bool:
        x = self.xs[place]
        is_within = self.because.min(x) <= symbol <= self.because.max(x)
        return is_within and not self.because.was_removed(x, symbol)

    def _go_forward(self, forced_place: int, forced: int) -> None:
        for place in range(len(self.xs)):
            row = place * self.states
            for cell in range(row + self.states, row + 2 * self.states):
                self.before[cell] = FOREVER
            for symbol in range(1, self.symbols + 1):
                if symbol == forced if place == forced_place else self._had(place, symbol):
                    self._step(row, symbol)

    def _step(self, row: int, symbol: int) -> None:
        for state in range(self.states):
            move = state * self.symbols + symbol - 1
            if self.moves[move] and self.before[row + state] != FOREVER:
                target = row + self.states + self.moves[move] - 1
                cost = self.before[row + state] + self.costs[move]
                self.before[target] = min(self.before[target], cost)

    def _onward(self, place: int, state: int, symbol: int) -> int:
        move = state * self.symbols + symbol - 1
        if not self.moves[move]:
            return FOREVER
        rest = self.after[(place + 1) * self.states + self.moves[move] - 1]
        return rest if rest == FOREVER else rest + self.costs[move]

    def _least_with(self, place: int, symbol: int) -> int:
        least: int = FOREVER
        for state in range(self.states):
            first = self.before[place * self.states + state]
            if first != FOREVER and self._onward(place, state, symbol) != FOREVER:
                least = min(least, first + self._onward(place, state, symbol))
        return least

    def _clear_after(self, place: int) -> None:
        for cell in range(place * self.states, (place + 1) * self.states):
            self.after[cell] = FOREVER

    def _let_in(self, place: int, symbol: int) -> None:
        for state in range(self.states):
            cell = place * self.states + state
            self.after[cell] = min(self.after[cell], self._onward(place, state, symbol))

    def explain(self, tag: int, view: View, value: int) -> None:
        self.store.spend(2 * self.cost)
        forced: int = 0
        if tag != NONE:
            forced = self.store.removed_value(self.xs[tag], view)
            value = self.because.max(self.total) + 1
        self._go_forward(tag, forced)
        for place in range(len(self.xs) - 1, -1, -1):
            self._clear_after(place)
            if place == tag:
                self._let_in(place, forced)
            else:
                self._explain_place(place, value)
        if tag != NONE:
            self.because.at_most(self.total, value - 1)

    def _explain_place(self, place: int, least: int) -> None:
        for symbol in range(1, self.symbols + 1):
            if self._least_with(place, symbol) < least:
                self.because.not_equal(self.xs[place], symbol)
            else:
                self._let_in(place, symbol)


def post_word_cost(
    engine: Engine,
    xs: list[View],
    state_count: int,
    symbol_count: int,
    moves: list[int],
    costs: list[int],
    start: int,
    final: Ranges,
    total: View,
) -> None:
    """`moves` and `costs` have a row for each state, and a column for each symbol. 0 rejects."""
    check_automaton(state_count, symbol_count, moves, start)
    if max([abs(cost) for cost in costs], default=0) * len(xs) > LIMIT:
        raise MalformedConstraint("the costs are too large; expected totals within 2^61 of zero")
    ends = [FOREVER] * state_count
    for state in range(state_count):
        if [low for low, high in final if low <= state + 1 <= high]:
            ends[state] = 0
    if not xs:
        engine.restrict(total, ends[start - 1], 0)
    for x in xs:
        engine.restrict(x, 1, symbol_count)
    for side in range(2 if xs and not engine.inconsistent else 0):
        signed = [-cost if side else cost for cost in costs]
        word = WordCost(engine, xs, moves, signed, ends, start, total ^ side)
        engine.post(word, TRUE)
        engine.watch_lower(total ^ side ^ 1, word)
        for x in xs:
            engine.watch_domain(x, word)
