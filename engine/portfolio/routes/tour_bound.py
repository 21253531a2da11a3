"""The Held-Karp bound as a part of `auto`. The arcs that it rules out never reach the engine."""

from fzn_engine.model.ranges import union
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.routes.bound import STEPS, RouteBound

TURN_WORK = 1_000_000
MOST_NODES = 300  # for branch and bound


class TourBound(RouteBound):
    """It takes each pair of nodes at the cheaper of its two arcs, and knows no other constraint."""

    name = "routes: Held-Karp bound"

    def __init__(self, context: Context) -> None:
        import numpy as np

        from fzn_engine.lp.routes.edges import Edges
        from fzn_engine.lp.routes.held_karp import HeldKarp
        from fzn_engine.lp.routes.one_tree import OneTree

        super().__init__(context)
        routing = self.routing
        if not self.is_finished:
            costs = np.minimum(routing.costs, routing.costs.T).clip(0, self.arcs_cost + 1)
            self.tree = OneTree(costs.ravel().data, Edges(routing.count))
            self.search = HeldKarp(self.tree, self.arcs_cost)
            self.patience = 20_000_000 + 100 * routing.count**2
            self.is_branching = False

    @staticmethod
    def applies(context: Context) -> bool:
        routing = context.routing
        return routing is not None and len(routing.depots) == 1 and RouteBound.applies(context)

    @property
    def promise(self) -> float:
        """By how far its tree has come, against the work that this took."""
        return min(8.0, 8e9 * self.search.explored / (self.tree.work + 1))

    def turn(self) -> None:
        search, tree, before = self.search, self.tree, self.tree.work
        search.tour_cost = min(search.tour_cost, self.arcs_cost)
        while tree.work < before + STEPS * TURN_WORK and not self.is_finished:
            if self.is_branching:
                search.explore()
            elif search.is_rising():
                search.rise()
            else:
                self._end_root()
            self.is_finished = self.is_finished or search.bound >= search.tour_cost
            self.context.poll()
        if search.tour_cost < self.arcs_cost:
            self._propose()
        self.finish(tree.work - before, search.bound)

    def _propose(self) -> None:
        """If the model refuses it, more is asked than a tour, and the bound stays as it is."""
        from fzn_engine.local.routes.values import values_of

        count = self.context.model.variable_count
        self.context.propose(values_of(self.search.tour, self.routing, count), {})
        self.is_finished = self.is_finished or self.search.tour_cost < self.arcs_cost

    def _end_root(self) -> None:
        """The incumbent keeps its arcs, since the searches go on from it."""
        import numpy as np

        from fzn_engine.lp.constants import BANNED

        routing = self.routing
        self.search.ban_beyond(self.arcs_cost)
        states = np.asarray(self.tree.edges.states).reshape(routing.count, routing.count)
        for variables, first in routing.links:
            for x, row in zip(variables, states != BANNED):
                if not self.context.model.is_fixed(x):
                    values = (np.flatnonzero(row) + first).tolist()
                    self.store.spend(10 * len(values))
                    self.context.narrow(x, union([(value, value) for value in values]))
        self.tree.edges.trail.size = 0
        self.is_branching = (
            routing.is_one_tour and routing.is_symmetric and routing.count <= MOST_NODES
        )
        self.is_finished = not self.is_branching
