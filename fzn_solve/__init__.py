"""A clause-learning constraint solver. docs/modelling.md and docs/python.md show how to call it."""

from typing import TYPE_CHECKING

from fzn_solve.version import VERSION as __version__

if TYPE_CHECKING:
    from fzn_engine.search.settings import OptionError
    from fzn_engine.solver.outcome import Status
    from fzn_parser import FlatZincError
    from fzn_solve.api import Explanation, Result, Solution, solve, solve_text, why
    from fzn_solve.modelling import Model, ModelError
    from fzn_solve.run.interruption import Stop

__all__ = [
    "Explanation",
    "FlatZincError",
    "Model",
    "ModelError",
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
    from importlib import import_module

    return getattr(
        import_module("fzn_solve.modelling" if "Model" in name else "fzn_solve.api"), name
    )
