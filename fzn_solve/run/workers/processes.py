"""Workers as new processes of this machine. None is forked, so the caller may have threads."""

import os
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

from fzn_engine.solver.workers.messages import MOMENT, Job, Lost, Reply, Report
from fzn_solve.run.workers.channel import Channel

Item = TypeVar("Item")


def drained(inbox: "SimpleQueue[Item]", seconds: float) -> list[Item]:
    """All that it has, after waiting at most so long for the first."""
    items = []
    if seconds and inbox.empty():
        with suppress(Empty):
            items.append(inbox.get(timeout=seconds))
    return items + [inbox.get() for _ in range(inbox.qsize())]


class Processes:
    def __init__(self, numbers: Iterable[int]) -> None:
        self.numbers = numbers
        self.inbox: SimpleQueue[tuple[int, Report | Lost]] = SimpleQueue()
        self.children: dict[int, subprocess.Popen[bytes]] = {}
        self.channels: dict[int, Channel] = {}

    def start(self, job: Job) -> None:
        for number in self.numbers:
            try:
                self._start(number)
            except (OSError, RuntimeError) as error:  # the second is for a thread
                self.inbox.put((number, Lost(f"it could not be started: {error}")))
                return
            self.channels[number].send((job, number))

    def _start(self, number: int) -> None:
        # It finds the packages where this process does.
        variables = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
        self.children[number] = child = subprocess.Popen(
            [sys.executable, "-P", "-m", "fzn_solve.run.workers.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | variables,
        )
        assert child.stdout and child.stdin
        self.channels[number] = Channel(
            child.stdout,
            child.stdin,
            lambda report: self.inbox.put((number, report)),
            lambda: self.inbox.put((number, Lost("it was killed"))),
        )

    def receive(self, waits: bool) -> list[tuple[int, Report | Lost]]:
        return drained(self.inbox, MOMENT * waits)

    def send(self, worker: int, reply: Reply) -> None:
        self.channels[worker].send(reply)

    def dismiss(self, worker: int) -> None:
        if worker in self.children:
            self.children[worker].kill()

    def close(self) -> None:
        for child in self.children.values():
            child.kill()
        for channel in self.channels.values():
            channel.close()
        for child in self.children.values():
            child.wait()
