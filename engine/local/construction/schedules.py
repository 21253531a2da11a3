"""List scheduling: take the times in an order, and put each as early, or as late, as it fits."""

from fzn_engine.arrays import Doubles, Longs, doubles, flags, longs
from fzn_engine.local.construction.choosing import Chooser
from fzn_engine.local.construction.constants import ANY_VALUE, FARTHEST, SWITCH_ON, TIME
from fzn_engine.local.construction.timeline import Timeline
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack

MOST_PLACES = 40  # that are tried of one variable's values


class ListScheduling:
    def __init__(self, chooser: Chooser, timeline: Timeline) -> None:
        count: int = chooser.model.variable_count
        self.chooser = chooser
        self.box = chooser.box
        self.timeline = timeline
        self.priority: Doubles = doubles(count)  # the least goes first
        self.is_kept = flags(count)  # it is done the way that the guide has it
        self.length = longs(count)  # of each, as it was last placed
        self.thrift = 0.0  # how much more a task's length counts than for its end alone
        self.shortest = 0  # of the ways that were tried last
        self.is_backward = False
        self.is_listed = flags(count)
        self.path = Stack()  # pairs of a time and the next of its neighbours
        self.order = Stack()
        self.chain = longs(count)  # the longest one of tasks from each on, in the last direction

    def follow(self, values: Longs, is_backward: bool) -> None:
        """Keep the order of a solution: that of its starts, or backward that of its ends."""
        self.chooser.take_guide(values)
        x: Variable
        for x in self.timeline.times:
            self.priority[x] = -values[x] - self.length[x] if is_backward else values[x]
            self.is_kept[x] = True

    def list_times(self, is_backward: bool) -> None:
        """By priority, except that each comes after those that go before it."""
        priority = memoryview(self.priority)
        self.is_backward = is_backward
        self.order.size = 0
        self.is_listed = flags(len(self.is_listed))
        self.chain = longs(len(self.chain))
        self.box.work += 5 * len(self.timeline.times)
        x: Variable
        for x in sorted(self.timeline.times, key=priority.__getitem__):
            self._enter(x)
            while self.path.size:
                self._advance()

    def _enter(self, x: Variable) -> None:
        if not self.is_listed[x]:
            self.is_listed[x] = True
            self.path.push(x)
            self.path.push(self.timeline.neighbours.start[2 * x + self.is_backward])

    def _advance(self) -> None:
        x = self.path.at[self.path.size - 2]
        place = self.path.at[self.path.size - 1]
        if place < self.timeline.neighbours.start[2 * x + self.is_backward + 1]:
            self.path.at[self.path.size - 1] += 1
            self._enter(self.timeline.neighbours.item[place])
            return
        self.path.size -= 2
        longest: int = 0
        for k in range(self.timeline.neighbours.start[2 * x + self.is_backward], place):
            longest = max(longest, self.chain[self.timeline.neighbours.item[k]])
        self.chain[x] = longest + self.timeline.least_length[x]
        if self.chooser.decisions.stage[x] == TIME:
            self.order.push(x)

    def place(self, x: Variable) -> bool:
        """The way of doing it is the one that costs least, and then ends first."""
        self._list_options(x)
        holds = self._follow_guide(x) or self._take_best(x) or self._push(x)
        self.length[x] = self.timeline.length(x)
        return holds

    def place_soon(self, x: Variable, soonest: int) -> int:
        """Return when it can come. If that is later than hoped, the caller must undo this.

        A slower way of doing it counts as coming later by the difference.
        """
        box = self.box
        self._list_options(x)
        if self.chooser.options.size:
            return (
                box.low(x) + max(0, self.length[x] - self.shortest) if self.place(x) else FARTHEST
            )
        if box.low(x) > soonest:
            return box.low(x)
        box.moving = x
        box.is_backward = False
        box.delay = 0
        if not self.chooser.propagation.decide(x, soonest, soonest) and box.delay:
            return soonest + box.delay
        return box.low(x) if self.place(x) else FARTHEST

    def _push(self, x: Variable) -> bool:
        is_wanted_high = self.chooser.decisions.cost[x] < 0
        return self.box.is_fixed(x) or self.chooser.push(x, self.is_backward or is_wanted_high)

    def _list_options(self, x: Variable) -> None:
        chooser = self.chooser
        options = self.timeline.options
        chooser.options.size = 0
        for k in range(options.start[x], options.start[x + 1]):
            y = options.item[k]
            is_repeat = k > options.start[x] and y == options.item[k - 1]
            if self.box.is_fixed(y) or (is_repeat and options.weight[k] == options.weight[k - 1]):
                continue
            if options.weight[k] == SWITCH_ON:
                chooser.offer(y, 1, FARTHEST)
            elif options.weight[k] != ANY_VALUE:
                chooser.offer(y, 0, 0)
            elif self.is_kept[x]:
                chooser.offer(y, chooser.guide[y], chooser.guide[y])
            else:
                self._offer_values(y)

    def _offer_values(self, y: Variable) -> None:
        """Spread over its domain, with both ends."""
        width = self.box.high(y) - self.box.low(y)
        count: int = min(width, MOST_PLACES)
        for k in range(count + 1):
            value = self.box.domains.next_up(y, self.box.low(y) + k * width // count)
            self.chooser.offer(y, value, value)

    def _follow_guide(self, x: Variable) -> bool:
        chooser = self.chooser
        options = chooser.options
        mark = self.box.trail.size
        if not (self.is_kept[x] and options.size):
            return False
        for option in range(0, options.size, 3):
            if (
                options.at[option + 1]
                <= chooser.guide[options.at[option]]
                <= options.at[option + 2]
            ):
                chooser.take(option)
        if self._push(x):
            return True
        self.box.undo(mark)
        return False

    def _take_best(self, x: Variable) -> bool:
        chooser = self.chooser
        mark = self.box.trail.size
        best: int = NONE
        least_cost: int = FARTHEST
        first_end: float = FARTHEST
        self.shortest = FARTHEST
        for option in range(0, chooser.options.size, 3):
            if chooser.take(option) and self._push(x):
                cost = chooser.propagation.cost()
                self.shortest = min(self.shortest, self.timeline.length(x))
                length = chooser.blurred((1 + self.thrift) * self.timeline.length(x))
                end = length + (-self.box.low(x) if self.is_backward else self.box.low(x))
                if cost < least_cost or (cost == least_cost and end < first_end):
                    best = option
                    least_cost = cost
                    first_end = end
            self.box.undo(mark)
        if best == NONE or not (chooser.take(best) and self._push(x)):
            return False
        if chooser.decisions.is_position[chooser.options.at[best]]:
            return self._slide(x, best, mark)
        return True

    def _slide(self, x: Variable, option: int, mark: int) -> bool:
        """Only some places across were tried for a box, so it may have room to go further."""
        chooser = self.chooser
        along = self.box.low(x)
        self.box.undo(mark)
        if chooser.propagation.decide(x, along, along):
            if chooser.push(chooser.options.at[option], False):
                return True
            self.box.undo(mark)
        return chooser.take(option) and self._push(x)
