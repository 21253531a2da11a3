"""The keys and picks from which list scheduling makes a new schedule out of old ones."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.local.schedules.constants import AFTER, BEFORE, LONG_AGO
from fzn_engine.local.schedules.serial import SerialScheme
from fzn_engine.randomness import Random


class Timetable:
    def __init__(self, starts: Longs, picks: Longs, cost: float) -> None:
        self.starts = starts
        self.picks = picks
        self.cost = cost


class Breeding:
    def __init__(self, scheme: SerialScheme, randomness: Random) -> None:
        self.scheme = scheme
        self.layout = scheme.layout
        self.ranking = scheme.ranking
        self.randomness = randomness
        self.urgency = longs(self.layout.count)
        self.is_fresh = False  # the keys owe nothing to an earlier schedule

    def by_rule(self, noise: float) -> None:
        """The least latest start goes first, which in a shop is the most work left."""
        layout = self.layout
        self.is_fresh = True
        self.ranking.sort(True)
        self._find_urgencies(0.0)
        span = self._span(self.urgency)
        if layout.costed.size > 1:
            self._find_urgencies(20 * noise * span)
        spread = noise * span * self.randomness.fraction()
        for point in range(layout.count):
            self.ranking.keys[point] = spread * self.randomness.fraction() - self.urgency[point]
            self.scheme.is_free[point] = layout.is_flexible(point)
        self.scheme.thrift = 4 * self.randomness.fraction()

    def _find_urgencies(self, leeway: float) -> None:
        """With a leeway, the jobs go ever more one by one, and the cheap ones last."""
        layout = self.layout
        for place in range(layout.count):
            point = self.ranking.order[place]
            delay: int = int(
                leeway * (0.5 + self.randomness.fraction()) / max(1, layout.weight[point])
            )
            own = max(-layout.high.at[layout.mode[point]], self._aim(point) - delay)
            self.urgency[point] = max(own, layout.reach(4 * point + AFTER, self.urgency))

    def _aim(self, point: int) -> int:
        """Each point that costs something would like to be as early as it can."""
        layout = self.layout
        if layout.steps.length(point):
            return -layout.tables.at[layout.steps.item[layout.steps.start[point]]]
        return -layout.low.at[layout.mode[point]] if layout.weight[point] else LONG_AGO

    def _span(self, times: Longs) -> float:
        """From the first task to the last."""
        layout = self.layout
        least: int = -LONG_AGO
        most: int = LONG_AGO
        for point in range(layout.count):
            if layout.length.at[layout.mode[point]] and not self.scheme.is_pinned[point]:
                least = min(least, times[point])
                most = max(most, times[point])
        return max(1, most - least)

    def copy(self, parent: Timetable) -> None:
        self.is_fresh = False
        self.scheme.follow(parent.starts)
        for choice in range(self.layout.choice_count):
            self.layout.choose(choice, parent.picks[choice])

    def blend(self, mother: Timetable, father: Timetable) -> None:
        """Between the two. Any order of two tasks that they agree on is kept."""
        layout = self.layout
        self.is_fresh = False
        part = 0.3 + 0.4 * self.randomness.fraction()
        for point in range(layout.count):
            gap = father.starts[point] - mother.starts[point]
            self.ranking.keys[point] = mother.starts[point] + part * gap
        for choice in range(layout.choice_count):
            is_fathers: bool = self.randomness.fraction() < part
            layout.choose(choice, father.picks[choice] if is_fathers else mother.picks[choice])

    def splice(self, mother: Timetable, father: Timetable) -> None:
        """A stretch of time as the mother has it, and the rest in the father's order."""
        layout = self.layout
        one = mother.starts[self.randomness.below(layout.count)]
        other = mother.starts[self.randomness.below(layout.count)]
        first = min(one, other)
        last = max(one, other)
        away = 2 * (self._span(mother.starts) + self._span(father.starts))
        self.copy(father)
        for point in range(layout.count):
            time = mother.starts[point]
            if first <= time <= last:
                self.ranking.keys[point] = time
                layout.choose(layout.choice[point], mother.picks[layout.choice[point]])
            else:
                self.ranking.keys[point] += away if time > last else -away

    def mutate(self, count: int) -> None:
        """Some points move towards others, and some choices change."""
        layout = self.layout
        randomness = self.randomness
        keys = self.ranking.keys
        self.scheme.thrift = 4 * randomness.fraction()
        for _ in range(count):
            point = randomness.below(layout.count)
            pull = randomness.fraction() * randomness.fraction()
            keys[point] += pull * (keys[randomness.below(layout.count)] - keys[point])
            self.scheme.is_free[point] = layout.is_flexible(point)
            choice = randomness.below(layout.choice_count)
            if randomness.below(2):
                k = layout.allowed.start[choice] + randomness.below(layout.allowed.length(choice))
                layout.choose(choice, layout.allowed.item[k])

    def shift_jobs(self, count: int) -> None:
        """Some chains of tasks each move as a whole, which no move of one task leads to."""
        keys = self.ranking.keys
        for _ in range(count):
            point = self.randomness.below(self.layout.count)
            shift = keys[self.randomness.below(self.layout.count)] - keys[point]
            shift *= self.randomness.fraction()
            keys[point] += shift
            self._shift_chain(point, BEFORE, shift)
            self._shift_chain(point, AFTER, shift)

    def _shift_chain(self, point: int, side: int, shift: float) -> None:
        arcs = self.layout.arcs
        while arcs.length(4 * point + side):
            key = 4 * point + side
            point = arcs.item[arcs.start[key] + self.randomness.below(arcs.length(key))]
            self.ranking.keys[point] += shift

    def distance(self, one: Timetable, other: Timetable) -> float:
        """How far a task has moved on average, in lengths of a task. A new mode counts as one."""
        layout = self.layout
        moved = 0.0
        lengths = 1.0
        for point in range(layout.count):
            length = layout.length.at[layout.mode[point]]
            choice = layout.choice[point]
            lengths += length
            shift: float = one.starts[point] - other.starts[point]
            moved += abs(shift) if length else 0
            moved += length if one.picks[choice] != other.picks[choice] else 0
        layout.work += layout.count
        return moved / lengths
