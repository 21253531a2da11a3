"""Find MiniZinc and its solvers, and read what it prints.

The `minizinc` package finds and describes them. A run is started here, and not by the package's
`Instance.solve`, which can neither cap memory nor end a solver that hangs.
"""

import json
import shlex
import warnings
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from fzn_solve.errors import ReplayError
from fzn_solve.installation import executable_path, library_folder
from fzn_solve.version import VERSION

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # of a missing MiniZinc, which `find_driver` explains
    import minizinc

STATUSES = {
    "OPTIMAL_SOLUTION": "optimal",
    "ALL_SOLUTIONS": "satisfied",
    "UNSATISFIABLE": "unsatisfiable",
    "UNBOUNDED": "unbounded",
    "UNSAT_OR_UNBOUNDED": "unbounded",
    "ERROR": "error",
}
KINDS = {"satisfy": "sat", "minimize": "min", "maximize": "max"}


def find_driver() -> minizinc.Driver:
    if minizinc.default_driver is None:
        raise ReplayError(
            "MiniZinc is not on the PATH; install it (Debian: apt-get install minizinc)"
        )
    return minizinc.default_driver


def find_entrant(entrant: str) -> tuple[minizinc.Solver, list[str]]:
    """The solver that an entrant such as `fzn-solve -f` names, and its flags."""
    try:
        name, *flags = shlex.split(entrant)
    except ValueError:
        raise ReplayError(f"the entrant '{entrant}' is not a solver's name and flags") from None
    solvers = find_driver().available_solvers()
    for tag, matches in solvers.items():
        if tag.lower() == name.lower():
            return matches[0], flags
    known = sorted({solver.id.split(".")[-1] for group in solvers.values() for solver in group})
    hint = "run `fzn-solve register`" if name == "fzn-solve" else f"it has {', '.join(known)}"
    raise ReplayError(f"MiniZinc has no solver '{name}'; {hint}")


@cache
def plain_solver() -> minizinc.Solver:
    """This installation with MiniZinc's own globals, so that no native one takes part."""
    solver = minizinc.Solver("plain", VERSION, "org.fzn-solve.plain")
    solver.executable = str(executable_path() or "fzn-solve")
    solver.mznlib = f"{library_folder()}/plain"
    solver.needsSolns2Out = True
    solver.stdFlags = ["-t"]
    return solver


def interface_of(files: list[Path]) -> tuple[str, list[str]]:
    """The kind of problem that some files make, and the parameters that they leave open."""
    try:
        instance = minizinc.Instance(plain_solver())
        for path in files:
            instance.add_file(path, parse_data=False)
        return KINDS[instance.method.name.lower()], sorted(instance.input)
    except (minizinc.MiniZincError, AssertionError, TypeError, ValueError) as error:
        words = str(error).split("\nFile fragment")[0].split()
        raise ReplayError(" ".join(words)[:200] or "MiniZinc aborted") from None


def _number(text: str) -> int | float | None:
    try:
        value = json.loads(text, parse_constant=lambda _: None)
    except ValueError:
        return None
    return value + 0 if isinstance(value, int | float) else None


@dataclass
class Transcript:
    """What MiniZinc's stream of JSON lines has said so far."""

    deadline: float  # in seconds; a solution or a verdict that comes later does not count
    verdict: str | None = None  # a status line's
    kind: str | None = None
    solutions: list[tuple[float, int | float | None]] = field(default_factory=list)
    last_solution: str = ""  # as data, without the objective
    statistics: dict[str, Any] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)

    @property
    def objective(self) -> int | float | None:
        return self.solutions[-1][1] if self.solutions else None

    @property
    def signed_off(self) -> bool:
        """Whether the solver gave its closing statistics, which a killed one cannot."""
        return "solveTime" in self.statistics

    def hear(self, line: bytes, seconds: float) -> None:
        try:
            message = json.loads(line, parse_constant=lambda _: None)
        except ValueError:
            return
        match message:
            case {"type": "solution" | "status"} if seconds > self.deadline:
                pass
            case {"type": "solution", "output": dict(output)}:
                self._hear_solution(output.get("dzn") or output.get("default") or "", seconds)
            case {"type": "status", "status": str(status)}:
                self.verdict = STATUSES.get(status)
            case {"type": "statistics", "statistics": dict(figures)}:
                self.kind = KINDS.get(figures.get("method", ""), self.kind)
                self.statistics |= figures
            case {"type": "error"}:
                self.errors.append(f"{message.get('what', '')}: {message.get('message', '')}")

    def _hear_solution(self, text: str, seconds: float) -> None:
        data, found, rest = f"\n{text}".rpartition("\n_objective = ")
        value, _, tail = rest.partition(";")
        objective = _number(value) if found else None
        before = self.objective
        if objective is not None and before is not None:
            if (objective >= before) if self.kind == "min" else (objective <= before):
                return  # only improving solutions count
        elif self.solutions:
            return
        self.last_solution = data + tail if found else text
        self.solutions.append((round(seconds, 3), objective))
