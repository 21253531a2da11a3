"""A system of parity equations, kept in reduced form by Gauss-Jordan elimination.

Each row has a basic column that no other row has. When that is decided, a free column of the row
takes its place. So a row with one free column forces it, and the system forces nothing else. Any
such form is as good as another, and backtracking leaves it alone.
"""

from fzn_engine.arrays import Literal, longs, longs_of
from fzn_engine.core.constants import NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.resting import Resting

MOST_REST = 500


class Gauss(Resting):
    """In a row's words, bit 0 is its right side, and bit `k + 1` has literal k."""

    def __init__(
        self, engine: Engine, literals: list[Literal], bits: int, words: list[int], basic: list[int]
    ) -> None:
        Resting.__init__(self, engine.because, MOST_REST)
        self.literals = longs_of([TRUE, *literals])  # with that first, every row sums to 0
        self.explanation_cost = len(literals) // 2
        self.bits = bits  # in a word
        self.height = len(basic)
        self.width: int = len(literals) // self.bits + 1
        self.words = longs_of(words)
        self.basic = longs_of(basic)
        self.free = longs(self.width)
        self.true = longs(self.width)

    def check(self) -> bool:
        self._read_literals()
        for row in range(self.height):
            column = self.basic[row]
            if not self.free[column // self.bits] >> column % self.bits & 1:
                self._change_basis(row)
        for row in range(self.height):
            if not self._check_row(row):
                return False
        return True

    def _read_literals(self) -> None:
        self.store.spend(2 * len(self.literals) + self.height * self.width)
        for k in range(self.width):
            self.free[k] = self.true[k] = 0
        bit: int = 1
        for column in range(len(self.literals)):
            if self.store.is_true(self.literals[column]):
                self.true[column // self.bits] |= bit << column % self.bits
            elif not self.store.is_false(self.literals[column]):
                self.free[column // self.bits] |= bit << column % self.bits

    def _change_basis(self, row: int) -> None:
        for k in range(self.width):
            word = self.words[row * self.width + k] & self.free[k]
            if word:
                self.basic[row] = k * self.bits + _lowest_place(word)
                self._eliminate(row, k, word & -word)
                return

    def _eliminate(self, row: int, k: int, bit: int) -> None:
        self.store.spend(self.height + self.height * self.width // 8)
        for other in range(self.height):
            if other != row and self.words[other * self.width + k] & bit:
                for i in range(self.width):
                    self.words[other * self.width + i] ^= self.words[row * self.width + i]

    def _check_row(self, row: int) -> bool:
        """If it has one free column, that is the basic one."""
        forced: int = NONE
        ones: int = 0
        for k in range(self.width):
            word = self.words[row * self.width + k]
            free = word & self.free[k]
            if free & (free - 1) or (free and forced != NONE):
                return True
            if free:
                forced = self.basic[row]
            ones ^= word & self.true[k]
        is_odd = _is_odd(ones)
        if forced == NONE and not is_odd:
            return True
        self._because_of_row(row, forced)
        if forced == NONE:
            return self.conflict()
        if is_odd:
            return self.store.make_true(self.literals[forced], self.id, self.because.record())
        return self.store.make_false(self.literals[forced], self.id, self.because.record())

    def _because_of_row(self, row: int, forced: int) -> None:
        for k in range(self.width):
            word = self.words[row * self.width + k]
            while word:
                place = _lowest_place(word)
                word &= word - 1
                self.store.work += 4
                if self.true[k] >> place & 1:
                    self.because.true(self.literals[k * self.bits + place])
                elif k * self.bits + place != forced:
                    self.because.false(self.literals[k * self.bits + place])


def _lowest_place(word: int) -> int:
    place: int = 0
    while not word >> place & 255:
        place += 8
    while not word >> place & 1:
        place += 1
    return place


def _is_odd(word: int) -> bool:
    """Whether the number of its set bits is."""
    shift: int = 32
    while shift:
        word ^= word >> shift
        shift >>= 1
    return word & 1 == 1


def post_gauss(
    engine: Engine, literals: list[Literal], bits: int, words: list[int], basic: list[int]
) -> None:
    """The other constraints must imply the rows."""
    gauss = Gauss(engine, literals, bits, words, basic)
    engine.post(gauss, TRUE)
    for literal in literals:
        engine.watch_literal(literal, gauss)
        engine.watch_literal(engine.store.negation(literal), gauss)
