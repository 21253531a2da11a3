"""Local search as a part of `auto`. It needs no engine, so it may start before one is posted."""

from typing import TYPE_CHECKING

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import Part

if TYPE_CHECKING:
    from fzn_engine.portfolio.local.method import Method

LEAD = 8.0  # what the best solution adds to its share, times the gap


def _method_for(context: Context) -> "Method | None":
    """None if the model's numbers or sets are too large for any."""
    from fzn_engine.local.binary_rows import BinaryRows
    from fzn_engine.local.domains import Domains
    from fzn_engine.local.wiring import Wiring
    from fzn_engine.portfolio.local.annealing import ByAnnealing
    from fzn_engine.portfolio.local.flipping import ByFlipping

    domains = Domains(context.model, *context.bounds)
    if not domains.fits:
        return None
    wiring = Wiring(domains, context.poll)
    context.store.work += 20 * context.size
    if not wiring.fits:
        return None
    rows = BinaryRows(wiring)
    return ByFlipping(context, rows) if rows.fits else ByAnnealing(context, wiring)


class LocalSearch(Part):
    key = "local"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.own_cutoff: int | None = None  # which its last solution set
        self.in_vain = 0  # its work since then
        if context.main is None:  # the gate refuses a malformed global, as posting would have
            context.propose(context.bounds[0], {})
        if (method := _method_for(context)) is None:
            self.is_finished = True
        else:
            self.method, self.name, self.patience = method, method.name, method.patience

    @staticmethod
    def applies(context: Context) -> bool:
        return context.may_search_model

    @staticmethod
    def start_cost(context: Context) -> int:
        return 750_000 + 50 * context.size

    def turn(self) -> None:
        self.method.turn()

    def credit(self, work: int, gain: float) -> None:
        self.in_vain = 0 if gain else self.in_vain + work
        if gain:
            self.own_cutoff = self.context.cutoff

    @property
    def promise(self) -> float:
        """If the best solution is its own, it will likely find the next, and a proof can wait."""
        if self.own_cutoff != self.context.cutoff:
            return 0.0
        best, bound = self.own_cutoff + 1, self.context.cost_range()[0]
        gap = min(1, abs(best - bound) / max(abs(best), abs(bound), 1))
        return LEAD * gap * self.patience / (self.patience + self.in_vain)
