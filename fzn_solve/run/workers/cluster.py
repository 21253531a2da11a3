"""Workers on a Dask cluster. This end is the client; `machine.py` is the other."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from queue import SimpleQueue
from threading import Event, Thread
from time import monotonic
from typing import Any
from uuid import uuid4

from fzn_engine.solver.workers.messages import MOMENT, Job, Lost, Reply, Report
from fzn_solve.errors import ClusterError
from fzn_solve.run.interruption import Stop
from fzn_solve.run.workers.capacity import MOST_WORKERS, Needs
from fzn_solve.run.workers.connection import connect
from fzn_solve.run.workers.machine import Order, Post, serve
from fzn_solve.run.workers.processes import drained
from fzn_solve.version import VERSION

ROLL_CALL_SECONDS = 0.5
CLOSING_SECONDS = 0.15


@dataclass
class Machine:
    """One worker of Dask's, with one task of ours."""

    name: str
    numbers: range  # of our workers, one for each of its threads
    task: Any
    replies: Post


class Cluster:
    """A thread makes all calls to Dask, so that none of them delays a limit or a signal."""

    def __init__(self, address: str, needs: Needs, warn: Callable[[str], None]) -> None:
        self.address, self.needs, self.warn = address, needs, warn
        self.inbox: SimpleQueue[tuple[int, Report | Lost] | str | BaseException] = SimpleQueue()
        self.outbox: SimpleQueue[tuple[int, Reply | None]] = SimpleQueue()
        self.is_closed = Event()
        self.courier: Thread | None = None
        self.name = f"fzn-solve-{uuid4().hex}"
        self.machines: dict[str, Machine] = {}  # by address
        self.met: set[str] = set()
        self.last_number = 0  # of our workers
        self.client: Any = None

    def start(self, job: Job) -> None:
        self.courier = Thread(target=self._run, args=[job], daemon=True)
        self.courier.start()

    def receive(self, waits: bool) -> Iterator[tuple[int, Report | Lost]]:
        for item in drained(self.inbox, MOMENT * waits):
            if isinstance(item, BaseException):
                raise item
            if isinstance(item, str):
                self.warn(item)
            else:
                yield item

    def send(self, worker: int, reply: Reply) -> None:
        self.outbox.put((worker, reply))

    def dismiss(self, worker: int) -> None:
        self.outbox.put((worker, None))

    def close(self) -> None:
        """The tasks end when their client has left, however it does."""
        self.is_closed.set()
        if self.courier is not None:
            self.courier.join(CLOSING_SECONDS)

    # The courier's thread

    def _run(self, job: Job) -> None:
        try:
            with connect(self.address) as self.client:
                self._carry(job)
        except ClusterError as error:
            self.inbox.put(error)
        except Exception as error:  # whatever a lost connection raises
            cause = str(error) or type(error).__name__
            self.inbox.put(f"the cluster is lost ({cause}); stopping with what has been found")
            self.inbox.put(Stop())

    def _carry(self, job: Job) -> None:
        reports, roll_call = Post(self.name, self.client), 0.0
        while not self.is_closed.is_set():
            if monotonic() >= roll_call:
                self._call_roll(job)
                roll_call = monotonic() + ROLL_CALL_SECONDS
            for report in reports.take():
                self.inbox.put(report)
            self.is_closed.wait(Post.pause(len(self.machines)))
            replies = drained(self.outbox, 0)
            for machine in self.machines.values():
                machine.replies.put([one for one in replies if one[0] in machine.numbers])
        for post in reports, *(machine.replies for machine in self.machines.values()):
            post.close()

    def _call_roll(self, job: Job) -> None:
        threads, is_first, had_any = self.client.nthreads(), not self.met, bool(self.machines)
        for address, machine in list(self.machines.items()):
            if address not in threads or machine.task.done():
                self._lose(self.machines.pop(address))
        refusals: list[str] = []
        for address in sorted(threads.keys() - self.met):
            self.met.add(address)
            refusals += filter(None, [self._enlist(address, threads[address], job)])
        if is_first and refusals and not self.machines:
            raise ClusterError(f"no worker of the cluster can be used: {'; '.join(refusals)}")
        for refusal in refusals:
            self.inbox.put(f"{refusal}, and is not used")
        if not self.machines and (had_any or is_first):
            self.inbox.put(f"the cluster at {self.address} has no worker; waiting for one to join")

    def _enlist(self, address: str, threads: int, job: Job) -> str | None:
        """Return why it is refused, if it is."""
        # These calls need nothing of ours on the other side.
        try:
            [version] = self.client.run(metadata.version, "fzn-solve", workers=[address]).values()
        except metadata.PackageNotFoundError:
            return f"{self._name_of(address)} has no fzn-solve"
        except (OSError, ValueError):
            return f"{self._name_of(address)} does not answer"
        if version != VERSION:
            return f"{self._name_of(address)} has fzn-solve {version} and not {VERSION}"
        first = self.last_number + 1
        self.last_number += min(threads, MOST_WORKERS)
        order = Order(job, self.needs, range(first, self.last_number + 1), self.name)
        task = self.client.submit(serve, order, workers=[address], pure=False)
        replies = Post(order.replies, self.client)
        self.machines[address] = Machine(self._name_of(address), order.numbers, task, replies)
        return None

    def _name_of(self, address: str) -> str:
        workers = self.client.scheduler_info(n_workers=-1)["workers"]
        name = workers.get(address, {}).get("name", address)
        return f"the worker at {address}" if name == address else f"worker '{name}' at {address}"

    def _lose(self, machine: Machine) -> None:
        with suppress(OSError):
            machine.task.cancel()
        machine.replies.close()
        for number in machine.numbers:
            self.inbox.put((number, Lost(f"{machine.name} is gone")))
