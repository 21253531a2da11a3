"""What the search needs to know of a model, beyond the engine that holds its constraints."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.core.arrays import View
from engine.core.constants import NONE
from engine.core.engine import Engine
from engine.search.set_phase import Elements


class IntSearch(NamedTuple):
    """An `int_search` or `bool_search`. The choices keep their MiniZinc names."""

    variables: list[View]
    variable_choice: str
    value_choice: str


class SetSearch(NamedTuple):
    sets: list[Elements]
    variable_choice: str
    value_choice: str

    @property
    def variables(self) -> list[View]:
        return [x for elements in self.sets for _, x in elements]


class WarmStart(NamedTuple):
    hints: list[tuple[View, int]]


class Restarts(NamedTuple):
    kind: str
    first: int
    growth: float = 1.0


class Relaxation(NamedTuple):
    """`relax_and_reconstruct`: at a restart, each variable keeps its best value by this chance."""

    variables: list[View]
    keep_percent: int


@dataclass
class Problem:
    engine: Engine
    variables: list[View]  # the model's own, each once, those that define others first
    # For each constraint its variables, with each defined one that is not among the given
    # candidates replaced by those that define it.
    scopes: Callable[[list[View]], list[list[View]]]
    objective: View = NONE  # to be minimised
    outputs: list[View] | None = None  # given if all solutions are wanted
    steps: list[IntSearch | SetSearch | WarmStart] = field(default_factory=list)
    restarts: Restarts | None = None
    relaxation: Relaxation | None = None

    @property
    def phases(self) -> list[IntSearch | SetSearch]:
        return [step for step in self.steps if not isinstance(step, WarmStart)]

    @property
    def annotated_variables(self) -> list[View]:
        return list(dict.fromkeys(x for phase in self.phases for x in phase.variables))
