"""Translate a whole file."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from fzn_engine.model.model import Model
from fzn_parser.columns import Columns
from fzn_solve.translate.annotations import AnnotationReader
from fzn_solve.translate.orders import Orders
from fzn_solve.translate.outputs import Outputs
from fzn_solve.translate.remarks import Remarks
from fzn_solve.translate.request import Request
from fzn_solve.translate.translator import Translator


class Translation(NamedTuple):
    model: Model
    outputs: Outputs  # reads the file's values from a solution of the model
    request: Request


def translate(
    columns: Columns, poll: Callable[[], None], warn: Callable[[str], None]
) -> Translation:
    translator = Translator(columns, poll)
    translator.translate()
    model, variables = translator.model, translator.variables
    warn_once = cache(warn)
    Remarks(variables, warn_once).read_all()
    floats = None
    if translator.over_floats or variables.has_floats:
        from fzn_solve.translate.floats import Floats

        floats = Floats(variables)
        floats.write_all(translator.over_floats, poll)
    orders = Orders(variables, floats)
    for constraint in translator.orders:
        orders.read_constraint(constraint)
    if columns.goal != "satisfy":
        orders.add_goal(columns.objective, -1 if columns.goal == "maximize" else 1)
    AnnotationReader(orders, warn_once).read_all()
    outputs = Outputs(variables)
    model.outputs = outputs.in_the_model()
    return Translation(model, outputs, orders.request)
