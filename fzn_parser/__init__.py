"""Read FlatZinc into a typed model."""

from fzn_parser.errors import FlatZincError
from fzn_parser.files import parse_file, parse_text
from fzn_parser.model import Annotation, Constraint, IntSet, Model, Output, Reference, Variable

__all__ = [
    "Annotation",
    "Constraint",
    "FlatZincError",
    "IntSet",
    "Model",
    "Output",
    "Reference",
    "Variable",
    "parse_file",
    "parse_text",
]
