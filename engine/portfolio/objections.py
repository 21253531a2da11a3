"""Find which constraint keeps some values from being a solution."""

from bisect import bisect_left
from collections.abc import Callable

from fzn_engine.arrays import Longs
from fzn_engine.model.evaluation import Evaluation
from fzn_engine.model.model import Model
from fzn_engine.posting.posting import Posting


def objector(model: Model, values: Longs, poll: Callable[[], None]) -> int | None:
    """Its place in the input. None if propagation alone finds no fault with them."""
    evaluation = Evaluation(model)
    rest = evaluation.what_is_left(values, {}).model
    if rest.is_infeasible:
        return evaluation.objector if evaluation.objector >= 0 else None

    # Equations mostly only work out loads and times, so another constraint is the likelier cause.
    order = sorted(range(rest.constraint_count), key=rest.is_equation, reverse=True)

    def fails_by(last: int) -> bool:
        for place, constraint in enumerate(order):
            rest.is_live.at[constraint] = place <= last
        posting = Posting(rest, poll)
        posting.post()
        return not posting.engine.settle()

    first = bisect_left(range(rest.constraint_count), True, key=fails_by)
    return rest.origin.at[order[first]] if first < rest.constraint_count else None
