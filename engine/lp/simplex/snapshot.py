"""Come back to a basis after a few pivots."""

from fzn_engine.lp.simplex.basis import Basis


class Snapshot:
    """No row may come or go meanwhile."""

    def __init__(self, basis: Basis) -> None:
        basis.catch_up()
        self.basis = basis
        self.excess = basis.excess
        self.updates = basis.factor.updates.count
        self.update_cost = basis.factor.update_cost
        arrays = [basis.low, basis.high, basis.value, basis.shift, basis.reduced, basis.direction]
        arrays += [basis.edge, basis.excess.at]
        others = [basis.is_basic, basis.row_of, basis.factor.basis]
        views = [memoryview(array).cast("B") for array in arrays]
        views += [memoryview(array).cast("B") for array in others]
        self.copies: list[tuple[memoryview, bytes]] = [(view, view.tobytes()) for view in views]

    def restore(self) -> None:
        basis = self.basis
        for view, copy in self.copies:
            view[:] = copy
        basis.store.spend(100 + (len(basis.low) >> 1))
        basis.moves.clear()
        basis.has_moved = False
        if basis.excess is self.excess:  # then the factors are the same too, but for their updates
            basis.factor.updates.count = self.updates
            basis.factor.updates.size = basis.factor.updates.start[self.updates]
            basis.factor.update_cost = self.update_cost
            basis.excess.forget()
        else:
            basis.refactor()
