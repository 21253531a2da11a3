"""What the bounds on routes share."""

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import Part

STEPS = 5  # that take as long as a unit of the engine's work
DEAREST_ARCS = 2**36  # together; with prices on them, more could overflow


class RouteBound(Part):
    """For routes that pass every node."""

    key = "routes"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        assert context.routing is not None and context.routing.offset is not None
        self.routing, self.offset = context.routing, context.routing.offset
        self.is_finished = self.arcs_cost > DEAREST_ARCS

    @staticmethod
    def applies(context: Context) -> bool:
        routing = context.routing
        if routing is None or routing.offset is None or not context.may_search_model:
            return False
        return bool(context.incumbent) and not routing.has_options and routing.prices is None

    @property
    def arcs_cost(self) -> int:
        """Those of the incumbent cost no more."""
        return self.context.cutoff + 1 - self.offset

    def finish(self, steps: int, bound: int) -> None:
        self.store.spend(steps // STEPS + 1000)
        self.context.catch_up()
        self.context.raise_bound(min(bound, self.arcs_cost) + self.offset)
