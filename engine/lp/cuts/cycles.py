"""Cycle cuts: an acyclic graph leaves out an arc of each cycle."""

from heapq import heappop, heappush

from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program

SHORT = 0.99  # a cycle is violated if less than this of its arcs is left out
STEP = 1e-3  # added for each arc, so that of two paths the one with fewer is taken


class Cycles(Separator):
    """It looks for short ways back to each node, where an arc is as long as it is absent."""

    def __init__(self, program: Program, leaving: list[list[tuple[int, int]]]) -> None:
        Separator.__init__(self, program)
        self.leaving = leaving  # for each node, the head and the mark (see writer.py) of its arcs
        self.next_start = 0  # a round goes on where the last one ran out of room

    def separate(self) -> None:
        for _ in self.leaving:
            if not self.may_go_on():
                return
            self._cut_through(self.next_start)
            self.next_start = (self.next_start + 1) % len(self.leaving)

    def _cut_through(self, start: int) -> None:
        reached: set[int] = set()
        pending: list[tuple[float, int, list[int]]] = [(0.0, start, [])]
        while pending:
            length, node, path = heappop(pending)
            if node in reached:
                continue
            reached.add(node)
            self.store.spend(60 * len(self.leaving[node]))
            for head, mark in self.leaving[node]:
                longer = length + 1 + STEP - self.mark_value(mark)
                if longer < SHORT and head == start:
                    self.offer_on_marks([(1, arc) for arc in [*path, mark]], len(path))
                elif longer < SHORT and head not in reached:
                    heappush(pending, (longer, head, [*path, mark]))
