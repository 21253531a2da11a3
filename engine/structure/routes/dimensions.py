"""Turn what the arcs say of a variable at each node into dimensions, or into a vehicle's name."""

from collections.abc import Container
from typing import NamedTuple

import numpy as np

from fzn_engine.model.constants import FAR
from fzn_engine.model.plan import Variable
from fzn_engine.structure.routes.cases import Cases, raise_to
from fzn_engine.structure.routes.constants import NO_LAG
from fzn_engine.structure.routes.differences import Signed, Step, least
from fzn_engine.structure.routes.shape import Dimension, Flags, Table

UP, DOWN = SIDES = (0, 1)  # the variable, and its negation


class Column(NamedTuple):
    """A variable for each node, or 0. It makes a dimension on each side that the arcs push."""

    variables: list[Variable]
    sides: dict[int, Dimension]
    resets: Flags  # the nodes through which nothing is carried
    is_split: Flags  # those whose lags out hold only if a route starts there
    is_label: bool  # it is the same along a route

    def reversed(self) -> "Column":
        return self._replace(sides={1 - side: one.reversed() for side, one in self.sides.items()})


class Evidence:
    """For each side and arc: the lag, the least at its head, and the least at its tail."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.lags, self.heads, self.tails = np.full((3, 2, count * count), NO_LAG)

    def read(
        self, step: Step, row: int, own: Variable, heads: list[tuple[Variable, Cases]],
        ends: Container[Variable],
    ) -> None:  # fmt: skip
        """The step's cases are the arcs from those of this row on. `own` is the tail's variable."""
        arcs = slice(row * self.count, row * self.count + step.known.count)
        is_open = not step.model.is_fixed(own)
        for side in SIDES:
            lags, floors = self.lags[side, arcs], self.heads[side, arcs]
            for x, cases in heads:
                for path in step.paths(2 * x + side, cases, ends):
                    if is_open and path.source == 2 * own + side:
                        raise_to(lags, path.cases, path.lag)
                    raise_to(floors, path.cases, self.least(step, path.source) + path.lag)
            for path in step.paths(2 * own + side, step.known.all, ends) if is_open else ():
                raise_to(
                    self.tails[side, arcs], path.cases, self.least(step, path.source) + path.lag
                )

    def least(self, step: Step, x: Signed) -> int:
        return least(step.model, x)

    def column(self, variables: list[Variable], bounds: Table, allowed: Flags) -> Column | None:
        """`bounds` has the least of each side at each node."""
        shape = (2, self.count, self.count)
        lags, heads, tails = (one.reshape(shape) for one in (self.lags, self.heads, self.tails))
        for side in SIDES:
            lowest = heads[side].min(axis=0, where=allowed, initial=FAR)
            bounds[side] = np.clip(
                lowest, bounds[side], np.maximum(bounds[side], -bounds[1 - side])
            )
            lags[side][~allowed] = NO_LAG
        is_fixed = bounds[UP] == -bounds[DOWN]
        inner = allowed & ~is_fixed & ~is_fixed[:, None]
        pushed = [side for side in SIDES if (lags[side][inner] > NO_LAG).any()]
        is_label = len(pushed) == 2 and bool((lags[:, inner] == 0).mean() > 0.5)
        is_label = is_label and bool(np.isin(lags[:, inner], (0, NO_LAG)).all())
        sides, resets, is_split = {}, np.ones(self.count, np.bool_), np.zeros(self.count, np.bool_)
        for side in pushed:
            one = Dimension(lags[side].copy(), bounds[side].copy(), -bounds[1 - side])
            is_start = _add_ends(one, heads[side], -tails[1 - side], allowed)
            if is_label or _can_bind(one):
                sides[side] = one
                resets &= is_start | _resets(one)
                is_split |= is_start
        return Column(variables, sides, resets, is_split, is_label) if sides else None


def _add_ends(dimension: Dimension, floors: Table, ceilings: Table, allowed: Flags) -> Flags:
    """Give lags to the arcs at which a route starts or ends. Return the nodes that start afresh."""
    lags, low, high = dimension
    is_fixed = low == high
    is_start = ~(lags > NO_LAG).any(axis=1) & ~is_fixed
    for tail in np.flatnonzero(is_fixed | is_start):
        matters = allowed[tail] & (floors[tail] > low)
        lags[tail] = np.where(matters, floors[tail] - low[tail], NO_LAG)
    for head in np.flatnonzero(is_fixed):
        matters = allowed[:, head] & (ceilings[:, head] < high) & ~is_start
        lags[matters, head] = np.maximum(lags[:, head], high[head] - ceilings[:, head])[matters]
    # If no arc lets a node's value count until it is so high, it may as well wait for that.
    waits = (floors - lags).min(axis=1, where=lags > NO_LAG, initial=FAR)
    np.copyto(low, np.clip(waits, low, high), where=~is_start & ~is_fixed)
    return np.asarray(is_start)


def _can_bind(dimension: Dimension) -> bool:
    lags, low, high = dimension
    return bool((low[:, None] + lags > low).any() and (high[:, None] + lags > high).any())


def _resets(dimension: Dimension) -> Flags:
    """A fixed value alone does not make a depot: a customer may have an exact appointment."""
    lags, low, high = dimension
    has_lag = lags > NO_LAG
    into, out_of = (lags.min(axis=axis, where=has_lag, initial=FAR) for axis in (0, 1))
    return np.asarray((into == FAR) | (out_of == FAR) | ((low == high) & (into + out_of < 0)))
