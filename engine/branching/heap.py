"""A binary heap of items by falling activity."""

from fzn_engine.arrays import doubles, grown, ints


class ActivityHeap:
    def __init__(self) -> None:
        self.activity = doubles(64)
        self.place = ints(64)  # 0 if the item is not in the heap
        self.size = 0
        self.items = ints(64)  # from place 1

    def grow(self, count: int) -> None:
        """Make room for the items below `count`. 0 is no item."""
        self.activity = grown(self.activity, count)
        self.place = grown(self.place, count)
        self.items = grown(self.items, count)

    def promote(self, item: int) -> None:
        """Insert an item, or move it up after its activity has risen."""
        place: int = self.place[item]
        if place == 0:
            self.size += 1
            place = self.size
        while place > 1 and self.activity[self.items[place >> 1]] < self.activity[item]:
            self._put(self.items[place >> 1], place)
            place >>= 1
        self._put(item, place)

    def pop(self) -> int:
        top = self.items[1]
        item = self.items[self.size]
        self.size -= 1
        place: int = 1
        while 2 * place <= self.size:
            child = 2 * place
            activity = self.activity[self.items[child]]
            if child < self.size and self.activity[self.items[child + 1]] > activity:
                child += 1
            if self.activity[self.items[child]] <= self.activity[item]:
                break
            self._put(self.items[child], place)
            place = child
        self._put(item, place)
        self.place[top] = 0
        return top

    def scale(self, factor: float) -> None:
        for item in range(len(self.activity)):
            self.activity[item] *= factor

    def _put(self, item: int, place: int) -> None:
        self.items[place] = item
        self.place[item] = place
