"""Tell at a glance whether a model is worth reading as routes."""

from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.structure.routes.constants import LEAST_NODES, MOST_NODES

CIRCUITS = {KINDS["circuit"], KINDS["subcircuit"]}
MOST_CIRCUITS = 2  # successors and predecessors; more are a structure of another kind


def order_of_visits(model: Model) -> int | None:
    """The circuit, or else the all-different that could be an order of visits."""
    kinds, is_live = model.kind.to_list(), model.is_live.at

    def live(wanted: set[int]) -> list[int]:
        return [c for c, kind in enumerate(kinds) if kind in wanted and is_live[c]]

    def length(constraint: int, argument: int = 0) -> int:
        return model.cells.at[model.operand.at[model.start.at[constraint] + argument]]

    found = live(CIRCUITS)
    if len(found) > MOST_CIRCUITS:
        return None
    if not found and KINDS["all_different"] in kinds:
        cells = max((length(lookup, 1) for lookup in live({KINDS["lookup"]})), default=0)
        found = [c for c in live({KINDS["all_different"]}) if length(c) ** 2 <= cells]
    return max(
        (c for c in found if LEAST_NODES <= length(c) <= MOST_NODES), key=length, default=None
    )
