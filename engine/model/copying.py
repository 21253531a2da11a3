"""A copy of a model, for presolve to rewrite."""

from copy import copy, deepcopy
from dataclasses import replace

from fzn_engine.model.model import Model
from fzn_engine.stack import Stack


def copy_of(model: Model) -> Model:
    other = Model()
    for name in dir(model):
        if isinstance(value := getattr(model, name), Stack):
            column = getattr(other, name)
            column.reserve(value.size - column.size)
            memoryview(column.at)[: value.size] = memoryview(value.at)[: value.size]
        elif not name.startswith("_") and not callable(value) and name != "is_continuous":
            setattr(other, name, deepcopy(value) if name in ("goals", "plan") else copy(value))
    if reals := model.reals:
        parts = {name: copy(value) for name, value in vars(reals).items() if name != "model"}
        other.reals = replace(reals, model=other, **parts)
        other.reals.rows = [row._replace(terms=dict(row.terms)) for row in reals.rows]
    return other
