"""The base of a propagator that looks only at the parts of its constraint which have changed."""

from fzn_engine.core.premises import Premises
from fzn_engine.core.propagator import Propagator
from fzn_engine.sparse_set import SparseSet


class Incremental(Propagator):
    """Subscribe with a part's number as the tag.

    A failure leaves parts pending whose change has been undone, so look before acting on one.
    """

    def __init__(self, because: Premises, parts: int) -> None:
        Propagator.__init__(self, because)
        self.pending = SparseSet(parts)
        self.has_run: int = because.store.new_cells(1, 0)

    def catch_up(self) -> None:
        """Call this first. Under a condition, backtracking can undo what was done about a part
        and leave its change standing, so the first run on each branch looks at all parts.
        """
        if not self.store.cells.at[self.has_run]:
            self.store.set_cell(self.has_run, 1)
            for part in range(len(self.pending.place)):
                self.notify(part)

    def notify(self, tag: int) -> bool:
        self.pending.add(tag)
        return True
