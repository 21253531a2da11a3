"""What a file asks of the solver, beyond a solution or the best of one objective."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fzn_engine.model.plan import Condition, Goal, Variable


class Assumption(NamedTuple):
    condition: Condition
    name: str


class Setting(NamedTuple):
    """A variable that the solver fixes at each restart."""

    kind: str  # status, sol, last_val or uniform
    variable: Variable
    inputs: list[Variable]  # a constant is a fixed one


@dataclass
class Request:
    goals: list[Goal] = field(default_factory=list)  # the objective, and those of the annotations
    goal_names: list[str] = field(default_factory=list)
    is_front: bool = False  # no goal comes before another
    assumptions: list[Assumption] = field(default_factory=list)
    settings: list[Setting] = field(default_factory=list)
    completions: list[Condition] = field(default_factory=list)  # each ends the search

    @property
    def is_on_restart(self) -> bool:
        return bool(self.settings or self.completions)
