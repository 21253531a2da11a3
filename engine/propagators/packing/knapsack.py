"""`sum(weight * x) = load` and `sum(profit * x) = gain`, reasoned on together. Linear time.

Filling the sack greedily, by falling profit per weight, stops at a critical item with some ratio
`p / w`. The two equations give, for any such ratio,

    w * gain - p * load = sum((w * profit - p * weight) * x)

and the bounds of that sum are the fractional (Dantzig) bound on the gain, the least load that the
gain needs, and the items that it forces in or out. It is also their explanation.
"""

from fzn_engine.arrays import Exact, View, longs_of
from fzn_engine.core.constants import COSTLY, LIMIT, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.sums import weighted_sum


class Knapsack(Propagator):
    """Its terms are the items, then the load and the gain as items of their own."""

    def __init__(
        self, engine: Engine, items: list[tuple[int, int, View]], load: View, gain: View
    ) -> None:
        Propagator.__init__(self, engine.because)
        self.priority = COSTLY
        self.size = len(items)
        self.cost = self.explanation_cost = 2 * len(items)
        self.weights = longs_of([item[0] for item in items] + [-1, 0])
        self.profits = longs_of([item[1] for item in items] + [0, -1])
        self.xs = longs_of([item[2] for item in items] + [load, gain])

    def _coefficient(self, critical: int, i: int) -> int:
        """Of term `i` in `sum(coefficient * x) <= 0`."""
        return self.profits[critical] * self.weights[i] - self.weights[critical] * self.profits[i]

    def _critical_item(self) -> int:
        store = self.store
        room = store.max(self.xs[self.size])
        for i in range(self.size):
            room -= self.weights[i] * store.bounds[self.xs[i]]
        for i in range(self.size):
            x = self.xs[i]
            room += self.weights[i] * (store.bounds[x ^ 1] + store.bounds[x])
            if room < 0 and self.weights[i]:
                return i
        return NONE

    def propagate(self) -> bool:
        store = self.store
        critical = self._critical_item()
        if critical == NONE:
            return True  # everything fits, and the plain sums say all there is
        slack: int = 0
        for i in range(self.size + 2):
            coefficient = self._coefficient(critical, i)
            view = self.xs[i] ^ (coefficient < 0)
            slack -= abs(coefficient) * store.bounds[view]
        if slack < 0:
            return store.fail(self.id, critical << 32 | (self.size + 2))
        for i in range(self.size + 2):
            coefficient = self._coefficient(critical, i)
            view = self.xs[i] ^ (coefficient < 0)
            low = store.bounds[view]
            if abs(coefficient) * (-store.bounds[view ^ 1] - low) > slack:
                high = low + slack // abs(coefficient)
                if not store.tighten(view ^ 1, -high, self.id, critical << 32 | i):
                    return False
        return True

    def explain(self, tag: int, view: View, value: int) -> None:
        critical = tag >> 32
        target = tag & 0x7FFFFFFF
        excess: int = -1
        for i in range(self.size + 2):
            coefficient = self._coefficient(critical, i)
            low = 1 - value if i == target else self.because.min(self.xs[i] ^ (coefficient < 0))
            excess += abs(coefficient) * low
        for i in range(self.size + 2):
            coefficient = self._coefficient(critical, i)
            if i == target or coefficient == 0:
                continue
            x = self.xs[i] ^ (coefficient < 0)
            low = self.because.min(x)
            give = min(low - self.store.root_bounds[x], excess // abs(coefficient))
            excess -= give * abs(coefficient)
            self.because.at_least(x, low - give)


def post_knapsack(
    engine: Engine, weights: list[int], profits: list[int], xs: list[View], load: View, gain: View
) -> None:
    for x in [*xs, load, gain]:
        engine.require(engine.store.literal(x, 0))
    for coefficients, result in ((weights, load), (profits, gain)):
        total = weighted_sum(engine, coefficients, xs, 0)
        engine.require(engine.store.at_most(result, max(-1, min(LIMIT, total.greatest()))))
        total.add(-1, result)
        post_zero(engine, total, TRUE)
    post_fractional_bound(engine, weights, profits, xs, load, gain)


def post_fractional_bound(
    engine: Engine, weights: list[int], profits: list[int], xs: list[View], load: View, gain: View
) -> None:
    """Valid wherever `sum(weight * x) <= load` and `sum(profit * x) >= gain`."""
    store = engine.store
    if len(xs) < 2 or min(weights + profits) < 0:
        return
    sizes = [max(store.max(x), -store.min(x), 1) for x in [*xs, load, gain]]
    worst: Exact = max(1, *weights) * max(1, *profits) * sum(sizes)
    if worst > LIMIT:
        return  # the two sums are complete without it
    items = sorted(zip(weights, profits, xs), key=weight_per_profit)
    knapsack = Knapsack(engine, items, load, gain)
    engine.post(knapsack, TRUE)
    for x in xs:
        engine.watch_bounds(x, knapsack)
    engine.watch_lower(load ^ 1, knapsack)
    engine.watch_lower(gain, knapsack)


def weight_per_profit(item: tuple[int, int, View]) -> float:
    # Rounding can swap two nearly equal items, which loosens the bound but leaves it valid.
    return item[0] / item[1] if item[1] else float("inf")
