"""What a team and its workers tell each other, and the two ends of the way between them.

A worker sends a `Report`, and no other until a `Reply` has come. So nothing piles up behind a slow
line, and the batches grow instead. All of it is plain data that can be pickled.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from fzn_engine.arrays import longs_from
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.search.settings import Settings

MOMENT = 0.005  # seconds

Fact: TypeAlias = tuple[int, int, int]  # a literal as it travels: a relation, a view and a value
Path: TypeAlias = tuple[Fact, ...]  # from the root of a tree


class Job(NamedTuple):
    model: bytes  # presolved, and packed
    settings: Settings
    lists: bool


class Found(NamedTuple):
    """A solution as it travels."""

    numbers: bytes
    sets: dict[Variable, Ranges]
    reals: dict[Variable, float]
    cost: int
    is_unbounded: bool
    extended: bytes = b""  # the values of an engine's variables, if the finder has them
    numbering: int = 0  # of that engine
    activity: str = ""  # what found it

    @staticmethod
    def of(solution: Assignment) -> "Found":
        return Found(bytes(solution.numbers), *solution[1:])

    @property
    def assignment(self) -> Assignment:
        numbers = longs_from(self.numbers)
        return Assignment(numbers, self.sets, self.reals, self.cost, self.is_unbounded)


class Split(NamedTuple):
    path: Path
    fact: Fact  # the side that its proposer would search
    bound: int  # of the cost under the path


class Progress(NamedTuple):
    """Of a worker that lists. All that branches off before its path has been listed."""

    path: Path
    is_turned: tuple[bool, ...]  # beside the path: the fact's opposite is not this worker's to list
    gift: Path | None  # a part that it leaves to another


class Report(NamedTuple):
    """All but the solutions holds only for solutions that are better than those reported."""

    figures: dict[str, int]
    solutions: Sequence[Found] = ()  # its best, or those that it has listed
    mate: Found | None = None  # a good solution of its own, for the pool
    numbering: int = 0  # a hash of its engine's variables, once it has an engine
    bound: int | None = None
    news: bytes = b""
    cores: Sequence[Path] = ()  # facts of a leaf that cannot hold together
    split: Split | None = None
    progress: Progress | None = None
    is_done: bool = False  # it has shown that no solution is left


class Reply(NamedTuple):
    role: str
    best: Found | None = None  # if that is new to the worker
    mates: Sequence[Found] = ()
    bound: int | None = None
    news: Sequence[bytes] = ()
    senders: int = 1  # the other workers
    leaf: Path | None = None
    wants_split: bool = False  # of its leaf, or its part of a list


class Lost(NamedTuple):
    cause: str


class Line(Protocol):
    """A worker's end."""

    def send(self, report: Report, /) -> None: ...

    def receive(self, waits: bool, /) -> Reply | None:
        """If it waits, then for a moment only."""


class Exchange(Protocol):
    """The team's end. It starts workers on a job, and gives each a number from 1."""

    def start(self, job: Job, /) -> None: ...

    def receive(self, waits: bool, /) -> Iterable[tuple[int, Report | Lost]]:
        """If it waits, then for a moment only."""

    def send(self, worker: int, reply: Reply, /) -> None: ...

    def dismiss(self, worker: int, /) -> None: ...

    def close(self) -> None:
        """End all workers."""
