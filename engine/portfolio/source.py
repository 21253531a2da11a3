"""What the parts of `auto` that work beside the engine start from."""

from fzn_engine.portfolio.pins import Pins
from fzn_engine.posting.posting import Posting
from fzn_engine.search.search import Search


class Source:
    """The model, and its bounds from before any solution, which therefore cut off none."""

    def __init__(self, posting: Posting, search: Search) -> None:
        self.model = model = posting.model
        self.variables = posting.variables
        self.pins = Pins(posting.variables, search)
        self.store = search.store
        self.low, self.high = self.pins.bounds()
        self.size = model.variable_count + model.constraint_count + model.operand.size
        self.size += model.cells.size // 4

    def poll(self) -> None:
        self.store.poll()  # looked up each time, since a parallel search replaces it
