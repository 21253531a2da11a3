"""Listing by several workers. Each lists a part of the outputs' values, and gives parts away."""

from collections import Counter

from fzn_engine.model.assignment import Assignment
from fzn_engine.model.plan import Variable
from fzn_engine.search.enumeration import Enumeration, most_blocked
from fzn_engine.solver.workers.messages import Path, Progress
from fzn_engine.solver.workers.sharing import Sharing, opposite


class Parts:
    """The team's record of what is left to list. The parts never overlap.

    A worker's solutions and its progress come in one report, so the rest of a lost one is known.
    """

    def __init__(self, outputs: list[Variable]) -> None:
        self.outputs = outputs
        self.waiting: list[Path] = [()]
        self.held: dict[int, Progress] = {}
        # A worker's first solutions are blocked by its own clauses, and so are still in its part.
        self.blocked: set[object] = set()
        self.counts: Counter[int] = Counter()

    @property
    def is_closed(self) -> bool:
        return not (self.waiting or self.held)

    def is_new(self, worker: int, solution: Assignment) -> bool:
        numbers, sets = solution.numbers, solution.sets
        key = tuple([tuple(sets[x]) if x in sets else numbers[x] for x in self.outputs])
        is_new = key not in self.blocked
        self.counts[worker] += 1
        if self.counts[worker] <= most_blocked():
            self.blocked.add(key)
        return is_new

    def note(self, worker: int, progress: Progress | None) -> None:
        self.held.pop(worker, None)
        if progress is not None:
            self.held[worker] = progress
            self.waiting += [] if progress.gift is None else [progress.gift]

    def part_for(self, worker: int) -> Path | None:
        """A new one, if it has none. The shortest path likely leads to the most."""
        if worker in self.held or not self.waiting:
            return None
        path = min(self.waiting, key=len)
        self.waiting.remove(path)
        self.held[worker] = Progress(path, (True,) * len(path), None)
        return path

    def release(self, worker: int) -> None:
        if worker in self.held:
            path, is_turned, _ = self.held.pop(worker)
            branches = (k for k in range(len(path)) if not is_turned[k])
            self.waiting += [path, *((*path[:k], opposite(path[k])) for k in branches)]


def progress_of(enumeration: Enumeration, sharing: Sharing, gives: bool) -> Progress | None:
    """A worker's, at its root. None if it has listed all of its part."""
    if enumeration.is_part_listed:
        return None
    place = enumeration.give_away() if gives else -1
    path = tuple([sharing.fact(literal) for literal in enumeration.path.to_list()])
    gift = (*path[:place], opposite(path[place])) if place >= 0 else None
    return Progress(path, tuple(map(bool, enumeration.is_turned.to_list())), gift)
