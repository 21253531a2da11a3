"""Translate a whole file."""

from collections.abc import Callable
from functools import cache

from fzn_engine.model.model import Model
from fzn_engine.model.plan import Goal
from fzn_parser.columns import Columns
from fzn_parser.kinds import describe
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.annotations import NUMBER_VARIABLES, NUMBERS, AnnotationReader
from fzn_solve.translate.declarations import Declarations
from fzn_solve.translate.outputs import Outputs
from fzn_solve.translate.remarks import Remarks
from fzn_solve.translate.translator import Translator


def translate(
    columns: Columns, poll: Callable[[], None], warn: Callable[[str], None]
) -> tuple[Model, Outputs]:
    """The model, and what reads the file's values from a solution of it."""
    translator = Translator(columns, poll)
    translator.translate()
    model, variables = translator.model, translator.variables
    warn_once = cache(warn)
    Remarks(variables, warn_once).read_all()
    if columns.goal != "satisfy":
        model.goals.append(_goal(variables))
    AnnotationReader(variables, warn_once).read_all()
    outputs = Outputs(variables)
    model.outputs = outputs.in_the_model()
    return model, outputs


def _goal(variables: Declarations) -> Goal:
    columns = variables.columns
    kind = columns.node_kind.at[columns.objective]
    try:
        if kind & (NUMBERS | NUMBER_VARIABLES):
            sign = -1 if columns.goal == "maximize" else 1
            return Goal(variables.variable(columns.objective), sign)
        cause = f"the objective is {describe(kind)}; expected var int"
    except OutOfRangeError as error:
        cause = str(error)
    raise columns.source.error(columns.solve_offset, cause)
