"""Copies of a model: for presolve to rewrite, and for another process."""

from collections.abc import Iterator
from copy import copy, deepcopy
from dataclasses import replace
from typing import Any

from fzn_engine.arrays import LONG
from fzn_engine.model.model import Model
from fzn_engine.stack import Stack


def _fields(model: Model) -> Iterator[tuple[str, Any]]:
    """A column is given as its elements. The reals are left out, since they refer to the model."""
    for name in dir(model):
        if isinstance(value := getattr(model, name), Stack):
            yield name, memoryview(value.at)[: value.size]
        elif not (name.startswith("_") or callable(value) or name in ("is_continuous", "reals")):
            yield name, value


def _model_of(fields: dict[str, Any]) -> Model:
    model = Model()
    for name, value in fields.items():
        if isinstance(column := getattr(model, name), Stack):
            elements = memoryview(value).cast("B").cast(LONG)
            column.reserve(len(elements) - column.size)
            memoryview(column.at)[: len(elements)] = elements
        else:
            setattr(model, name, value)
    return model


def copy_of(model: Model) -> Model:
    fields = dict(_fields(model))
    for name, value in fields.items():
        if not isinstance(value, memoryview):
            fields[name] = deepcopy(value) if name in ("goals", "plan") else copy(value)
    other = _model_of(fields)
    if reals := model.reals:
        parts = {name: copy(value) for name, value in vars(reals).items() if name != "model"}
        other.reals = replace(reals, model=other, **parts)
        other.reals.rows = [row._replace(terms=dict(row.terms)) for row in reals.rows]
    return other


def packed(model: Model) -> bytes:
    import pickle

    fields = {k: bytes(v) if isinstance(v, memoryview) else v for k, v in _fields(model)}
    reals = model.reals and vars(model.reals) | {"model": None}
    return pickle.dumps((fields, reals))


def unpacked(data: bytes) -> Model:
    import pickle

    fields, reals = pickle.loads(data)
    model = _model_of(fields)
    if reals:
        from fzn_engine.model.reals import Reals

        model.reals = Reals(**reals | {"model": model})
    return model
