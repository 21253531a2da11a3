"""A clause-learning constraint solver for FlatZinc. docs/python.md shows how to call it."""

from typing import TYPE_CHECKING

from fzn_solve.version import VERSION as __version__

if TYPE_CHECKING:
    from fzn_engine.search.settings import OptionError
    from fzn_engine.solver.outcome import Status
    from fzn_parser import FlatZincError
    from fzn_solve.api import Explanation, Result, Solution, solve, solve_text, why
    from fzn_solve.run.interruption import Stop

__all__ = [
    "Explanation",
    "FlatZincError",
    "OptionError",
    "Result",
    "Solution",
    "Status",
    "Stop",
    "__version__",
    "solve",
    "solve_text",
    "why",
]


def __getattr__(name: str) -> object:
    """The solver is loaded on first use, so that the command can catch signals before that."""
    if name not in __all__:
        raise AttributeError(f"module 'fzn_solve' has no attribute {name!r}")
    from fzn_solve import api

    return getattr(api, name)
