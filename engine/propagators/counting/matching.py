"""All-different to domain consistency, by matching. Linear in the domains.

Each variable is matched to a value, and points to the variables whose values it could take. The
variables that one can reach form a Hall set, unless they reach a free value: their values are of
no use to anyone else. The reason for a removal is that the set's domains lie within those values.
"""

from itertools import accumulate

from fzn_engine.arrays import View, flags, longs, longs_of
from fzn_engine.core.constants import NONE, SLOW, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.graphs.components import Components
from fzn_engine.stack import Stack


class Matching(Propagator):
    def __init__(self, engine: Engine, xs: list[View]) -> None:
        Propagator.__init__(self, engine.because)
        self.priority = SLOW
        self.size = len(xs)
        self.xs = longs_of(xs)
        domains = [engine.store.domain(x) for x in xs]
        values = sorted(set().union(*domains))
        numbers = {value: number for number, value in enumerate(values)}
        self.values = longs_of(values)
        # Variable i's values, by number, are `options[first_option[i]:first_option[i + 1]]`.
        self.options = longs_of([numbers[value] for domain in domains for value in domain])
        self.first_option = longs_of([0, *accumulate(map(len, domains))])
        self.cost = self.explanation_cost = len(self.options)

        self.value_of = longs(len(xs), NONE)  # it survives backtracking, which only adds values
        self.holder_of = longs(len(values), NONE)
        self.graph = Components(len(xs))
        self.escapes = flags(len(xs))  # by component: it reaches a free value
        self.sees_free_value = flags(len(xs))
        self.reason_of = longs(len(xs))  # by component
        self.reached = Stack()
        self.came_from = longs(len(xs))
        self.stamps = longs(len(xs))
        self.stamp = 0

    def _has(self, i: int, value: int) -> bool:
        return self.store.contains(self.xs[i], self.values[value])

    def propagate(self) -> bool:
        for i in range(self.size):
            if self.value_of[i] != NONE and not self._has(i, self.value_of[i]):
                self.holder_of[self.value_of[i]] = NONE
                self.value_of[i] = NONE
        for i in range(self.size):
            if self.value_of[i] == NONE and not self._augment(i):
                self._explain_reached()
                return self.conflict()
        self._find_components()
        return self._prune()

    def _reach(self, i: int) -> None:
        self.stamps[i] = self.stamp
        self.reached.push(i)

    def _start_from(self, i: int) -> None:
        self.stamp += 1
        self.reached.size = 0
        self._reach(i)

    def _augment(self, root: int) -> bool:
        """Search breadth first for a free value, and shift the matching along the path to it."""
        self._start_from(root)
        k: int = 0
        while k < self.reached.size:
            i = self.reached.at[k]
            k += 1
            for option in range(self.first_option[i], self.first_option[i + 1]):
                value = self.options[option]
                holder = self.holder_of[value]
                if (holder != NONE and self.stamps[holder] == self.stamp) or not self._has(
                    i, value
                ):
                    continue
                if holder == NONE:
                    self._shift(i, value)
                    return True
                self.came_from[holder] = i
                self._reach(holder)
        return False

    def _shift(self, i: int, value: int) -> None:
        while value != NONE:
            released = self.value_of[i]
            self.value_of[i] = value
            self.holder_of[value] = i
            value = released
            i = self.came_from[i]

    def _find_components(self) -> None:
        graph = self.graph
        for i in range(self.size):
            graph.start_node(i)
            self.sees_free_value[i] = self.escapes[i] = False
            self.reason_of[i] = NONE
            if self.store.is_fixed(self.xs[i]):
                continue
            for option in range(self.first_option[i], self.first_option[i + 1]):
                value = self.options[option]
                if value != self.value_of[i] and self._has(i, value):
                    if self.holder_of[value] == NONE:
                        self.sees_free_value[i] = True
                    else:
                        graph.edges.push(self.holder_of[value])
        graph.find()
        for k in range(self.size):
            i = graph.by_component.at[k]
            escapes = self.sees_free_value[i]
            for edge in range(graph.first_edge[i], graph.first_edge[i + 1]):
                escapes |= self.escapes[graph.component[graph.edges.at[edge]]]
            self.escapes[graph.component[i]] |= escapes

    def _prune(self) -> bool:
        graph = self.graph
        for i in range(self.size):
            for edge in range(graph.first_edge[i], graph.first_edge[i + 1]):
                holder = graph.edges.at[edge]
                component = graph.component[holder]
                if component == graph.component[i] or self.escapes[component]:
                    continue
                if self.reason_of[component] == NONE:
                    self.reason_of[component] = self._record_hall_set(holder)
                value = self.values[self.value_of[holder]]
                if not self.store.remove(self.xs[i], value, self.id, self.reason_of[component]):
                    return False
        return True

    def _record_hall_set(self, root: int) -> int:
        graph = self.graph
        if self.because.wanted:
            self._start_from(root)
            k: int = 0
            while k < self.reached.size:
                i = self.reached.at[k]
                k += 1
                for edge in range(graph.first_edge[i], graph.first_edge[i + 1]):
                    if self.stamps[graph.edges.at[edge]] != self.stamp:
                        self._reach(graph.edges.at[edge])
            self._explain_reached()
        return self.because.record()

    def _explain_reached(self) -> None:
        """The reached variables have no values but those that they hold between them."""
        store = self.store
        for k in range(self.reached.size):
            i = self.reached.at[k]
            x = self.xs[i]
            below = store.root_bounds[x] - 1
            for option in range(self.first_option[i], self.first_option[i + 1]):
                holder = self.holder_of[self.options[option]]
                value = self.values[self.options[option]]
                if holder != NONE and self.stamps[holder] == self.stamp:
                    continue
                if value < store.min(x):
                    below = value
                elif value > store.max(x):
                    self.because.at_most(x, value - 1)
                    break
                else:
                    self.because.not_equal(x, value)
            self.because.at_least(x, below + 1)


def post_matching(engine: Engine, xs: list[View]) -> None:
    for x in xs:
        engine.store.encode(x)
    matching = Matching(engine, xs)
    engine.post(matching, TRUE)
    for x in xs:
        engine.watch_domain(x, matching)
