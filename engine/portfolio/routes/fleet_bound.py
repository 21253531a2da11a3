"""The bound by q-routes as a part of `auto`."""

from bisect import bisect_right
from itertools import accumulate

from fzn_engine.arrays import longs_of
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.routes.bound import RouteBound

STEP_WORK = 40_000_000  # at most. The loads are counted coarsely enough for that.
LEAST_LOADS, MOST_LOADS = 20, 250


def coarse(weights: list[int], capacity: int, most: int) -> tuple[list[int], int] | None:
    """Weights from 1 and a capacity up to the most, within which all that fitted still fits."""
    unit = -(-capacity // most)
    if min(weights) >= unit:
        return [weight // unit for weight in weights], capacity // unit
    stops = bisect_right([*accumulate(sorted(weights))], capacity)  # on one route
    if 2 * stops > most:
        return None
    unit = -(-capacity // (most - stops))
    return [weight // unit + 1 for weight in weights], capacity // unit + stops


class FleetBound(RouteBound):
    """It knows one load, and takes each customer's nearest depot."""

    name = "routes: q-route bound"
    bound_worth = 0.5  # it seldom closes the gap

    def __init__(self, context: Context) -> None:
        from fzn_engine.local.routes.roads import flat
        from fzn_engine.lp.constants import PRICE_SCALE
        from fzn_engine.lp.routes.q_routes import LoadedPaths, QRoutes

        super().__init__(context)
        demands = max(
            self.routing.demands, key=lambda d: sum(d.weights.values()) / max(1, d.capacity)
        )
        customers, depots = list(demands.weights), self.routing.depots
        most = min(MOST_LOADS, STEP_WORK // len(customers) ** 2)
        is_fit = most >= LEAST_LOADS and 0 < demands.capacity < sum(demands.weights.values())
        scaled = is_fit and coarse([*demands.weights.values()], demands.capacity, most)
        if self.is_finished or not scaled:
            self.is_finished = True
            return
        costs = PRICE_SCALE * self.routing.costs.clip(0, self.arcs_cost + 1)
        weights, capacity = longs_of(scaled[0]), scaled[1]
        halves = [
            LoadedPaths(
                flat([by_head[:, customers]]),
                flat([by_head[:, depots].min(axis=1)]),
                weights,
                capacity,
            )
            for by_head in (costs.T[customers], costs[customers])
        ]
        self.search = QRoutes(halves[0], halves[0] if (costs == costs.T).all() else halves[1])
        self.patience = 100_000_000

    @staticmethod
    def applies(context: Context) -> bool:
        return RouteBound.applies(context) and bool(context.routing and context.routing.demands)

    def turn(self) -> None:
        search, before = self.search, self.search.work
        search.rise(self.arcs_cost)
        self.finish(search.work - before, search.bound)
        self.is_finished = not search.is_rising()
