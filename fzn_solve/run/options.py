"""All the options of a run: those of the search, and those about limits and output."""

from dataclasses import dataclass

from fzn_engine.search.settings import STANDARD, SWITCH, Settings, option, whole

OTHER = "other options"


@dataclass(frozen=True, kw_only=True)
class Options(Settings):
    all_solutions: bool = option(
        False,
        SWITCH,
        STANDARD,
        "print every solution, or every improving one when optimising",
        "-a",
    )
    num_solutions: int | None = option(
        None, whole(0, "K"), STANDARD, "stop after K solutions; 0 for all", "-n"
    )
    intermediate: bool = option(False, SWITCH, STANDARD, "print every improving solution", "-i")
    parallel: int = option(1, whole(1), STANDARD, "search with N processes", "-p")
    statistics: bool = option(False, SWITCH, STANDARD, "print statistics", "-s")
    verbose: bool = option(False, SWITCH, STANDARD, "report progress on standard error", "-v")
    time_limit: int | None = option(
        None,
        whole(metavar="MS"),
        STANDARD,
        "stop after MS milliseconds, loading included; 0 for no limit",
        "-t",
    )
    check: bool = option(
        False, SWITCH, OTHER, "check each solution against the model before giving it"
    )

    @property
    def solution_limit(self) -> int:
        """How many solutions of a satisfaction problem are wanted; 0 for all."""
        if self.num_solutions is not None:
            return self.num_solutions
        return 0 if self.all_solutions else 1
