"""What `why` answers."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Instance:
    """A piece of a constraint, for some values of its loop variables."""

    line: int
    text: str
    indices: dict[str, str]


@dataclass(frozen=True)
class Culprit:
    """A constraint item, or the declaration of a variable."""

    file: str
    line: int
    text: str
    name: str | None = None
    instances: list[Instance] = field(default_factory=list)  # none if it takes part as a whole


@dataclass(frozen=True)
class Conflict:
    constraints: list[Culprit]
    domains: list[Culprit]  # the declarations whose domains it may rest on
    is_minimal: bool  # it has been proved to need each of its constraints
    are_instances_minimal: bool


@dataclass(frozen=True)
class Explanation:
    status: str  # "unsatisfiable", "satisfiable" or "unknown"
    conflicts: list[Conflict]
    repair: list[Culprit] | None  # the fewest constraints to drop, if asked for and found
    is_complete: bool  # it was not stopped early
    reason: str | None = None  # why the status is unknown, if the search ran to its end
