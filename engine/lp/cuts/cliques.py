"""Clique cuts: of some two-valued columns that exclude each other in pairs, at most one is up."""

from fzn_engine.arrays import Exact, longs
from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program

MOST_NODES = 2000


class CliqueCuts(Separator):
    """The nodes are the sides of fractional columns, and a set of them is a mask of bits."""

    def __init__(self, program: Program) -> None:
        Separator.__init__(self, program)
        self.node = longs(2 * program.width)  # by side: one more than its bit, or 0
        self.sides: list[int] = []
        self.neighbours: list[Exact] = []

    def separate(self) -> None:
        rows = self.rows
        self._list_nodes()
        for half in range(2, 2 * self.pool.first_cut if self.sides else 0):
            if abs(rows.limit(half)) < ENDLESS:
                self._add_conflicts(half)
        for node in range(len(self.sides) - 1, -1, -1):
            if self.may_go_on():
                self._grow(node)

    def _list_nodes(self) -> None:
        """The heaviest gets the highest bit."""
        ranked = []
        for side in range(2 * self.program.width):
            self.node[side] = 0
            if self.fraction(side >> 1) and self.box.is_binary(side >> 1):
                ranked.append((self.rise(side), side))
        self.store.spend(self.program.width + 30 * len(ranked))
        self.sides = [pair[1] for pair in sorted(ranked)[max(0, len(ranked) - MOST_NODES) :]]
        self.neighbours = [0] * len(self.sides)
        for node in range(len(self.sides)):
            side = self.sides[node]
            self.node[side] = node + 1

    def _add_conflicts(self, half: int) -> None:
        """Two terms conflict if each takes more than half of the room."""
        rows = self.rows
        start, end = rows.start.at[half >> 1], rows.start.at[(half >> 1) + 1]
        count: int = 0
        self.store.spend(2 + end - start)
        for i in range(start, end):
            count += 1 if self.node[rows.side_in(half, i)] else 0
        if count < 2:
            return
        self.total.clear()
        self.total.add_half(half, -1.0 if half & 1 else 1.0)
        room = self.total.slack(NONE)
        members = []
        for i in range(start, end):
            if self.node[rows.side_in(half, i)] and 1.999999 * abs(rows.weight.at[i]) > room:
                members.append(self.node[rows.side_in(half, i)] - 1)
        mask: Exact = sum([1 << member for member in members])
        for member in members:
            self.neighbours[member] |= mask ^ (1 << member)

    def _grow(self, first: int) -> None:
        clique = [self.sides[first]]
        total = self.rise(self.sides[first])
        candidates: Exact = self.neighbours[first]
        while candidates:
            node: int = candidates.bit_length() - 1
            clique.append(self.sides[node])
            total += self.rise(self.sides[node])
            candidates &= self.neighbours[node]
            self.store.spend(20)
        if total > 1.01:
            self.offer_on_sides(dict.fromkeys(clique, 1), 1)
