"""A schedule as plain data: points in time, the ways to do each, precedences and resources."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.structure.choices import NO_CHOICE, Amount


class Use(NamedTuple):
    resource: int
    length: int
    demand: int


@dataclass(slots=True)
class Mode:
    low: int  # the release date
    high: int  # the latest start
    uses: list[Use]
    holes: Ranges  # of the times in between, those at which it cannot start


@dataclass(slots=True)
class Point:
    """The start of a task, or a time that uses nothing, such as the makespan or a tardiness."""

    variable: Variable  # 0 if it stands for none
    low: int
    high: int
    choice: int = NO_CHOICE
    modes: list[Mode] = field(default_factory=list)  # by alternative of that choice
    weight: int = 0  # in the objective
    steps: Sequence[tuple[int, int]] = ()  # each a time, and what it costs to come later


class Arc(NamedTuple):
    """`first + lag <= second`"""

    first: int
    second: int
    lag: Amount


@dataclass
class Resource:
    capacity: int  # 1 for a machine
    # Between the end of one point's use and the start of another's.
    setups: dict[tuple[int, int], int] = field(default_factory=dict)


class Budget(NamedTuple):
    """A sum that the choices alone decide, such as a resource that is not renewed."""

    amounts: list[Amount]
    limit: int


@dataclass
class Schedule:
    """Its cost is never higher for a point being earlier. It may cover only part of a model."""

    sizes: list[int]  # by choice
    allowed: list[list[int]]
    points: list[Point] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    back_arcs: list[Arc] = field(default_factory=list)  # without these there is no cycle
    resources: list[Resource] = field(default_factory=list)
    budgets: list[Budget] = field(default_factory=list)
    prices: list[Amount] = field(default_factory=list)  # what the choices add to the cost
    offset: int = 0  # of the cost
    # The variables that are no points, but follow from a choice, or from a point and a choice.
    amounts: dict[Variable, Amount] = field(default_factory=dict)
    followers: dict[Variable, tuple[int, Amount]] = field(default_factory=dict)

    @property
    def tasks(self) -> list[Point]:
        return [point for point in self.points if any(mode.uses for mode in point.modes)]

    def describe(self) -> str:
        tasks = self.tasks
        machines = sum(resource.capacity == 1 for resource in self.resources)
        counts = {"machine": machines, "resource": len(self.resources) - machines}
        has_choices = any(len(self.allowed[task.choice]) > 1 for task in tasks)
        features = {
            "modes": has_choices and counts["resource"],
            "setups": any(resource.setups for resource in self.resources),
            "calendars": any(t.low == t.high or any(m.holes for m in t.modes) for t in tasks),
            "maximal lags": self.back_arcs,
            "budgets": self.budgets,
        }
        words = [
            f"{n:,} {w}{'s' * (n > 1)}" for w, n in (counts | {"task": len(tasks)}).items() if n
        ]
        kind = "project" if counts["resource"] else "flexible " * has_choices + "shop"
        return f"a {kind}: " + ", ".join(words + [word for word, has in features.items() if has])
