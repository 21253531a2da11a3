"""What the search loop asks for its next decision."""

from fzn_engine.arrays import Literal, Longs, View
from fzn_engine.core.constants import NONE
from fzn_engine.search.stepper import Listener, Stepper


class Brancher(Listener):
    def __init__(self, stepper: Stepper) -> None:
        self.stepper = stepper
        self.store = stepper.store
        # About the literal that `decide` returned last.
        self.variable: View = 0
        self.is_probe = False  # it is known to fail, and is tried only to be refuted
        self.may_resume = False  # with nothing left now, it may have more after a conflict

    def decide(self) -> Literal:
        """An undecided literal to try first, or NONE if this brancher has nothing left to fix."""
        raise NotImplementedError


class Completion(Brancher):
    """It has the last word where the others have nothing left, for variables that are never fixed.

    Its `decide` returns NONE at a solution, and FALSE once it has raised a conflict.
    """

    def keep(self, best: Longs) -> None:
        """Write its part of the solution. Of the objective, one more than the next may have."""
        raise NotImplementedError

    def statistics(self) -> dict[str, int]:
        raise NotImplementedError


class InTurn(Brancher):
    """Each brancher takes over when the one before has nothing left."""

    def __init__(self, stepper: Stepper, branchers: list[Brancher]) -> None:
        Brancher.__init__(self, stepper)
        self.branchers: list[Brancher] = branchers
        self.current: int = stepper.store.new_cells(1, 0)

    def decide(self) -> Literal:
        first = self.store.cells.at[self.current]
        finished = first  # those before this one have nothing more to do below this node
        for i in range(first, len(self.branchers)):
            brancher: Brancher = self.branchers[i]
            literal = brancher.decide()
            if literal != NONE:
                if finished != first and self.store.level:  # the root is never undone
                    self.store.set_cell(self.current, finished)
                self.variable = brancher.variable
                self.is_probe = brancher.is_probe
                return literal
            if finished == i and not brancher.may_resume:
                finished += 1
        return NONE
