"""Local search as a part of `auto`."""

from typing import TYPE_CHECKING

from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.part import ModelPart, wiring_of

if TYPE_CHECKING:
    from fzn_engine.portfolio.local.method import Method


class LocalSearch(ModelPart):
    key = "local"

    def __init__(self, context: Context) -> None:
        from fzn_engine.local.binary_rows import BinaryRows
        from fzn_engine.portfolio.local.annealing import ByAnnealing
        from fzn_engine.portfolio.local.flipping import ByFlipping

        super().__init__(context)
        if (wiring := wiring_of(context)) is None:
            self.is_finished = True
            return
        rows = BinaryRows(wiring)
        self.method: Method = (
            ByFlipping(context, rows) if rows.fits else ByAnnealing(context, wiring)
        )
        self.name, self.patience = self.method.name, self.method.patience

    @staticmethod
    def start_cost(context: Context) -> int:
        return 750_000 + 50 * context.size

    @property
    def promise(self) -> float:
        """A cooling pays only at its end, and a longer one than those that paid will likely too."""
        record = self.fruitful / (self.fruitful + self.in_vain / 2 + self.patience)
        return max(super().promise, 16 * record * self.despair_of_proof)

    def turn(self) -> None:
        self.method.turn()
