"""Translate a whole file."""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fzn_engine.model.model import Model
from fzn_engine.model.plan import Goal
from fzn_parser.columns import Columns
from fzn_parser.constants import FLOAT, FLOAT_VARIABLE
from fzn_parser.kinds import describe
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.annotations import NUMBER_VARIABLES, NUMBERS, AnnotationReader
from fzn_solve.translate.declarations import Declarations
from fzn_solve.translate.outputs import Outputs
from fzn_solve.translate.remarks import Remarks
from fzn_solve.translate.translator import Translator

if TYPE_CHECKING:
    from fzn_engine.model.reals import Reals
    from fzn_solve.translate.floats import Floats


class Translation(NamedTuple):
    model: Model
    outputs: Outputs  # reads the file's values from a solution of the model
    reals: "Reals | None"


def translate(
    columns: Columns, poll: Callable[[], None], warn: Callable[[str], None]
) -> Translation:
    translator = Translator(columns, poll)
    translator.translate()
    model, variables = translator.model, translator.variables
    warn_once = cache(warn)
    Remarks(variables, warn_once).read_all()
    floats = None
    if translator.over_floats or _has_floats(columns):
        from fzn_solve.translate.floats import Floats

        floats = Floats(variables)
        floats.write_all(translator.over_floats, poll)
    if columns.goal != "satisfy":
        model.goals.append(_goal(variables, floats))
    AnnotationReader(variables, floats, warn_once).read_all()
    outputs = Outputs(variables)
    model.outputs = outputs.in_the_model()
    return Translation(model, outputs, floats.reals if floats else None)


def _has_floats(columns: Columns) -> bool:
    kinds = np.asarray(columns.variable_kind.at)[: columns.variable_kind.size]
    is_constant = columns.goal != "satisfy" and columns.node_kind.at[columns.objective] == FLOAT
    return is_constant or FLOAT_VARIABLE in kinds


def _goal(variables: Declarations, floats: "Floats | None") -> Goal:
    columns = variables.columns
    sign = -1 if columns.goal == "maximize" else 1
    kind = columns.node_kind.at[columns.objective]
    try:
        if floats and kind & (FLOAT | FLOAT_VARIABLE):
            return Goal(floats.variable(columns.objective), sign)
        if kind & (NUMBERS | NUMBER_VARIABLES):
            return Goal(variables.variable(columns.objective), sign)
        cause = f"the objective is {describe(kind)}; expected var int or var float"
    except OutOfRangeError as error:
        cause = str(error)
    raise columns.source.error(columns.solve_offset, cause)
