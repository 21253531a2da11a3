"""How large a model is."""

import numpy as np

from fzn_engine.model.model import Model


def size_of(model: Model) -> tuple[int, int]:
    """Its variables that are neither fixed nor eliminated, and its live constraints."""
    low, high, is_eliminated, is_live = (
        np.asarray(column.at)[: column.size]
        for column in (model.low, model.high, model.is_eliminated, model.is_live)
    )
    return int(np.count_nonzero((low < high) & (is_eliminated == 0))), int(is_live.sum())
