"""How large a model is."""

from fzn_engine.model.model import Model


def size_of(model: Model) -> tuple[int, int]:
    """Its variables that are neither fixed nor eliminated, and its live constraints."""
    return _open_count(model), bytes(model.is_live.at[: model.constraint_count]).count(1)


def _open_count(model: Model) -> int:
    count: int = 0
    for x in range(model.low.size):
        if model.low.at[x] < model.high.at[x] and not model.is_eliminated.at[x]:
            count += 1
    return count
