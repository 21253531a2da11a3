"""Good solutions of the other workers, for a search to recombine its own with."""

from typing import NamedTuple

from fzn_engine.arrays import Longs
from fzn_engine.randomness import Random

POOL_SIZE = 8
OFFER_WORK = 20_000_000  # between two offers; the gate must confirm each
SIZE_WORK = 200  # and so much more for each word of the model


class Mate(NamedTuple):
    cost: int
    numbers: Longs  # of the model's variables
    extended: "Longs | None" = None  # of the engine's


def distance(first: Mate, second: Mate) -> int:
    import numpy as np

    return int(np.count_nonzero(np.not_equal(first.numbers, second.numbers)))


class Mates:
    def __init__(self, model_size: int) -> None:
        self.pool: list[Mate] = []
        self.goes_own_way = False  # its searches are slow to take the team's best solution
        self.offered: Mate | None = None
        self.interval = OFFER_WORK + SIZE_WORK * model_size
        self.due = 0

    def add(self, mate: Mate) -> None:
        """In a full pool it can only replace one that is much like it, or else the worst."""
        pool = self.pool
        distances = [distance(mate, other) for other in pool]
        if len(pool) < POOL_SIZE and all(distances):
            pool.append(mate)
            return
        nearest = distances.index(min(distances))
        worst = max(range(len(pool)), key=lambda place: pool[place].cost)
        rival = worst if 2 * distances[nearest] > distances[worst] else nearest
        if mate.cost <= pool[rival].cost:
            pool[rival] = mate

    def draw(self, randomness: Random) -> Mate | None:
        """The better, the likelier."""
        ranked = sorted(self.pool, key=lambda mate: mate.cost)
        return ranked[randomness.early(len(ranked))] if ranked else None

    def is_due(self, work: int) -> bool:
        """Whether it is time to offer one, and to draw one. A yes is taken to be acted on."""
        if work < self.due:
            return False
        self.due = work + self.interval + work // 50
        return True

    def collect(self) -> Mate | None:
        mate, self.offered = self.offered, None
        return mate
