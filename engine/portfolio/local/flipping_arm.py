"""Give the search by flips its start and its cutoff."""

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import NONE
from fzn_engine.local.binary_rows import BinaryRows
from fzn_engine.local.flipping import Flipping
from fzn_engine.portfolio.local.arm import LocalSearch
from fzn_engine.portfolio.source import Source


class FlippingSearch(LocalSearch):
    name = "local search, flips"
    patience = 1_000_000_000  # its weights take long to learn, and then it is often the best part

    def __init__(self, strategy: Strategy, source: Source, rows: BinaryRows) -> None:
        super().__init__(strategy, source, rows.domains)
        self.flipping = Flipping(rows, strategy.randomness)
        self.flipping.start_from(self.first_values(with_hints=True))

    def turn(self) -> None:
        flipping = self.flipping
        before = flipping.scores.work
        if self.objective != NONE:
            flipping.cutoff = self.search.stepper.cutoff
        has_found = flipping.run(self.turn_work)
        self.charge(flipping.scores.work - before)
        if has_found:
            self.confirm(flipping.rows.variables, flipping.found, flipping.cutoff + 1)
