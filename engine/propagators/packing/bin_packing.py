"""Items go into bins: a sum over `bin = b` Booleans for each bin, and one over the loads."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.counting.occurrences import takers
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.propagators.packing.bin_bound import post_bin_bound
from fzn_engine.propagators.scheduling.cumulative import post_cumulative
from fzn_engine.propagators.sums import Sum, weighted_sum

# With more bins than this for each item, no Booleans are made: the bins are times of a schedule.
BINS_PER_ITEM = 50


def _check_weights(weights: list[int]) -> None:
    if min(weights, default=0) < 0:
        raise MalformedConstraint(f"a weight is {min(weights)}; expected none below 0")


def post_loads(
    engine: Engine, loads: list[View], first: int, bins: list[View], weights: list[int]
) -> None:
    """The bins are numbered from `first`."""
    _check_weights(weights)
    for x in bins:
        engine.restrict(x, first, first + len(loads) - 1)
    places = takers(engine, bins, list(range(first, first + len(loads))))
    for number, pairs in places.items():
        total = Sum(engine)
        for item, literal in pairs:
            total.add_literal(weights[item], literal)
        total.add(-1, loads[number - first])
        post_zero(engine, total, TRUE)
    post_zero(engine, weighted_sum(engine, [1] * len(loads), loads, -sum(weights)), TRUE)
    post_bin_bound(engine, loads, first, bins, weights)


def post_capacities(
    engine: Engine, capacities: list[int], first: int, bins: list[View], weights: list[int]
) -> None:
    loads = [engine.new_variable(0, capacity) for capacity in capacities]
    post_loads(engine, loads, first, bins, weights)


def post_bin_packing(engine: Engine, capacity: int, bins: list[View], weights: list[int]) -> None:
    _check_weights(weights)
    if not bins:
        return
    first = min([engine.store.min(x) for x in bins])
    count = max([engine.store.max(x) for x in bins]) - first + 1
    if count <= BINS_PER_ITEM * len(bins):
        post_capacities(engine, [capacity] * count, first, bins, weights)
        return
    demands = [engine.constant(weight) for weight in weights]
    durations = [engine.constant(1)] * len(bins)
    post_cumulative(engine, bins, durations, demands, engine.constant(capacity))
