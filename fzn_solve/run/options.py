"""All the options of a run: those of the search, and those about limits and output."""

import re
from dataclasses import dataclass, fields
from typing import Any

from fzn_engine.search.settings import SWITCH, Kind, Option, Settings, option, real, whole

FILE = Kind("FILE", "the name of a file", str, lambda name: isinstance(name, str), "string")
ADDRESS = FILE._replace(metavar="ADDRESS", expected="an address such as tcp://HOST:8786")
MILLISECONDS = {"ms": 1, "s": 1000, "m": 60_000, "min": 60_000, "h": 3_600_000}


def _milliseconds(text: str) -> int:
    found = re.fullmatch(r"(\d+\.?\d*|\.\d+) ?(ms|s|m|min|h)", text)
    if found is None:
        return int(text)
    time = float(found[1]) * MILLISECONDS[found[2]]
    return max(1, round(time)) if time else 0  # which would be no limit


DURATION = whole(metavar="TIME")._replace(
    expected="a whole number of milliseconds, or a time such as 15s, 2m or 1.5h",
    parse=_milliseconds,
)
PART = real(
    "a percentage such as 2%, or a number from 0 to below 1", lambda x: 0 <= x < 1
)._replace(
    parse=lambda text: float(text[:-1]) / 100 if text.endswith("%") else float(text),
    minizinc="string",
)


@dataclass(frozen=True, kw_only=True)
class Options(Settings):
    all_solutions: bool = option(
        False, SWITCH, "print every solution, or every improving one when optimising", "-a"
    )
    num_solutions: int | None = option(
        None, whole(0, "K"), "stop after K solutions; 0 for all", "-n"
    )
    all_optimal: bool = option(False, SWITCH, "print every optimal solution", "-a-o")
    num_optimal: int | None = option(
        None, whole(0, "K"), "print K optimal solutions; 0 for all", "-n-o"
    )
    intermediate: bool = option(False, SWITCH, "print every improving solution", "-i")
    parallel: int = option(1, whole(0), "search with N processes; 0 for one on each core", "-p")
    scheduler: str | None = option(None, ADDRESS, "search on the workers of this Dask scheduler")
    statistics: bool = option(False, SWITCH, "print statistics", "-s")
    verbose: bool = option(False, SWITCH, "report progress on standard error", "-v")
    time_limit: int | None = option(
        None,
        DURATION,
        "stop after 15s, 2m or so many milliseconds, loading included",
        "-t",
    )
    gap: float | None = option(None, PART, "stop once the best is within X of the bound, as in 2%")
    absolute_gap: float | None = option(
        None, real("a number from 0", lambda x: x >= 0), "the same, in the objective's own units"
    )
    check: bool = option(False, SWITCH, "check each solution against the model before giving it")
    front_page: str | None = option(None, FILE, "draw a Pareto front on this HTML page")

    @property
    def is_alone(self) -> bool:
        return self.parallel == 1 and self.scheduler is None

    @property
    def optimal_limit(self) -> int | None:
        """How many optimal solutions are to be listed; 0 for all, and None for no list."""
        return 0 if self.all_optimal and self.num_optimal is None else self.num_optimal

    @property
    def solution_limit(self) -> int:
        """How many solutions of a satisfaction problem are wanted; 0 for all."""
        if self.num_solutions is not None:
            return self.num_solutions
        return 0 if self.all_solutions else 1


def declared_options() -> list[tuple[str, Any, Option]]:
    """Each option's name, default and declaration."""
    return [(item.name, item.default, item.metadata["option"]) for item in fields(Options)]
