"""Every chosen node is reached by chosen arcs: the core of the connected graphs, trees and paths.

A node that cannot be reached is left out, and a node or an arc that every path to a chosen node
takes is chosen. Each reason is a cut: the arcs that are gone from around the nodes that could still
lead to the one in question.
"""

from fzn_engine.arrays import Literal, View, longs, longs_of
from fzn_engine.core.constants import COSTLY, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.graphs.arcs import Arcs, from_zero
from fzn_engine.propagators.graphs.dominators import Dominators
from fzn_engine.sparse_set import SparseSet

# A tag finds two words. The first is what a path must avoid: NONE, a node, or an arc plus the count
# of nodes. The second has the source in its upper field, and the node to be reached in its lower.
FIELD = 31
FIELD_MASK = (1 << FIELD) - 1


class Reaching(Propagator):
    """Without a source, each arc has its reverse too, and any chosen node serves."""

    def __init__(self, engine: Engine, arcs: Arcs, nodes: list[Literal], source: int) -> None:
        Propagator.__init__(self, engine.because)
        self.priority = COSTLY
        self.cost = self.explanation_cost = arcs.count + arcs.node_count
        self.arcs = arcs
        self.nodes = longs_of(nodes)
        self.source = source
        self.tree = Dominators(arcs)
        self.witness = longs(arcs.node_count)  # a chosen node that each dominates, or NONE
        self.inside = SparseSet(arcs.node_count)

    def propagate(self) -> bool:
        source = self.source if self.source != NONE else self._first_chosen()
        if source == NONE:
            return True
        for arc in range(self.arcs.count):
            self.tree.is_open[arc] = not self.store.is_false(self.arcs.literal[arc])
        self.store.spend(self.tree.find(source) * self.cost)
        return self._leave_out_unreached(source) and self._choose_dominators(source)

    def _first_chosen(self) -> int:
        for node in range(len(self.nodes)):
            if self.store.is_true(self.nodes[node]):
                return node
        return NONE

    def _leave_out_unreached(self, source: int) -> bool:
        for node in range(len(self.nodes)):
            if self.tree.is_reached(node) or self.store.is_false(self.nodes[node]):
                continue
            if not self.store.make_false(self.nodes[node], self.id, self._tag(NONE, source, node)):
                return False
        return True

    def _choose_dominators(self, source: int) -> bool:
        tree = self.tree
        for node in range(len(self.nodes)):
            self.witness[node] = node if self.store.is_true(self.nodes[node]) else NONE
        for k in range(tree.order.size - 1):
            node = tree.order.at[k]
            target = self.witness[node]
            if target == NONE:
                continue
            if self.witness[tree.parent[node]] == NONE:
                self.witness[tree.parent[node]] = target
            if not self._choose(self.nodes[node], node, source, target):
                return False
            arc = self._only_way_in(node)
            avoided = len(self.nodes) + arc
            if arc != NONE and not self._choose(self.arcs.literal[arc], avoided, source, node):
                return False
        return True

    def _only_way_in(self, node: int) -> int:
        arcs = self.arcs
        found: int = NONE
        for i in range(arcs.entering.start[node], arcs.entering.start[node + 1]):
            arc = arcs.entering.item[i]
            is_usable = self.tree.is_open[arc] and self.tree.is_reached(arcs.tail[arc])
            if is_usable and not self.tree.dominates(node, arcs.tail[arc]):
                if found != NONE:
                    return NONE
                found = arc
        return found

    def _choose(self, literal: Literal, avoided: int, source: int, target: int) -> bool:
        if self.store.is_true(literal):
            return True
        return self.store.make_true(literal, self.id, self._tag(avoided, source, target))

    def _tag(self, avoided: int, source: int, target: int) -> int:
        return self.because.note(avoided, source << FIELD | target)

    def explain(self, tag: int, view: View, value: int) -> None:
        arcs = self.arcs
        avoided = self.store.recorded.at[tag]
        ends = self.store.recorded.at[tag + 1]
        self.because.true(self.nodes[ends >> FIELD])
        if avoided != NONE:
            self.because.true(self.nodes[ends & FIELD_MASK])
        self._gather(ends & FIELD_MASK, avoided)
        for k in range(self.inside.size):
            node = self.inside.at[k]
            self.store.spend(2 * arcs.entering.length(node))
            for i in range(arcs.entering.start[node], arcs.entering.start[node + 1]):
                if self._comes_from_outside(arcs.entering.item[i], avoided):
                    self.because.false(arcs.literal[arcs.entering.item[i]])

    def _comes_from_outside(self, arc: int, avoided: int) -> bool:
        tail = self.arcs.tail[arc]
        is_avoided = avoided == tail or avoided == len(self.nodes) + arc
        return not self.inside.has(tail) and not is_avoided

    def _gather(self, target: int, avoided: int) -> None:
        """The nodes that could still lead to the target."""
        arcs = self.arcs
        self.inside.clear()
        self.inside.add(target)
        k: int = 0
        while k < self.inside.size:
            node = self.inside.at[k]
            k += 1
            for i in range(arcs.entering.start[node], arcs.entering.start[node + 1]):
                arc = arcs.entering.item[i]
                is_new = self._comes_from_outside(arc, avoided)
                if is_new and not self.because.denied(arcs.literal[arc]):
                    self.inside.add(arcs.tail[arc])


def _post(engine: Engine, arcs: Arcs, nodes: list[Literal], source: int) -> None:
    reach = Reaching(engine, arcs, nodes, source)
    engine.post(reach, TRUE)
    losses = [engine.store.negation(arcs.literal[arc]) for arc in range(arcs.count)]
    for literal in dict.fromkeys(nodes + losses):
        engine.watch_literal(literal, reach)


def _post_ends(engine: Engine, ends: list[int], arcs: list[Literal], nodes: list[Literal]) -> None:
    for node, arc in zip(ends, arcs):
        engine.add_implication(arc, nodes[node])


def post_reach(
    engine: Engine,
    tails: list[int],
    heads: list[int],
    arcs: list[Literal],
    roots: list[Literal],
    nodes: list[Literal],
) -> None:
    """The paths may start at any of the roots. One more node is the source of an arc to each."""
    source = len(nodes)
    tails = from_zero(tails, source) + [source] * source
    heads = from_zero(heads, source) + list(range(source))
    _post_ends(engine, tails + heads, 2 * (arcs + roots), [*nodes, TRUE])
    _post(engine, Arcs(source + 1, tails, heads, arcs + roots), [*nodes, TRUE], source)


def post_connected(
    engine: Engine, lefts: list[int], rights: list[int], edges: list[Literal], nodes: list[Literal]
) -> None:
    lefts, rights = from_zero(lefts, len(nodes)), from_zero(rights, len(nodes))
    _post_ends(engine, lefts + rights, edges + edges, nodes)
    _post(engine, Arcs(len(nodes), lefts + rights, rights + lefts, edges + edges), nodes, NONE)
