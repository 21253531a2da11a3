"""Subtour cuts: a circuit must leave each set of nodes that holds some of it, but not all."""

from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program


class Subtours(Separator):
    """The sets to try are the components that form as arcs join by falling value."""

    def __init__(
        self, program: Program, graph: list[dict[int, int]], successors: list[int]
    ) -> None:
        Separator.__init__(self, program)
        self.successors: list[int] = successors  # the engine's variables
        # For each node, the mark (see writer.py) of the arc to each successor, itself included.
        self.graph: list[dict[int, int]] = graph

    def separate(self) -> None:
        graph = self.graph
        # Between two components, by their leaders: the value of the arcs in both directions.
        between: list[dict[int, float]] = [{} for _ in graph]
        for tail in range(len(graph)):
            self.store.spend(5 * len(graph[tail]))
            for head, mark in graph[tail].items():
                if head != tail and self.mark_value(mark) > 1e-6:
                    value = between[tail].get(head, 0.0) + self.mark_value(mark)
                    between[tail][head] = between[head][tail] = value
        members = {node: [node] for node in range(len(graph))}
        loops = [self.mark_value(graph[node].get(node, 0)) for node in range(len(graph))]
        while len(members) > 2 and self.may_go_on():
            pairs = [(value, a, b) for a in members for b, value in between[a].items() if a < b]
            self.store.spend(20 * len(pairs))
            if not pairs:
                return
            _, kept, gone = max(pairs)
            _contract(between, kept, gone)
            members[kept] += members.pop(gone)
            crossing: float = sum(between[kept].values())
            if crossing < 1.98:
                self._cut(graph, set(members[kept]), loops, crossing / 2)

    def _cut(
        self, graph: list[dict[int, int]], inside: set[int], loops: list[float], leaving: float
    ) -> None:
        """Some arc leaves, unless a node that we name inside, or one outside, is left out."""
        outside = set(range(len(graph))) - inside
        named = [min([(loops[node], node) for node in part])[1] for part in (inside, outside)]
        if leaving > 0.99 - loops[named[0]] - loops[named[1]]:
            return
        # Each node has one successor, so it is the same to limit the arcs within the smaller part.
        part = sorted(inside if len(inside) <= len(outside) else outside)
        marks = [(1, graph[tail].get(head, 0)) for tail in part for head in part]
        marks += [(-1, graph[node].get(node, 0)) for node in named]
        self.offer_on_marks(marks, len(part) - 1)


def _contract(between: list[dict[int, float]], kept: int, gone: int) -> None:
    for other, value in between[gone].items():
        del between[other][gone]
        if other != kept:
            between[kept][other] = between[other][kept] = between[kept].get(other, 0.0) + value
