"""Workers that take turns in one process, on a clock of counted work. One seed gives one search.

The team and its workers are the real ones. Each message is pickled, is late by `LATENCY`, and costs
both sides work. The team's own work is charged to the first worker, in whose process it runs.
"""

import heapq
import pickle
from collections import deque
from collections.abc import Iterator
from itertools import count

from fzn_engine.core.constants import FOREVER
from fzn_engine.core.errors import OutOfWorkError
from fzn_engine.solver.workers.messages import Job, Lost, Reply, Report
from fzn_engine.solver.workers.team import Team
from fzn_engine.solver.workers.worker import Worker, context_for

START_UP = 12_000_000  # of a process
LATENCY = 200_000  # each way: a millisecond or two
MESSAGE_WORK = 10_000  # at each end
BYTES_PER_WORK = 4
LONGEST_TURN = 100_000_000


def cost_of(message: Report | Reply) -> int:
    return MESSAGE_WORK + len(pickle.dumps(message)) // BYTES_PER_WORK


class Remote:
    """A worker of another core, and its line."""

    def __init__(self, simulation: "Simulation", number: int, job: Job) -> None:
        self.simulation, self.number = simulation, number
        self.context = context_for(job, number, self._poll)
        self.idle = simulation.now + simulation.start_up  # the time that it has not worked for
        self.reply: tuple[int, Reply] | None = None  # with the time at which it arrives
        self.worker = Worker(self.context, self)
        self.turns = self.worker.turns()

    @property
    def now(self) -> int:
        return self.context.store.work + self.idle

    def take_turn(self) -> None:
        try:
            next(self.turns)
        except StopIteration:
            self.idle = FOREVER
        except OutOfWorkError:
            self.simulation.post(self.now, self.number, Lost("its turn has no end"), 0)
            self.idle = FOREVER

    def _poll(self) -> None:
        """A search without restarts has one endless turn, and must be left there."""
        if self.now > 2 * self.simulation.now + LONGEST_TURN:
            raise OutOfWorkError

    def send(self, report: Report) -> None:
        work = cost_of(report)
        self.idle += work
        self.simulation.post(self.now, self.number, report, work)

    def receive(self, waits: bool) -> Reply | None:
        self.idle += self.simulation.latency * waits
        if self.reply is None or self.reply[0] > self.now:
            return None
        (_, reply), self.reply = self.reply, None
        return reply


class Simulation:
    """The exchange. Whenever the team listens, the others catch up with its clock."""

    def __init__(self, workers: int, start_up: int = START_UP, latency: int = LATENCY) -> None:
        self.numbers, self.start_up, self.latency = range(1, workers), start_up, latency
        self.team: Team
        self.idle = 0
        self.work_limit = FOREVER
        self.remotes: dict[int, Remote] = {}
        self.on_the_way: list[tuple[int, int, int, Report | Lost, int]] = []
        self.serial = count()
        self.losses: deque[tuple[int, int]] = deque()  # a time, and the worker that then dies

    @property
    def now(self) -> int:
        return self.team.context.store.work + self.team.arrivals.work + self.idle

    def start(self, job: Job) -> None:
        self.remotes = {number: Remote(self, number, job) for number in self.numbers}

    def post(self, time: int, number: int, message: Report | Lost, work: int) -> None:
        heapq.heappush(
            self.on_the_way, (time + self.latency, next(self.serial), number, message, work)
        )

    def receive(self, waits: bool) -> Iterator[tuple[int, Report | Lost]]:
        self.idle += self.latency * waits
        if (now := self.now) > self.work_limit:
            raise OutOfWorkError
        while self.losses and self.losses[0][0] <= now:
            self._kill(self.losses.popleft()[1])
        for remote in self.remotes.values():
            while remote.now < now:
                remote.take_turn()
        while self.on_the_way and self.on_the_way[0][0] <= now:
            _, _, number, message, work = heapq.heappop(self.on_the_way)
            self.idle += work
            yield number, message

    def _kill(self, number: int) -> None:
        """What it has sent is lost with it, unless that has arrived."""
        self.dismiss(number)
        self.on_the_way = sorted(one for one in self.on_the_way if one[2] != number)
        self.post(self.now, number, Lost("it was killed"), 0)

    def send(self, worker: int, reply: Reply) -> None:
        work = cost_of(reply)
        self.idle += work
        if remote := self.remotes.get(worker):
            remote.reply = self.now + self.latency, reply
            remote.idle += work

    def dismiss(self, worker: int) -> None:
        self.remotes.pop(worker, None)

    def close(self) -> None:
        pass
