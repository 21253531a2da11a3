"""What the modeller wants optimised, and how they ask us to search."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

Variable: TypeAlias = int
Condition: TypeAlias = int  # see constants.py
Ranges: TypeAlias = list[tuple[int, int]]  # sorted and disjoint


@dataclass
class Goal:
    variable: Variable
    sign: int  # `sign * variable` is minimised
    # If they are known, that product is `offset + sum(weight * variable)`.
    terms: dict[Variable, int] = field(default_factory=dict)
    offset: int = 0


class Phase(NamedTuple):
    variables: list[Variable]  # all integers and Booleans, or all sets
    order: str  # a heuristic, by its name in `engine/branching/catalogue.py`
    value: str  # min, max, middle, median, random, or own for the heuristic's
    style: str  # the first branch: assign, exclude, split or interval
    over_sets: bool = False
    # From the outside in: the number of each priority that it is under, and its place there.
    path: tuple[tuple[int, int], ...] = ()


class RealPhase(NamedTuple):
    variables: list[Variable]
    order: str
    value: str
    precision: float  # each is split until it is so narrow
    place: int  # among the steps


class Hint(NamedTuple):
    """Values to try first."""

    numbers: dict[Variable, int]
    sets: dict[Variable, Ranges]

    @property
    def variables(self) -> list[Variable]:
        return [*self.numbers, *self.sets]


class Priority(NamedTuple):
    """The order chooses among the variables, and the phases in the same place go next."""

    variables: list[Variable]
    order: str


class Setting(NamedTuple):
    """A variable that the solver fixes at each restart."""

    kind: str  # status, sol, last_val or uniform
    variable: Variable
    inputs: list[Variable]  # a constant is a fixed one


@dataclass
class Plan:
    steps: list[Phase | Hint] = field(default_factory=list)
    priorities: list[Priority] = field(default_factory=list)
    # The search reads or sets these for its own ends, so they must keep all their values.
    handles: list[Variable] = field(default_factory=list)
    real_phases: list[RealPhase] = field(default_factory=list)
    restarts: tuple[str, int, float] | None = None  # the schedule, its first limit and its growth
    # At a restart each of these keeps its best value, by a chance in per cent.
    relaxed: list[Variable] | None = None
    keep_percent: int = 0
    settings: list[Setting] = field(default_factory=list)
    completions: list[Condition] = field(default_factory=list)  # each ends the search

    @property
    def has_phases(self) -> bool:
        return any(isinstance(step, Phase) for step in self.steps)

    @property
    def is_on_restart(self) -> bool:
        return bool(self.settings or self.completions)

    @property
    def variables(self) -> list[Variable]:
        ordered = [x for step in (*self.steps, *self.priorities) for x in step.variables]
        return ordered + (self.relaxed or []) + self.handles
