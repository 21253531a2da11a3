"""One run, as a line of the results file holds it. docs/replay.md describes the format."""

from dataclasses import dataclass, field
from math import isclose
from typing import Any

FORMAT = 1
STATUSES = ("optimal", "satisfied", "unsatisfiable", "unbounded", "unknown", "error")

Number = int | float
Key = tuple[str, str, int | None]

FLOAT_GAP = 1e-4  # as wide as any that solvers commonly use


def is_same(first: Number, second: Number) -> bool:
    """Of two objectives. Floats that differ by less than a solver's gap count as one."""
    is_float = isinstance(first + second, float)
    return isclose(first, second, rel_tol=FLOAT_GAP, abs_tol=1e-5) if is_float else first == second


@dataclass(kw_only=True)
class Record:
    format: int = FORMAT
    instance: str
    entrant: str
    seed: int | None = None
    limit: Number  # seconds, compiling included
    memory: int | None = None  # the cap, in megabytes
    digest: str = ""  # of the instance's files
    kind: str | None = None
    best: Number | str | None = None  # as the suite gave it
    proven: bool = False

    status: str = "error"
    objective: Number | None = None
    seconds: Number = 0.0
    compile_seconds: Number | None = None
    megabytes: int = 0
    solutions: list[Any] = field(default_factory=list)  # pairs of seconds and an objective
    check: str | None = None  # of the last solution: "passed", "failed" or "unchecked"
    note: str = ""
    statistics: dict[str, Any] = field(default_factory=dict)
    versions: dict[str, str] = field(default_factory=dict)
    machine: dict[str, Any] = field(default_factory=dict)
    started: str = ""

    @property
    def key(self) -> Key:
        return self.instance, self.entrant, self.seed

    def cost(self, objective: Number) -> Number:
        """An objective, turned so that less is better."""
        return -objective if self.kind == "max" else objective

    @property
    def is_closed(self) -> bool:
        """Whether the run claims to leave nothing open."""
        is_answer = self.status == "satisfied" and self.kind == "sat"
        return is_answer or self.status in ("optimal", "unsatisfiable", "unbounded")
