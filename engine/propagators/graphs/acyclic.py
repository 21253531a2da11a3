"""The chosen arcs have no cycle. An arc that would close one is left out, for the rest of it."""

from fzn_engine.arrays import Literal, Longs, longs
from fzn_engine.core.constants import LINEAR, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.store import Store
from fzn_engine.incidence import Incidence
from fzn_engine.propagators.graphs.arcs import Arcs, from_zero
from fzn_engine.propagators.incremental import Incremental
from fzn_engine.sparse_set import SparseSet


class Closure:
    """The nodes that chosen arcs lead to from one, in one direction, each by a shortest path."""

    def __init__(self, store: Store, arcs: Arcs, is_forward: bool) -> None:
        self.store = store
        self.literal = arcs.literal
        self.arcs: Incidence = arcs.leaving if is_forward else arcs.entering
        self.near: Longs = arcs.tail if is_forward else arcs.head
        self.far: Longs = arcs.head if is_forward else arcs.tail
        self.nodes = SparseSet(arcs.node_count)
        self.via = longs(arcs.node_count)  # the last arc of the path, or NONE at the start

    def fill(self, start: int) -> None:
        self.nodes.clear()
        self.nodes.add(start)
        self.via[start] = NONE
        k: int = 0
        while k < self.nodes.size:
            node = self.nodes.at[k]
            k += 1
            self.store.spend(1 + self.arcs.length(node))
            for i in range(self.arcs.start[node], self.arcs.start[node + 1]):
                arc = self.arcs.item[i]
                if not self.nodes.has(self.far[arc]) and self.store.is_true(self.literal[arc]):
                    self.nodes.add(self.far[arc])
                    self.via[self.far[arc]] = arc


class Acyclic(Incremental):
    def __init__(self, engine: Engine, arcs: Arcs) -> None:
        Incremental.__init__(self, engine.because, arcs.count)
        self.priority = LINEAR
        self.arcs = arcs
        self.after = Closure(engine.store, arcs, True)
        self.before = Closure(engine.store, arcs, False)

    def propagate(self) -> bool:
        self.catch_up()
        while self.pending.size:
            arc = self.pending.pop()
            if self.store.is_true(self.arcs.literal[arc]) and not self._bar_ways_back(arc):
                return False
        return True

    def _bar_ways_back(self, chosen: int) -> bool:
        arcs = self.arcs
        self.after.fill(arcs.head[chosen])
        self.before.fill(arcs.tail[chosen])
        for k in range(self.after.nodes.size):
            node = self.after.nodes.at[k]
            for i in range(arcs.leaving.start[node], arcs.leaving.start[node + 1]):
                arc = arcs.leaving.item[i]
                is_back = self.before.nodes.has(arcs.head[arc])
                if not is_back or self.store.is_false(arcs.literal[arc]):
                    continue
                self._because_of_path(self.after, node)
                self._because_of_path(self.before, arcs.head[arc])
                self.because.true(arcs.literal[chosen])
                if not self.store.make_false(arcs.literal[arc], self.id, self.because.record()):
                    return False
        return True

    def _because_of_path(self, closure: Closure, node: int) -> None:
        while closure.via[node] != NONE:
            self.store.work += 2
            self.because.true(self.arcs.literal[closure.via[node]])
            node = closure.near[closure.via[node]]


def post_acyclic(
    engine: Engine, node_count: int, tails: list[int], heads: list[int], arcs: list[Literal]
) -> None:
    tails, heads = from_zero(tails, node_count), from_zero(heads, node_count)
    numbers = {node: number for number, node in enumerate(sorted({*tails, *heads}))}
    graph = Arcs(len(numbers), [numbers[v] for v in tails], [numbers[v] for v in heads], arcs)
    acyclic = Acyclic(engine, graph)
    engine.post(acyclic, TRUE)
    for arc in range(len(arcs)):
        engine.watch_literal(arcs[arc], acyclic, arc)
        if tails[arc] == heads[arc]:
            engine.add_clause([engine.store.negation(arcs[arc])])
