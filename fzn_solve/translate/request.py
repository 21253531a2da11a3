"""What a file asks of the solver, beyond a solution or the best of one objective."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fzn_engine.model.plan import Condition


class Assumption(NamedTuple):
    condition: Condition
    name: str


@dataclass
class Request:
    goal_names: list[str] = field(default_factory=list)  # of the model's goals
    is_front: bool = False  # no goal comes before another
    assumptions: list[Assumption] = field(default_factory=list)
