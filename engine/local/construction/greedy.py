"""The dives that are worth making: greedy in several orders, and again from a solution."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from fzn_engine.arrays import Longs
from fzn_engine.local.construction.constants import EARLY, FARTHEST
from fzn_engine.local.construction.dive import Dive
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random

HASTES = (0.0, 1.0, -1.0, 4.0, -4.0)  # see tours.py
THRIFTS = (0.0, 1.0, 3.0)  # see schedules.py
BULKS = (1.0, 0.0, 0.5, 3.0)  # the power of a box's breadth in its priority
PLAIN_DIVES = 6  # the later ones are blurred


class Draft(NamedTuple):
    values: Longs
    cost: int
    failures: int  # variables for which no value held


class Greedy:
    def __init__(self, wiring: Wiring, randomness: Random, uses_deltas: bool) -> None:
        self.randomness = randomness
        self.dive = dive = Dive(wiring, randomness)
        self.box, self.times = dive.box, dive.timeline.times
        stage, weight, cost = dive.decisions.stage, dive.decisions.weight, dive.decisions.cost
        sequenced = dict.fromkeys(dive.decisions.sequenced.to_list())
        self.sequenced = [x for x in sequenced if stage[x] == EARLY]
        self.choices = [x for x, own in enumerate(stage) if own == EARLY and x not in sequenced]
        # Where each item picks one Boolean, the others mostly say that a bin or a site is open.
        group = dive.decisions.group
        has_groups = any(group[x] != NONE for x in self.choices)
        self.openings = {x for x in self.choices if has_groups and group[x] == NONE and cost[x] > 0}
        # The greatest goes first. They give first-fit-decreasing, and the best ratio for a sack.
        self.orders: list[Callable[[Variable], float]] = [
            lambda x: weight[x] + 1e9 * abs(cost[x]) / (weight[x] + 1e-9),
            weight.__getitem__,
            lambda x: -x,
        ]
        if uses_deltas:
            self.orders.append(lambda x: dive.delta[x] + 1e-3 * weight[x])
        self.count = 0
        self.left_over: list[int] = []  # by haste
        self.most_work = 20_000_000 + 200 * wiring.model.operand.size

    @property
    def is_schedule(self) -> bool:
        timeline = self.dive.timeline
        has_tasks = len(timeline.lengths.item) + len(timeline.neighbours.item) > 0
        return len(self.times) > 1 and has_tasks and not self.dive.tours

    def fresh(self, must_finish: bool) -> Draft | None:
        dive, number, fraction = self.dive, self.count, self.randomness.fraction
        self.count += 1
        noise = dive.chooser.noise = 0.0 if number < PLAIN_DIVES else 0.3 * fraction() ** 2
        order = self.orders[number % len(self.orders)]
        keys = {x: -order(x) * (1 + noise * fraction()) for x in self.choices}
        keys |= dict.fromkeys(self.openings, inf)
        dive.order.size = 0
        dive.order.extend(self.sequenced + sorted(keys, key=keys.__getitem__))
        for tours in dive.tours:
            tours.haste = self._haste(number)
        self._prioritise(number, noise)
        dive.keeps_choices = False
        dive.dispatches = self.is_schedule and number % 4 in (1, 2) and not dive.timeline.breadth
        # A tour that is forced is of little use before each haste has been tried.
        draft = self._run(FARTHEST, False, must_finish and not (dive.tours and number % 8 < 7))
        if dive.tours and number < len(HASTES):
            self.left_over.append(sum(tours.left_over for tours in dive.tours))
        return draft

    def _haste(self, number: int) -> float:
        """Each in turn, and then those that have come nearest to a whole tour."""
        if number < len(HASTES):
            return HASTES[number]
        best = [h for h, count in zip(HASTES, self.left_over) if count == min(self.left_over)]
        return best[self.randomness.below(len(best))] * (0.5 + self.randomness.fraction())

    def _prioritise(self, number: int, noise: float) -> None:
        """The latest start goes by the work that is left, and the earliest by that before it."""
        scheduling, box = self.dive.scheduling, self.box
        self.dive.propagation.reset()
        scheduling.list_times(is_backward=True)
        scheduling.thrift = THRIFTS[number // 2 % len(THRIFTS)]
        end, blend = max(map(box.high, self.times), default=0), 0.5 * (number // 3 % 3)
        breadth = self.dive.timeline.breadth
        for x in self.times:
            left: float = max(end - box.high(x), scheduling.chain[x])
            if x in breadth:
                left *= max(1, breadth[x]) ** BULKS[number % len(BULKS)]
            blur = 1 + noise * self.randomness.fraction()
            scheduling.priority[x] = (blend * box.low(x) - left) * blur
            scheduling.is_kept[x] = False

    def _run(self, cutoff: int, is_backward: bool, must_finish: bool = False) -> Draft | None:
        dive, before = self.dive, self.box.work
        dive.must_finish = must_finish
        self.box.work += 500 + 15 * (len(self.choices) + len(self.times))
        if dive.run(cutoff, is_backward, self.most_work):
            return Draft(dive.values(), dive.propagation.cost(), dive.chooser.failures)
        if self.box.work - before >= self.most_work:
            self.most_work *= 2
        return None

    def _follow(self, guide: Draft, is_backward: bool) -> None:
        self.dive.keeps_choices, self.dive.dispatches = True, False
        self.dive.scheduling.follow(guide.values, is_backward)

    def finished(self, draft: Draft) -> Draft:
        """With the same choices and orders, but each time pushed as far as those allow."""
        self._follow(draft, False)
        return self._better(self._run(FARTHEST, False), draft)

    def justified(self, draft: Draft) -> Draft:
        """All is pushed late, and then early in the new order, which closes gaps."""
        self._follow(draft, True)
        late = self._run(draft.cost, True)
        return self._better(late and self.finished(late), draft)

    def shaken(self, draft: Draft) -> Draft | None:
        """The times in a window lose their order, and some of them the way that they are done."""
        scheduling, randomness, values = self.dive.scheduling, self.randomness, draft.values
        self._follow(draft, False)
        by_time = sorted(self.times, key=values.__getitem__)
        count = min(len(by_time), 2 + int(min(len(by_time), 150) * randomness.fraction() ** 2))
        first = randomness.below(len(by_time) - count + 1)
        reach = values[by_time[first + count - 1]] - values[by_time[first]] + 1
        reach_used, part = reach * randomness.fraction(), randomness.fraction() ** 2
        for x in by_time[first : first + count]:
            scheduling.priority[x] += reach_used * (randomness.fraction() - 0.5)
            scheduling.is_kept[x] = randomness.fraction() > part
        self.dive.chooser.noise = 0.3 * randomness.fraction()
        scheduling.thrift = THRIFTS[randomness.below(len(THRIFTS))]
        return self._run(FARTHEST, False)

    @staticmethod
    def _better(new: Draft | None, old: Draft) -> Draft:
        return new if new is not None and new.cost <= old.cost else old
