"""Values for the variables of a model."""

from typing import NamedTuple

from fzn_engine.arrays import Longs
from fzn_engine.model.plan import Ranges, Variable


class Assignment(NamedTuple):
    numbers: Longs  # by variable; that of a set or a real means nothing
    sets: dict[Variable, Ranges]
    reals: dict[Variable, float]
    cost: int = 0  # what the search minimises: the goal, or the cell of a continuous one
    is_unbounded: bool = False  # from here the goal can improve for ever
