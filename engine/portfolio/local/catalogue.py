"""Which local search a model gets."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.local.binary_rows import BinaryRows
from fzn_engine.local.domains import Domains
from fzn_engine.local.wiring import Wiring
from fzn_engine.portfolio.local.annealing_arm import AnnealingSearch
from fzn_engine.portfolio.local.arm import LocalSearch
from fzn_engine.portfolio.local.flipping_arm import FlippingSearch
from fzn_engine.portfolio.source import Source


def local_search(strategy: Strategy, source: Source) -> LocalSearch | None:
    """None if the model's numbers or sets are too large for any."""
    domains = Domains(source.model, source.low, source.high)
    if not domains.fits:
        return None
    wiring = Wiring(domains, source.poll)
    strategy.store.work += 20 * source.size
    if not wiring.fits:
        return None
    rows = BinaryRows(wiring)
    if rows.fits:
        return FlippingSearch(strategy, source, rows)
    return AnnealingSearch(strategy, source, wiring)
