"""How large a model is."""

from fzn_engine.model.model import Model


def size_of(model: Model) -> tuple[int, int]:
    """Its variables that are neither fixed nor eliminated, and its live constraints."""
    variables: int = 0
    constraints: int = 0
    for x in range(model.low.size):
        if model.low.at[x] < model.high.at[x] and not model.is_eliminated.at[x]:
            variables += 1
    for constraint in range(model.is_live.size):
        constraints += model.is_live.at[constraint]
    return variables, constraints
