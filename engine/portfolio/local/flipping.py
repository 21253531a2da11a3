"""Give the search by flips its start and its cutoff."""

from fzn_engine.local.binary_rows import BinaryRows
from fzn_engine.local.flipping import Flipping
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.method import Method


class ByFlipping(Method):
    name = "local search, flips"
    patience = 1_000_000_000  # its weights take long to learn, and then it is often the best part

    def __init__(self, context: Context, rows: BinaryRows) -> None:
        super().__init__(context, rows.domains)
        self.flipping = Flipping(rows, context.randomness)
        self.flipping.start_from(self.first_values(with_hints=True))

    def turn(self) -> None:
        flipping, before = self.flipping, self.flipping.scores.work
        if self.context.is_optimising:
            flipping.cutoff = self.context.cutoff
        has_found = flipping.run(self.turn_work)
        self.finish(flipping.scores.work - before, flipping.found if has_found else None)
