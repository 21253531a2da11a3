"""The task on each machine of a cluster: it starts workers, and carries their messages."""

import pickle
import time
from typing import Any, NamedTuple

from fzn_engine.solver.workers.messages import Job
from fzn_solve.run.workers.capacity import Needs, room_for
from fzn_solve.run.workers.connection import cancellation
from fzn_solve.run.workers.processes import Processes

LEAST_PAUSE = 0.04
PAUSE_PER_MACHINE = 0.01  # all batches pass through the one scheduler
LONGEST_PAUSE = 0.5


class Order(NamedTuple):
    job: Job
    needs: Needs
    numbers: range  # for its workers
    reports: str  # the name of the queue that all machines report to

    @property
    def replies(self) -> str:
        return f"{self.reports}-{self.numbers.start}"


class Post:
    """Batches of messages in a queue of the scheduler's. So we open no port of our own."""

    def __init__(self, name: str, client: Any) -> None:
        from distributed import Queue

        self.queue = Queue(name, client)

    @staticmethod
    def pause(machines: int) -> float:
        return min(LONGEST_PAUSE, max(LEAST_PAUSE, PAUSE_PER_MACHINE * machines))

    def put(self, messages: list[Any]) -> None:
        if messages:
            self.queue.put(pickle.dumps(messages))

    def take(self) -> list[Any]:
        return [message for batch in self.queue.get(batch=True) for message in pickle.loads(batch)]

    def close(self) -> None:
        self.queue.close()


def serve(order: Order) -> None:
    """Until the client leaves. Dask's workers have threads, so the search gets processes."""
    from distributed import get_client

    is_cancelled, client = cancellation(), get_client()
    reports, replies = Post(order.reports, client), Post(order.replies, client)
    processes = Processes(order.numbers[: room_for(len(order.numbers), order.needs)[1]])
    try:
        processes.start(order.job)
        machines = 1
        while not is_cancelled():
            for worker, reply in replies.take():
                if reply is None:
                    processes.dismiss(worker)
                else:
                    processes.send(worker, reply)
                    machines = 1 + reply.senders // len(order.numbers)
            time.sleep(Post.pause(machines))
            reports.put(processes.receive(waits=False))
    finally:
        processes.close()
        reports.close()
        replies.close()
