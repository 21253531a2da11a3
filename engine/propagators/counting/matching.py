"""All-different to domain consistency, by matching. Linear in the domains.

Each variable is matched to a value, and points to the variables whose values it could take. The
variables that one can reach form a Hall set, unless they reach a free value: their values are of
no use to anyone else. The reason for a removal is that the set's domains lie within those values.
"""

from fzn_engine.arrays import View, flags, longs
from fzn_engine.core.constants import NONE, SLOW, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.counting.bipartite import BipartiteMatching
from fzn_engine.propagators.graphs.components import Components


class Matching(Propagator):
    def __init__(self, engine: Engine, xs: list[View]) -> None:
        Propagator.__init__(self, engine.because)
        self.priority = SLOW
        self.size = len(xs)
        self.matching = BipartiteMatching(engine, xs)
        self.cost = self.explanation_cost = len(self.matching.options)
        self.graph = Components(len(xs))
        self.escapes = flags(len(xs))  # by component: it reaches a free value
        self.sees_free_value = flags(len(xs))
        self.reason_of = longs(len(xs))  # by component

    def propagate(self) -> bool:
        if not self.matching.match_all():
            self.matching.explain_reached()
            return self.conflict()
        self._find_components()
        return self._prune()

    def _add_edges(self, i: int) -> None:
        matching = self.matching
        for option in range(matching.first_option[i], matching.first_option[i + 1]):
            value = matching.options[option]
            if value != matching.value_of[i] and matching.has(i, value):
                if matching.holder_of[value] == NONE:
                    self.sees_free_value[i] = True
                else:
                    self.graph.edges.push(matching.holder_of[value])

    def _find_components(self) -> None:
        graph = self.graph
        for i in range(self.size):
            graph.start_node(i)
            self.sees_free_value[i] = self.escapes[i] = False
            self.reason_of[i] = NONE
            if not self.store.is_fixed(self.matching.xs[i]):
                self._add_edges(i)
        graph.find()
        for k in range(self.size):
            i = graph.by_component.at[k]
            escapes = self.sees_free_value[i]
            for edge in range(graph.first_edge[i], graph.first_edge[i + 1]):
                escapes |= self.escapes[graph.component[graph.edges.at[edge]]]
            self.escapes[graph.component[i]] |= escapes

    def _prune(self) -> bool:
        graph = self.graph
        matching = self.matching
        for i in range(self.size):
            for edge in range(graph.first_edge[i], graph.first_edge[i + 1]):
                holder = graph.edges.at[edge]
                component = graph.component[holder]
                if component == graph.component[i] or self.escapes[component]:
                    continue
                if self.reason_of[component] == NONE:
                    self.reason_of[component] = self._record_hall_set(holder)
                value = matching.values[matching.value_of[holder]]
                if not self.store.remove(matching.xs[i], value, self.id, self.reason_of[component]):
                    return False
        return True

    def _record_hall_set(self, root: int) -> int:
        graph = self.graph
        matching = self.matching
        if self.because.wanted:
            matching.begin_search()
            matching.reach(matching.value_of[root], NONE)
            k: int = 0
            while k < matching.reached.size:
                i = matching.reached.at[k]
                k += 1
                for edge in range(graph.first_edge[i], graph.first_edge[i + 1]):
                    if not matching.is_reached(matching.value_of[graph.edges.at[edge]]):
                        matching.reach(matching.value_of[graph.edges.at[edge]], i)
            matching.explain_reached()
        return self.because.record()


def post_matching(engine: Engine, xs: list[View]) -> None:
    for x in xs:
        engine.store.encode(x)
    matching = Matching(engine, xs)
    engine.post(matching, TRUE)
    for x in xs:
        engine.watch_domain(x, matching)
