"""The few best solutions that differ, for the search to start again from."""

from typing import NamedTuple

from fzn_engine.arrays import Longs
from fzn_engine.randomness import Random

POOL_SIZE = 4


class Solution(NamedTuple):
    cost: int
    values: Longs  # of the engine's variables


class Pool:
    def __init__(self, first: Solution) -> None:
        self.solutions = [first]  # the best first, and one for each cost

    @property
    def best(self) -> Solution:
        return self.solutions[0]

    def add(self, solution: Solution) -> None:
        others = [other for other in self.solutions if other.cost != solution.cost]
        self.solutions = sorted([solution, *others], key=lambda one: one.cost)[:POOL_SIZE]

    def draw(self, randomness: Random) -> Solution:
        """The better, the likelier."""
        return self.solutions[randomness.early(len(self.solutions))]

    def draw_other(self, solution: Solution, randomness: Random) -> Solution:
        """It must have two."""
        others = [other for other in self.solutions if other is not solution]
        return others[randomness.below(len(others))]
