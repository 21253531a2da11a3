"""The solver's answers, in the terms of the model that it was given."""

from collections.abc import Callable
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from fzn_engine.model.assignment import Assignment
from fzn_engine.model.plan import Condition, Goal, Variable
from fzn_engine.solver.query import Cost


class Status(Enum):
    OPTIMAL = "optimal"  # the best solution is proved best
    ALL_SOLUTIONS = "all solutions"  # there are no more than those given
    SATISFIED = "satisfied"  # there is a solution, and the search stopped before its end
    UNSATISFIABLE = "unsatisfiable"
    UNBOUNDED = "unbounded"
    UNKNOWN = "unknown"  # the search stopped before it found a solution


class Solution:
    """Most are soon bettered, so the way back through presolve is taken only on demand."""

    def __init__(self, way_back: Callable[[], Assignment], goals: list[Goal]) -> None:
        self.way_back = way_back
        self.signs = [goal.sign for goal in goals]
        self.costs: tuple[Cost, ...] = ()  # of all goals

    @cached_property
    def values(self) -> Assignment:
        values = self.way_back()
        self.way_back = lambda: values  # the presolved model can now be freed
        return values

    def of(self, variables: list[Variable]) -> list[object]:
        numbers, sets, reals, *_ = self.values
        return [sets.get(x, reals.get(x, numbers[x])) for x in variables]

    @property
    def goals(self) -> tuple[int | float, ...]:
        values = (sign * cost for sign, cost in zip(self.signs, self.costs))
        return tuple(value if isinstance(value, int) else float(value) + 0.0 for value in values)

    @property
    def objective(self) -> int | float | None:
        return self.goals[0] if self.costs else None


class Outcome(NamedTuple):
    status: Status
    solution: Solution | None = None  # the best, or the last
    bound: int | float | None = None  # what the goal is proved unable to beat
    core: tuple[Condition, ...] = ()  # assumptions that suffice for the proof
    step: float = 0.0  # by how much a continuous goal must beat the solution to count as better
    reason: str | None = None  # why a search that came to its end has proved nothing


OnSolution = Callable[[Solution], object]
