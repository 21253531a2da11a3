"""Clique cuts: of some two-valued columns that exclude each other in pairs, at most one is up."""

from fzn_engine.arrays import Exact, longs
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
        for row in range(1, self.program.first_cut if self.sides else 0):
            self.store.spend(2 + rows.length(row))
            if rows.most.at[row] != ENDLESS:
                self._add_conflicts(row, 1, rows.most.at[row])
            if rows.least.at[row] != -ENDLESS:
                self._add_conflicts(row, -1, -rows.least.at[row])
        for node in range(len(self.sides) - 1, -1, -1):
            if self.may_go_on():
                self._grow(node)

    def _list_nodes(self) -> None:
        """The heaviest gets the highest bit."""
        ranked = []
        for side in range(2 * self.program.width):
            self.node[side] = 0
            if self.fraction(side >> 1) and self.columns.root_width(side >> 1) == 1:
                ranked.append((self.side_value(side), side))
        self.store.spend(self.program.width + 30 * len(ranked))
        self.sides = [pair[1] for pair in sorted(ranked)[max(0, len(ranked) - MOST_NODES) :]]
        self.neighbours = [0] * len(self.sides)
        for node in range(len(self.sides)):
            side = self.sides[node]
            self.node[side] = node + 1

    def _add_conflicts(self, row: int, sign: int, most: int) -> None:
        """Two terms conflict if each takes more than half of the room."""
        rows = self.rows
        count: int = 0
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            count += 1 if self.node[self._side(i, sign)] else 0
        if count < 2:
            return
        room: Exact = most
        self.store.spend(10 * rows.length(row))
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            weight: Exact = abs(rows.weight.at[i])
            room -= weight * self.columns.least(self._side(i, sign))
        members = []
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            if self.node[self._side(i, sign)] and 2 * abs(rows.weight.at[i]) > room:
                members.append(self.node[self._side(i, sign)] - 1)
        mask: Exact = sum([1 << member for member in members])
        for member in members:
            self.neighbours[member] |= mask ^ (1 << member)

    def _side(self, term: int, sign: int) -> int:
        return 2 * self.rows.column.at[term] + (1 if sign * self.rows.weight.at[term] < 0 else 0)

    def _grow(self, first: int) -> None:
        clique = [self.sides[first]]
        total = self.side_value(self.sides[first])
        candidates: Exact = self.neighbours[first]
        while candidates:
            node: int = candidates.bit_length() - 1
            clique.append(self.sides[node])
            total += self.side_value(self.sides[node])
            candidates &= self.neighbours[node]
            self.store.spend(20)
        if total > 1.01:
            self.offer_on_sides(dict.fromkeys(clique, 1), 1)
