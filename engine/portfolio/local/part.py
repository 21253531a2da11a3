"""What the parts that search the model share. They need no engine, so they may go before it."""

from typing import TYPE_CHECKING

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import Part

if TYPE_CHECKING:
    from fzn_engine.local.wiring import Wiring

LEAD = 8.0  # what the best solution adds to its share, times the gap
WORK_RATE = 2  # a unit of their work takes as long as so many of the engine


def wiring_of(context: Context) -> "Wiring | None":
    """None if the model's numbers or sets are too large."""
    from fzn_engine.local.domains import Domains
    from fzn_engine.local.wiring import Wiring

    if context.main is None:
        context.gate.refuse_malformed()
    domains = Domains(context.model, *context.bounds)
    if not domains.fits:
        return None
    wiring = Wiring(domains, context.poll)
    context.store.work += 20 * context.size
    return wiring if wiring.fits else None


class ModelPart(Part):
    needs_engine = False

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.own_cutoff: int | None = None  # which its last solution set
        self.fruitful = 0  # its work until then
        self.in_vain = 0  # and since

    @staticmethod
    def applies(context: Context) -> bool:
        return context.may_search_model

    def charge(self, work: int) -> None:
        self.store.work += work + 1000

    def credit(self, work: int, gain: float) -> None:
        self.in_vain += work
        if gain:
            self.fruitful, self.in_vain = self.fruitful + self.in_vain, 0
            self.own_cutoff = self.context.cutoff

    @property
    def promise(self) -> float:
        """If the best solution is its own, it will likely find the next, and a proof can wait."""
        if self.own_cutoff != self.context.cutoff:
            return 0.0
        return LEAD * self.context.gap * self.patience / (self.patience + self.in_vain)
