"""Dispatching: of the times that wait for no other, the one that can come first goes next."""

from heapq import heappop, heappush

from fzn_engine.arrays import longs
from fzn_engine.local.construction.constants import FARTHEST, TIME
from fzn_engine.local.construction.schedules import ListScheduling
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.stack import Stack


class Dispatching:
    """No resource is left idle while a task waits for it. Priority only breaks ties."""

    def __init__(self, scheduling: ListScheduling) -> None:
        self.scheduling = scheduling
        self.box = scheduling.box
        self.neighbours = scheduling.timeline.neighbours
        self.stage = scheduling.chooser.decisions.stage
        self.waits_for = longs(len(self.stage))
        self.ready: list[tuple[int, float, Variable]] = []  # each can come no sooner than it says
        self.released = Stack()

    def begin(self) -> None:
        self.ready = []
        self.released.size = 0
        for x in range(len(self.stage)):
            self.waits_for[x] = self.neighbours.length(2 * x)
            if not self.waits_for[x]:
                self._make_ready(x)

    def _make_ready(self, x: Variable) -> None:
        if self.stage[x] == TIME:
            heappush(self.ready, (self.box.low(x), self.scheduling.priority[x], x))
        else:
            self.released.push(x)

    def _release(self) -> None:
        neighbours = self.neighbours
        while self.released.size:
            x = self.released.pop()
            for k in range(neighbours.start[2 * x + 1], neighbours.start[2 * x + 2]):
                self.waits_for[neighbours.item[k]] -= 1
                if not self.waits_for[neighbours.item[k]]:
                    self._make_ready(neighbours.item[k])

    def step(self) -> Variable:
        """Place one, or put it back. NONE at the end, which leaves those that found no place."""
        self._release()
        if not self.ready:
            return NONE
        soonest: int
        x: Variable
        soonest, priority, x = heappop(self.ready)
        self.box.work += 10
        mark = self.box.trail.size
        moment = self.scheduling.place_soon(x, soonest)
        if moment <= soonest:
            self.released.push(x)
        elif moment < FARTHEST:
            self.box.undo(mark)
            heappush(self.ready, (moment, priority, x))
        return x
