"""Put the points in the order of their keys, as far as the precedences allow."""

from fzn_engine.arrays import doubles, ints
from fzn_engine.local.schedules.constants import AFTER, BEFORE
from fzn_engine.local.schedules.layout import Layout


class TaskRanking:
    """Write `keys`, call `sort`, and read `order`."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.keys = doubles(layout.count)
        self.order = ints(layout.count)
        self.waiting = ints(layout.count)  # for so many others
        self.heap = ints(layout.count + 1)  # those that wait for none, from place 1
        self.size = 0

    def sort(self, is_backward: bool) -> None:
        layout = self.layout
        arcs = layout.arcs
        side: int = AFTER if is_backward else BEFORE
        for point in range(layout.count):
            self.waiting[point] = arcs.length(4 * point + side)
            if not self.waiting[point]:
                self._push(point)
        for place in range(layout.count):
            point = self.order[place] = self._pop()
            key = 4 * point + (side ^ 1)
            for k in range(arcs.start[key], arcs.start[key + 1]):
                self.waiting[arcs.item[k]] -= 1
                if not self.waiting[arcs.item[k]]:
                    self._push(arcs.item[k])
        layout.spend(80 * layout.count + 2 * len(arcs.item))

    def _push(self, point: int) -> None:
        self.size += 1
        place = self.size
        while place > 1 and self.keys[self.heap[place >> 1]] > self.keys[point]:
            self.heap[place] = self.heap[place >> 1]
            place >>= 1
        self.heap[place] = point

    def _pop(self) -> int:
        least = self.heap[1]
        moving = self.heap[self.size]
        self.size -= 1
        child: int = 2
        while child <= self.size:
            is_right: bool = self.keys[self.heap[child + 1]] < self.keys[self.heap[child]]
            child += is_right  # the place after the last still holds the one that moves
            if self.keys[self.heap[child]] >= self.keys[moving]:
                break
            self.heap[child >> 1] = self.heap[child]
            child *= 2
        self.heap[child >> 1] = moving
        return least
