"""Entries grouped by their keys, such as the terms of a matrix by their columns."""

from fzn_engine.arrays import Longs, ints, longs
from fzn_engine.stack import Stack


class Entries:
    """For an `Incidence` whose entries can be gone through only once."""

    def __init__(self) -> None:
        self.words = Stack()
        self.size = 0

    def add(self, key: int, item: int, weight: int) -> None:
        self.words.push(key)
        self.words.push(item)
        self.words.push(weight)
        self.size += 1


class Incidence:
    """A key's entries are `start[key]:start[key + 1]`, in the order in which they were given.

    `count` each entry's key, then call `allot`, and then `place` each entry.
    """

    def __init__(self, key_count: int) -> None:
        self.start = ints(key_count + 2)
        self.item = ints(0)
        self.weight: Longs = longs(0)

    def count(self, key: int) -> None:
        self.start[key + 2] += 1

    def allot(self) -> None:
        # Each start is kept one place on, until placing moves it there from the one before.
        for key in range(2, len(self.start)):
            self.start[key] += self.start[key - 1]
        self.item = ints(self.start[len(self.start) - 1])
        self.weight = longs(len(self.item))

    def place(self, key: int, item: int, weight: int) -> None:
        self.item[self.start[key + 1]] = item
        if weight:  # zeros that are never written take no memory
            self.weight[self.start[key + 1]] = weight
        self.start[key + 1] += 1

    def fill(self, entries: Entries) -> None:
        words = entries.words
        for i in range(0, words.size, 3):
            self.count(words.at[i])
        self.allot()
        for i in range(0, words.size, 3):
            self.place(words.at[i], words.at[i + 1], words.at[i + 2])

    def length(self, key: int) -> int:
        return self.start[key + 1] - self.start[key]
