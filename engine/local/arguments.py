"""Read the arguments of a global. `engine/model/kinds.py` lists them."""

from fzn_engine.model.model import Model


class Arguments:
    def __init__(self, model: Model) -> None:
        self.model = model

    def word(self, constraint: int, argument: int) -> int:
        """A number or a variable, or the place of an array."""
        return self.model.operand.at[self.model.start.at[constraint] + argument]

    def length(self, array: int) -> int:
        return self.model.cells.at[array]

    def item(self, array: int, i: int) -> int:
        return self.model.cells.at[array + 1 + i]
