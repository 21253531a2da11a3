"""`regular` without unrolling: each place in the word keeps only a bit for each state.

It is domain consistent, as the clauses are, in a small part of their memory. Its explanations are
far weaker, since the states have no Booleans to stand for what came before.
"""

from fzn_engine.arrays import View, flags, longs, longs_of
from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.incremental import Incremental

BITS = 60  # of a cell
# The cells of a layer. Its states have been narrowed by the letters from FIRST to before END.
FIRST = 0
END = 1
STATES = 2


class LongWord(Incremental):
    """Letter `i` leads from layer `i` to the next. A layer's bits are its states that are alive."""

    def __init__(
        self, engine: Engine, xs: list[View], alphabet: list[int], transitions: list[int]
    ) -> None:
        Incremental.__init__(self, engine.because, len(xs))
        self.xs = longs_of(xs)
        self.alphabet = longs_of(alphabet)
        self.transitions = longs_of(transitions)
        self.explanation_cost = len(xs)
        self.state_count: int = len(transitions) // len(alphabet)
        self.words: int = self.state_count // BITS + 1
        self.cells: int = engine.store.new_cells((len(xs) + 1) * (STATES + self.words), -1)
        # What the transitions of one letter have been found to use.
        self.sources = longs(self.words)
        self.targets = longs(self.words)
        self.is_allowed = flags(len(alphabet))
        self.is_supported = flags(len(alphabet))

    def _layer(self, i: int) -> int:
        return self.cells + i * (STATES + self.words)

    def set_ends(self, start: int, is_final: list[bool]) -> None:
        cells = self.store.cells
        for i in range(len(self.xs) + 1):
            cells.at[self._layer(i) + FIRST] = cells.at[self._layer(i) + END] = i
        for word in range(self.words):
            cells.at[self._layer(0) + STATES + word] = 0
            cells.at[self._layer(len(self.xs)) + STATES + word] = 0
        cells.at[self._layer(0) + STATES + start // BITS] = self._bit(start)
        for state in range(1, self.state_count + 1):
            if is_final[state]:
                cells.at[self._layer(len(self.xs)) + STATES + state // BITS] |= self._bit(state)

    def _bit(self, state: int) -> int:
        one: int = 1
        return one << state % BITS

    def _is_alive(self, layer: int, state: int) -> bool:
        return (
            state > 0
            and self.store.cells.at[layer + STATES + state // BITS] & self._bit(state) != 0
        )

    def propagate(self) -> bool:
        self.catch_up()
        while self.pending.size:
            if not self._revise(self.pending.pop()):
                return False
        return True

    def _revise(self, i: int) -> bool:
        cells = self.store.cells
        before = self._layer(i)
        after = self._layer(i + 1)
        self._follow_transitions(self.xs[i], before, after)
        first = min(cells.at[before + FIRST], cells.at[after + FIRST])
        end = max(cells.at[before + END], cells.at[after + END])
        if self._narrow(before, True, first, end) and i:
            self.pending.add(i - 1)
        if self._narrow(after, False, first, end) and i + 1 < len(self.xs):
            self.pending.add(i + 1)
        tag: int = NONE
        for k in range(len(self.alphabet)):
            if self.is_allowed[k] and not self.is_supported[k]:
                tag = self.because.note(first, end) if tag == NONE else tag
                if not self.store.remove(self.xs[i], self.alphabet[k], self.id, tag):
                    return False
        return True

    def _follow_transitions(self, x: View, before: int, after: int) -> None:
        width = len(self.alphabet)
        self.store.spend(10 + self.state_count + width)
        for word in range(self.words):
            self.sources[word] = self.targets[word] = 0
        for k in range(width):
            self.is_allowed[k] = self.store.contains(x, self.alphabet[k])
            self.is_supported[k] = False
        for state in range(1, self.state_count + 1):
            if not self._is_alive(before, state):
                continue
            self.store.work += width >> 1
            for k in range(width):
                target = self.transitions[(state - 1) * width + k]
                if self.is_allowed[k] and self._is_alive(after, target):
                    self.is_supported[k] = True
                    self.sources[state // BITS] |= self._bit(state)
                    self.targets[target // BITS] |= self._bit(target)

    def _narrow(self, layer: int, is_source: bool, first: int, end: int) -> bool:
        """To the states that were used. Return whether that is news."""
        store = self.store
        has_changed = False
        for word in range(self.words):
            used = self.sources[word] if is_source else self.targets[word]
            if used != store.cells.at[layer + STATES + word]:
                store.set_cell(layer + STATES + word, used)
                has_changed = True
        if has_changed:
            store.set_cell(layer + FIRST, first)
            store.set_cell(layer + END, end)
        return has_changed

    def explain(self, tag: int, view: View, value: int) -> None:
        first = self.store.recorded.at[tag]
        end = self.store.recorded.at[tag + 1]
        self.store.spend(4 * (end - first))
        for i in range(first, end):
            self.because.domain(self.xs[i])


def post_long_word(
    engine: Engine,
    xs: list[View],
    alphabet: list[int],
    transitions: list[int],
    start: int,
    is_final: list[bool],
) -> None:
    """The word is not empty, and its letters have no values but those of the alphabet."""
    word = LongWord(engine, xs, alphabet, transitions)
    word.set_ends(start, is_final)
    engine.post(word, TRUE)
    for i, x in enumerate(xs):
        engine.spend(20)
        engine.watch_domain(x, word, i)
