"""The Held-Karp bound as a part of `auto`. The arcs that it rules out never reach the engine."""

from fzn_engine.model.ranges import union
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import Part

TURN_WORK = 1_000_000
EDGES = 4  # that it looks at for a unit of the engine's work
DEAREST_TOUR = 2**36


class TourBound(Part):
    key, name = "routes", "routes: Held-Karp bound"

    def __init__(self, context: Context) -> None:
        import numpy as np

        from fzn_engine.lp.held_karp import HeldKarp

        super().__init__(context)
        assert context.routing is not None and context.routing.offset is not None
        self.routing, self.offset = context.routing, context.routing.offset
        costs = np.minimum(self.routing.costs, self.routing.costs.T).clip(0, self.tour_cost + 1)
        self.tree = HeldKarp(costs.ravel().data, len(costs))
        self.patience = 100 * len(costs) ** 2
        self.is_finished = self.tour_cost > DEAREST_TOUR

    @staticmethod
    def applies(context: Context) -> bool:
        routing = context.routing
        if routing is None or routing.offset is None or not context.may_search_model:
            return False
        return (
            context.incumbent is not None and len(routing.depots) == 1 and not routing.has_options
        )

    @property
    def tour_cost(self) -> int:
        """The arcs of the incumbent cost no more."""
        return self.context.cutoff + 1 - self.offset

    def turn(self) -> None:
        tree, before = self.tree, self.tree.work
        while tree.work < before + EDGES * TURN_WORK and not tree.is_done():
            tree.ascend(self.tour_cost)
            self.context.poll()
        self.context.raise_bound(tree.bound() + self.offset)
        if tree.is_done():
            self.is_finished = True
            self._rule_out_arcs()
        self.store.work += (tree.work - before) // EDGES + 1000

    def _rule_out_arcs(self) -> None:
        """The incumbent keeps its own, since the searches go on from it."""
        import numpy as np

        count = self.routing.count
        is_kept = np.asarray(self.tree.edges_within(self.tour_cost)).reshape(count, count)
        for variables, first in self.routing.links:
            for x, row in zip(variables, is_kept):
                if not self.context.model.is_fixed(x):
                    values = (np.flatnonzero(row) + first).tolist()
                    self.store.spend(10 * len(values))
                    self.context.narrow(x, union([(value, value) for value in values]))
