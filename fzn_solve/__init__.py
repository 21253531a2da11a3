"""A clause-learning constraint solver for FlatZinc."""

from fzn_solve.version import VERSION as __version__

__all__ = ["__version__"]
