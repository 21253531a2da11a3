"""Build a model in Python. docs/modelling.md shows how."""

# ruff: noqa: I001
from fzn_solve.modelling.answers import ModelResult, ModelSolution
from fzn_solve.modelling.arrays import Array, array
from fzn_solve.modelling.expressions import Condition, Expression, ModelError, Variable
from fzn_solve.modelling.library import (
    Task, acyclic, all_different, all_of, any_of, argmax, argmin, automaton, bin_packing,
    cardinality, circuit, connected, cos, count, cumulative, exp, inverse, knapsack, lex_less, log,
    maximum, minimum, no_overlap, no_overlap_2d, nvalue, reachable, sin, sqrt, subcircuit, table,
    total, value_precedence, where,
)  # fmt: skip
from fzn_solve.modelling.model import Model

__all__ = [
    "Array", "Condition", "Expression", "Model", "ModelError", "ModelResult", "ModelSolution",
    "Task", "Variable", "acyclic", "all_different", "all_of", "any_of", "argmax", "argmin", "array",
    "automaton", "bin_packing", "cardinality", "circuit", "connected", "cos", "count", "cumulative",
    "exp", "inverse", "knapsack", "lex_less", "log", "maximum", "minimum", "no_overlap",
    "no_overlap_2d", "nvalue", "reachable", "sin", "sqrt", "subcircuit", "table", "total",
    "value_precedence", "where",
]  # fmt: skip
