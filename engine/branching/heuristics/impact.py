"""Impact-based search (Refalo, CP 2004), with variance (Kadioglu et al., CP 2011).

The impact of `x = v` is the part of the search space that it removes. Summed over a domain,
`1 - impact` estimates the tree that branching on the variable leaves, and the least is chosen.
"""

from math import inf, sqrt

from fzn_engine.arrays import Bytes, View, doubles, flags, longs
from fzn_engine.branching.observing import Observing
from fzn_engine.branching.probing import Prober
from fzn_engine.core.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.search.settings import Settings
from fzn_engine.search.stepper import Stepper
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack

# The second observation that a variance needs comes from splitting the domain this many times.
SECOND_LOOK_SPLITS = 2
# Node impacts are taken for at most this many of the tied variables.
MOST_TIES = 64


class ImpactBased(Observing):
    def __init__(
        self,
        stepper: Stepper,
        randomness: Random,
        settings: Settings,
        is_model: Bytes,
        candidates: list[View],
    ) -> None:
        Observing.__init__(self, stepper, randomness, is_model, candidates)
        self.records.blend = 1 / settings.ibs_blend if settings.ibs_blend else 0
        self.risk: float = settings.ibs_risk
        self.splits: int = NONE if settings.ibs_split is None else settings.ibs_split
        self.breaks_ties = settings.ibs_node_impacts
        self.sizes = longs(len(is_model))
        self.scores = doubles(len(is_model))
        self.is_scored = flags(len(is_model))
        self.ratio = 1.0
        self.impact = 0.0  # of the latest step
        self.parts = Stack()  # pairs of bounds
        # The choice that node impacts made, for `value`.
        self.node_variable: View = NONE
        self.node_value = 0

    def refresh(self) -> None:
        """Note the new sizes, and by what factor their product changed."""
        # Each factor of a step is at most 1, so the product can only fade to 0, never overflow.
        ratio = 1.0
        changed: SparseSet = self.changes.collect()
        for k in range(changed.size):
            i = changed.at[k] >> 1
            if i < len(self.sizes) and self.is_model[i]:
                size = self.store.size(2 * i)
                if size < self.sizes[i]:
                    ratio *= size / self.sizes[i]
                self.sizes[i] = size
                self.is_scored[i] = False
        self.ratio = ratio

    def after_step(self) -> None:
        stepper = self.stepper
        self.impact = 1.0
        if stepper.consistent:
            self.refresh()
            self.impact -= self.ratio
        x = stepper.variable
        if stepper.is_assignment and x >> 1 < len(self.sizes) and self.is_model[x >> 1]:
            self.records.observe(self.records.find(x, stepper.value), self.impact)
            self._rescore(x)

    def _rescore(self, x: View) -> None:
        self.is_scored[x >> 1] = False
        self.touch(x)

    def score(self, x: View) -> float:
        if not self.is_scored[x >> 1]:
            self.is_scored[x >> 1] = True
            self.scores[x >> 1] = -self._estimate(x)
        return self.scores[x >> 1]

    def _estimate(self, x: View) -> float:
        records = self.records
        if not records.end[x >> 1]:
            return self.store.size(x)
        remaining = 0.0
        variance = 0.0
        first = records.find(x, self.store.min(x))
        last = records.find(x, self.store.max(x))
        dense = not self.store.has_holes(x)
        self.store.work += last - first
        for record in range(first, last + 1):
            single = records.low[record] == records.high[record]
            count = 1 if dense and single else records.values_left(x, record)
            remaining += count * (1 - records.mean[record])
            if self.risk:
                variance += count * records.variance(record)
        return remaining + self.risk * sqrt(variance) if self.risk else remaining

    def value(self, x: View) -> int:
        if x == self.node_variable:
            self.node_variable = NONE
            return self.node_value
        return Observing.value(self, x)

    # Probing

    def _cut(self, x: View, splits: int) -> None:
        """Fill `parts`: the domain halved so many times, or one part a record if that is NONE."""
        store = self.store
        records = self.records
        self.parts.size = 0
        if splits != NONE:
            self._halve(x, store.min(x), store.max(x), splits)
            return
        for record in range(records.find(x, store.min(x)), records.find(x, store.max(x)) + 1):
            self._halve(x, records.low[record], records.high[record], 0)

    def _halve(self, x: View, low: int, high: int, splits: int) -> None:
        low = self.store.next_value(x, low - 1)
        high = -self.store.next_value(x ^ 1, -high - 1)
        if low < high and splits:
            self._halve(x, low, (low + high) >> 1, splits - 1)
            self._halve(x, ((low + high) >> 1) + 1, high, splits - 1)
        elif low <= high:
            self.parts.push(low)
            self.parts.push(high)

    def _try(self, x: View, low: int, high: int) -> bool:
        level = self.store.level
        consistent = self.stepper.probe(x, low, high)
        self.stepper.backtrack(level)
        return consistent

    def probe_root(self, prober: Prober) -> None:
        for x in self.candidates:
            if prober.may_go_on() and not self.store.is_fixed(x):
                self._probe_parts(prober, x, self.splits, False)
        for x in self.candidates:
            if self.risk and prober.may_go_on() and not self.store.is_fixed(x):
                self._probe_parts(prober, x, SECOND_LOOK_SPLITS, True)

    def _probe_parts(self, prober: Prober, x: View, splits: int, observed: bool) -> None:
        """Try each part of a domain, and remove those that fail."""
        self._cut(x, splits)
        for k in range(0, self.parts.size, 2):
            low = self.store.next_value(x, self.parts.at[k] - 1)
            high = -self.store.next_value(x ^ 1, -self.parts.at[k + 1] - 1)
            if low > high or self.store.is_fixed(x) or not prober.may_go_on():
                continue
            if prober.try_part(x, low, high) and low < high:
                self._share_impact(x, low, high, observed)

    def _share_impact(self, x: View, low: int, high: int, observed: bool) -> None:
        """Give each value of a part an equal share of the space that the part left."""
        records = self.records
        first = records.find(x, low)
        last = records.find(x, high)
        count = 0.0
        for record in range(first, last + 1):
            inside = min(high, records.high[record]) - max(low, records.low[record]) + 1
            count += min(inside, records.values_left(x, record))
        for record in range(first, last + 1):
            if observed:
                records.count[record] = max(1, records.count[record])
                records.observe(record, 1 - (1 - self.impact) / count)
            elif not records.count[record]:
                records.mean[record] = 1 - (1 - self.impact) / count
        self._rescore(x)

    def break_tie(self, tied: Stack) -> View:
        """Choose by the true impacts at this node. A value that fails is to be removed first."""
        best = tied.at[0]
        least_remaining: float = inf
        for t in range(min(tied.size, MOST_TIES) if tied.size > 1 else 0):
            x = tied.at[t]
            self._cut(x, self.splits)
            remaining = 0.0
            least_impact: float = inf
            value = self.store.min(x)
            for k in range(0, self.parts.size, 2):
                low = self.parts.at[k]
                high = self.parts.at[k + 1]
                if not self._try(x, low, high) and self._doom(x, low, high):
                    return x
                remaining += 1 - self.impact
                if self.impact < least_impact:
                    least_impact = self.impact
                    value = low
            if remaining < least_remaining:
                least_remaining = remaining
                best = self.node_variable = x
                self.node_value = value
        return best

    def _doom(self, x: View, low: int, high: int) -> bool:
        """Offer a failed part as the decision, if one literal can name it."""
        store = self.store
        if low == store.min(x) and high < store.max(x):
            self.doomed = store.at_most(x, high)
        elif high == store.max(x) and low > store.min(x):
            self.doomed = store.literal(x, low)
        elif low == high:
            self.doomed = store.equals(x, low)
        else:
            return False
        self.node_variable = NONE
        return True
