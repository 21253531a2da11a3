"""What the search needs to know of a model, beyond the engine that holds its constraints."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from fzn_engine.arrays import View
from fzn_engine.core.constants import LIMIT, NONE
from fzn_engine.core.engine import Engine

Elements = list[tuple[int, View]]  # a set's, each with its 0..1 variable, in rising order


class IntSearch(NamedTuple):
    """A phase of the model's own search. `engine/model/plan.py` explains the names."""

    variables: list[View]
    order: str
    value: str
    style: str
    path: tuple[tuple[int, int], ...] = ()


class SetSearch(NamedTuple):
    sets: list[Elements]
    order: str
    value: str
    style: str
    path: tuple[tuple[int, int], ...] = ()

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


class Cost(Protocol):
    """The objective is at least `offset + sum(weight * view)`, with positive weights.

    The methods post constraints, which the search cannot do by itself.
    """

    weights: dict[View, int]
    offset: int

    def new_sum(self, views: list[View], least: int) -> View:
        """A variable that equals the sum of some views, which is known to be at least so much."""

    def rewrite(self, weights: dict[View, int]) -> None:
        """Bound the objective by other terms with the same sum, in place of the last such."""

    def require_at_least(self, bound: int) -> None: ...


@dataclass
class Problem:
    engine: Engine
    variables: list[View]  # the model's own, each once, those that define others first
    # For each constraint its variables, with each defined one that is not among the given
    # candidates replaced by those that define it.
    scopes: Callable[[list[View]], list[list[View]]]
    objective: View = NONE  # to be minimised
    cost: Cost | None = None  # given if the objective is a sum
    constraint_count: int = 0
    decisions: list[View] = field(default_factory=list)  # the variables that nothing defines
    outputs: list[View] | None = None  # given if all solutions are wanted
    steps: list[IntSearch | SetSearch | WarmStart] = field(default_factory=list)
    priorities: list[tuple[list[View], str]] = field(default_factory=list)
    restarts: Restarts | None = None
    relaxation: Relaxation | None = None
    cells: range = range(0)  # the engine's variables that stand for continuous ones

    @property
    def is_objective_open(self) -> bool:
        """Whether it is so wide that a search could creep over it for ever."""
        return self.objective != NONE and self.engine.store.size(self.objective) > LIMIT // 2

    @property
    def phases(self) -> list[IntSearch | SetSearch]:
        return [step for step in self.steps if not isinstance(step, WarmStart)]

    @property
    def is_order_static(self) -> bool:
        """Whether the phases try the solutions in one order, however much is pruned."""
        is_fixed = all(one.order == "lexico" and one.value in ("min", "max") for one in self.phases)
        return is_fixed and not self.priorities

    @property
    def annotated_variables(self) -> list[View]:
        return list(dict.fromkeys(x for phase in self.phases for x in phase.variables))
