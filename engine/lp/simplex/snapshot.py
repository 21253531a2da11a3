"""Come back to a basis after some pivots."""

from fzn_engine.lp.simplex.basis import Basis


class Snapshot:
    """Rows may come meanwhile, but none may go."""

    def __init__(self, basis: Basis) -> None:
        basis.catch_up()
        self.basis = basis
        self.excess = basis.excess
        self.size: int = basis.matrix.width + basis.matrix.height
        self.updates: int = basis.factor.updates.count
        self.update_cost: int = basis.factor.update_cost
        self.views = self._views()
        self.copies = [view.tobytes() for view in self.views]

    def _views(self) -> list[memoryview]:
        basis = self.basis
        values = [
            basis.low,
            basis.high,
            basis.value,
            basis.shift,
            basis.reduced,
            basis.direction,
            basis.edge,
        ]
        marks = [basis.is_basic, basis.row_of]
        views = [memoryview(array)[: self.size].cast("B") for array in values]
        views += [memoryview(array)[: self.size].cast("B") for array in marks]
        return [
            *views,
            memoryview(basis.excess.at).cast("B"),
            memoryview(basis.factor.basis).cast("B"),
        ]

    def restore(self) -> None:
        basis = self.basis
        is_same = basis.excess is self.excess and not basis.is_stale  # the factors, but for updates
        for view, copy in zip(self.views if is_same else self._views()[:-2], self.copies):
            view[:] = copy
        basis.store.spend(100 + (self.size >> 1))
        if is_same:
            basis.factor.updates.count = self.updates
            basis.factor.updates.size = basis.factor.updates.start[self.updates]
            basis.factor.update_cost = self.update_cost
            basis.excess.forget()
            basis.moves.clear()
            basis.has_moved = False
            return
        for slack in range(self.size, basis.matrix.width + basis.matrix.height):
            basis.is_basic[slack] = True
            basis.shift[slack] = 0.0
            basis.edge[slack] = 1.0
        basis.is_stale = True
        basis.catch_up()
