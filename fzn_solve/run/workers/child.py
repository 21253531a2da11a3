"""A worker's process. It reads its job and the replies from its input, and ends when that does."""

import gc
import os
import signal
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from fzn_engine.solver.workers.messages import MOMENT, Lost, Reply, Report
from fzn_engine.solver.workers.worker import Worker, context_for
from fzn_solve.run.memory import guard_numpy, is_lack_of_memory
from fzn_solve.run.workers.channel import Channel


class Parent:
    def __init__(self) -> None:
        self.inbox: SimpleQueue[Any] = SimpleQueue()
        self.channel = Channel(
            sys.stdin.buffer, sys.stdout.buffer, self.inbox.put, lambda: os._exit(0)
        )

    def send(self, report: Report | Lost) -> None:
        self.channel.send(report)

    def receive(self, waits: bool) -> Reply | None:
        reply: Reply | None = None
        if waits or not self.inbox.empty():
            with suppress(Empty):
                reply = self.inbox.get(timeout=MOMENT)
        return reply


def main() -> None:
    # A terminal signals the whole group, and the parent decides when its workers end.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.setswitchinterval(0.0005)  # the channel's threads get their turn at the next poll
    gc.disable()
    guard_numpy()
    parent = Parent()
    try:
        job, number = parent.inbox.get()
        for _ in Worker(context_for(job, number, lambda: None), parent).turns():
            pass
    except Exception as error:
        is_full = isinstance(error, MemoryError | ImportError) and is_lack_of_memory(error)
        parent.send(Lost("out of memory" if is_full else f"{type(error).__name__} {error}".strip()))
    parent.channel.close()
    parent.channel.writer.join()
    os._exit(0)


if __name__ == "__main__":
    main()
