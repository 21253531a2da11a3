"""Tabu search on the critical path: Zhang's N7, and Mastrolilli's moves between machines."""

from fzn_engine.arrays import ints, longs
from fzn_engine.local.schedules.constants import BEFORE, LONG_AGO
from fzn_engine.local.schedules.critical import CriticalPath
from fzn_engine.model.constants import NONE

MEMORY = 1 << 14  # places for the pairs that may not come back; two may share one
FARTHEST = 30  # that a task moves within its block
MACHINE_TENURE = 15
MOST_TRIED = 30  # tasks of the path, on other machines
THRIFT = 0.5  # what a longer mode counts against a move, since it leaves less room for others


class ShopTabu:
    """A *block* is a stretch of the path on one machine. Without setups only its ends matter."""

    def __init__(self, path: CriticalPath, tenure: int) -> None:
        self.path = path
        self.orders = path.orders
        self.layout = path.layout
        self.randomness = path.randomness
        self.tabu_until = longs(MEMORY)
        self.steps = 0
        self.tenure = tenure  # a move may not be undone for so many steps, or up to twice that
        self.stall = 0  # steps since the best
        self.best = 0
        self.stretch = ints(FARTHEST + 1)  # places on the path, in their new order
        # The move that is ahead, by the places on the path that it goes from and to.
        self.score = 0.0
        self.source = 0
        self.destination = 0  # or the task that it follows on another machine
        self.alternative = 0  # NONE within a block

    def begin(self) -> None:
        """In the window as it is now."""
        self.path.measure()
        self.steps += 1000
        self.stall = 0
        self._keep()

    def _keep(self) -> None:
        self.best = self.path.longest
        self.orders.keep()

    def return_to_best(self) -> None:
        orders = self.orders
        orders.restore()
        for place in range(orders.first, orders.end):
            self.path.read_mode(orders.order[place])
        self.path.measure()

    def run(self, patience: int, work: int) -> bool:
        """Return whether it has stalled for so many steps, or has no move."""
        work_limit = self.layout.work + work
        while self.stall < patience and self.layout.work < work_limit:
            self.steps += 1
            self.stall += 1
            self._find_move()
            if self.source == NONE:
                return True
            if self._make_move() and self.path.longest <= self.best:
                self.stall = 0 if self.path.longest < self.best else self.stall
                self._keep()
        return self.stall >= patience

    # Finding the best move

    def _find_move(self) -> None:
        path = self.path
        path.trace()
        self.source = NONE
        self.score = 1e300
        first: int = 0
        for place in range(path.size):
            point = path.at[place]
            if place + 1 == path.size or self.orders.later[point] != path.at[place + 1]:
                if first < place:
                    self._try_block(first, place)
                first = place + 1
            if self.layout.is_flexible(point) and self.randomness.below(path.size) < MOST_TRIED:
                self._try_machines(place)

    def _offer(self, estimate: int, bias: float, is_tabu: bool) -> bool:
        """A tabu move is taken if it beats the best, or at random if there is no other."""
        score = estimate + bias + 0.5 * self.randomness.fraction()
        if is_tabu and estimate >= self.best:
            score = 1e200 * self.randomness.fraction()
        if score >= self.score:
            return False
        self.score = score
        return True

    def _try_block(self, first: int, last: int) -> None:
        has_setups: bool = self.orders.setups.has_any
        if has_setups or first > 0 or self._may_start_sooner(first, last):
            for place in range(first + 1, min(last, first + FARTHEST) + 1):
                self._try_shift(place, first)
                if place > first + 1:
                    self._try_shift(first, place)
        if has_setups or last + 1 < self.path.size or self._may_end_sooner(first, last):
            for place in range(max(first, last - FARTHEST), last):
                self._try_shift(place, last)
                if place < last - 1:
                    self._try_shift(last, place)
        for place in range(first + 1, last if has_setups else 0):
            low = max(first + 1, place - FARTHEST)
            other = low + self.randomness.below(min(last, place + FARTHEST) - low)
            if other != place:
                self._try_shift(place, other)

    def _may_start_sooner(self, first: int, last: int) -> bool:
        path = self.path
        ready = path.ready[first]
        for place in range(first + 1, last + 1):
            ready = min(ready, path.ready[place])
        point = path.at[first]
        return max(ready, self.orders.machine_ready(point)) < self.orders.head[point]

    def _may_end_sooner(self, first: int, last: int) -> bool:
        path = self.path
        orders = self.orders
        point = path.at[last]
        rest = path.rest[last] - orders.length[point]
        for place in range(first, last):
            rest = min(rest, path.rest[place] - orders.length[path.at[place]])
        return max(rest, path.tail[orders.later[point]]) + orders.length[point] < path.tail[point]

    def _try_shift(self, source: int, destination: int) -> None:
        path = self.path
        if abs(source - destination) > 1 and self._may_close_cycle(source, destination):
            return
        first = min(source, destination)
        count = abs(source - destination) + 1
        is_tabu: bool = False
        for k in range(count):
            place = first + k + (1 if source < destination else -1)
            self.stretch[k] = place if first + k != destination else source
            if first + k != source:
                is_tabu |= self.tabu_until[self._reversal(source, first + k)] > self.steps
        if self._offer(
            self._estimate(path.at[first], path.at[first + count - 1], count), 0, is_tabu
        ):
            self.source = source
            self.destination = destination
            self.alternative = NONE

    def _may_close_cycle(self, source: int, destination: int) -> bool:
        """Whether its own job could lead to the task that it passes last."""
        path = self.path
        orders = self.orders
        point = path.at[source]
        other = path.at[destination]
        if source < destination:
            return path.tail[other] < path.rest[source] - orders.length[point]
        return orders.head[other] + orders.length[other] < path.ready[source]

    def _estimate(self, old_first: int, old_last: int, count: int) -> int:
        """The longest path through the stretch, if all other heads and tails stayed as they are."""
        path = self.path
        orders = self.orders
        other = orders.earlier[old_first]
        time = orders.head[other]
        longest: int = LONG_AGO
        for k in range(count):
            place = self.stretch[k]
            time = max(path.ready[place], time + orders.distance(other, path.at[place]))
            longest = max(longest, time + path.rest[place])
            other = path.at[place]
        self.layout.work += 10 + 5 * count
        following = orders.later[old_last]
        return max(longest, time + orders.distance(other, following) + path.tail[following])

    def _try_machines(self, place: int) -> None:
        layout = self.layout
        point = self.path.at[place]
        choice = layout.choice[point]
        own = layout.pick[choice]
        overspent = layout.overspent
        for k in range(layout.allowed.start[choice], layout.allowed.start[choice + 1]):
            layout.choose(choice, layout.allowed.item[k])
            is_task: bool = layout.length.at[layout.mode[point]] > 0
            if layout.pick[choice] != own and is_task and layout.overspent <= overspent:
                self._try_machine(place, point, layout.mode[point])
        layout.choose(choice, own)

    def _try_machine(self, place: int, point: int, mode: int) -> None:
        """Only between the tasks that end before it is ready and those that can wait for it."""
        path = self.path
        orders = self.orders
        layout = self.layout
        use = layout.first_use.at[mode]
        length = layout.length.at[mode]
        ready = max(layout.low.at[mode], layout.reach(4 * point + BEFORE, orders.head))
        rest = max(path.rest_of(point), path.target - layout.high.at[mode])
        is_tabu: bool = self.tabu_until[self._cell(point, -1 - use)] > self.steps
        bias = THRIFT * (length - orders.length[point])
        after = orders.anchor[layout.use_resource.at[use]]
        layout.work += 30
        while after != point:
            before = orders.later[after]
            layout.work += 2
            is_last: bool = not orders.has(before)
            if before != point and (is_last or orders.head[before] + orders.length[before] > ready):
                start = orders.head[after] + orders.length[after]
                tail = length + path.tail[before]
                if orders.setups.has_any:
                    start += orders.setups.between(orders.use[after], use)
                    tail += orders.setups.between(use, orders.use[before])
                if self._offer(max(ready, start) + max(rest, tail), bias, is_tabu):
                    self.source = place
                    self.destination = after
                    self.alternative = layout.pick[layout.choice[point]]
                is_last = is_last or path.tail[before] + length <= rest
            if is_last:
                return
            after = before

    # Making it

    def _cell(self, one: int, other: int) -> int:
        return (one * 40503 + other * 977) & (MEMORY - 1)

    def _reversal(self, one: int, other: int) -> int:
        """Of the order that two places on the path do not have now."""
        return self._cell(self.path.at[max(one, other)], self.path.at[min(one, other)])

    def _make_move(self) -> bool:
        path = self.path
        orders = self.orders
        point = path.at[self.source]
        if self.alternative != NONE:
            until = self.steps + MACHINE_TENURE + self.randomness.below(MACHINE_TENURE)
            self.tabu_until[self._cell(point, -1 - orders.use[point])] = until
            is_done: bool = orders.move(point, self.alternative, self.destination)
            if not is_done:
                mode = self.layout.first_mode[point] + self.alternative
                self.tabu_until[self._cell(point, -1 - self.layout.first_use.at[mode])] = until
            path.read_mode(point)
        else:
            after = path.at[self.destination]
            after = after if self.source < self.destination else orders.earlier[after]
            is_done = orders.move(point, self.layout.pick[self.layout.choice[point]], after)
            self._forbid(is_done)
        if is_done:
            path.update(orders.changed_first, orders.changed_last)
        return is_done

    def _forbid(self, is_done: bool) -> None:
        """To undo it, or if it closed a cycle, to try it again."""
        path = self.path
        until = self.steps + self.tenure + self.randomness.below(self.tenure)
        if not is_done:
            self.tabu_until[self._reversal(self.source, self.destination)] = until
            return
        point = path.at[self.source]
        for place in range(self.destination, self.source):
            self.tabu_until[self._cell(path.at[place], point)] = until
        for place in range(self.source + 1, self.destination + 1):
            self.tabu_until[self._cell(point, path.at[place])] = until
