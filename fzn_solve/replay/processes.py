"""Run a command under limits of time and memory, and leave nothing of it behind."""

import os
import selectors
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import psutil

from fzn_solve.replay.janitor import MARK, kill_run

TICK_SECONDS = 0.1
KEPT_ERROR_BYTES = 2000

Cancelled = Callable[[], bool]  # whether the replay no longer wants a run
_janitor_lock = threading.Lock()


class CancelledError(Exception):
    """The replay is stopping, and the run does not count."""


@dataclass
class Ending:
    seconds: float = 0.0
    megabytes: int = 0  # the peak of the samples, over all its processes
    exit_code: int = 0
    stderr: str = ""
    killed_for: str = ""  # "time" or "memory"


@cache
def _janitor() -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-m", "fzn_solve.replay.janitor"]
    quiet = subprocess.DEVNULL
    return subprocess.Popen(
        command, 0, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True
    )


def _tell_janitor(line: str) -> None:
    with _janitor_lock, suppress(OSError):
        pipe = _janitor().stdin
        assert pipe is not None
        pipe.write(os.fsencode(f"{line}\n"))


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fzn-solve-", ignore_cleanup_errors=True) as name:
        _tell_janitor(f"+{name}")
        yield Path(name)
    _tell_janitor(f"-{name}")


class Supervisor:
    def __init__(
        self, seconds: float, megabytes: int | None, folder: Path, is_cancelled: Cancelled
    ) -> None:
        self.is_cancelled = is_cancelled
        self.seconds = seconds
        self.megabytes = megabytes
        self.folder = folder  # from `scratch_folder`, for the command's temporary files
        self.ending = Ending()

    def run(self, command: list[str], hear: Callable[[bytes, float], None]) -> Ending:
        """`hear` gets each line of output, with the seconds since the start."""
        self.started = time.monotonic()
        with tempfile.TemporaryFile(dir=self.folder) as stderr:
            child = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=stderr,
                env=os.environ | dict.fromkeys(["TMPDIR", MARK], str(self.folder)),
                start_new_session=True,
            )
            with child:
                try:
                    self._listen(child, hear)
                    self.ending.seconds = round(time.monotonic() - self.started, 3)
                    if not self.ending.killed_for:
                        with suppress(subprocess.TimeoutExpired):
                            child.wait(1)
                finally:
                    child.kill()
                    kill_run(str(self.folder))
            self.ending.exit_code = child.returncode
            stderr.seek(max(0, stderr.seek(0, os.SEEK_END) - KEPT_ERROR_BYTES))
            self.ending.stderr = stderr.read().decode(errors="replace")
        return self.ending

    def _listen(
        self, child: "subprocess.Popen[bytes]", hear: Callable[[bytes, float], None]
    ) -> None:
        assert child.stdout is not None
        unfinished, next_look = bytearray(), 0.0
        with selectors.DefaultSelector() as selector:
            selector.register(child.stdout, selectors.EVENT_READ)
            while not self.ending.killed_for:
                if selector.select(TICK_SECONDS):
                    chunk = os.read(child.stdout.fileno(), 1 << 20)
                    if not chunk:
                        return
                    unfinished += chunk
                    if b"\n" in chunk:
                        *lines, unfinished = unfinished.split(b"\n")
                        for line in lines:
                            hear(bytes(line), time.monotonic() - self.started)
                elif child.poll() is not None:
                    return  # something that it started still holds the pipe
                if time.monotonic() >= next_look:
                    next_look = time.monotonic() + TICK_SECONDS
                    self._look(child.pid)

    def _look(self, pid: int) -> None:
        if self.is_cancelled():
            raise CancelledError
        used = 0
        with suppress(psutil.Error):
            root = psutil.Process(pid)
            for process in (root, *root.children(recursive=True)):
                used += process.memory_info().rss >> 20
        self.ending.megabytes = max(self.ending.megabytes, used)
        if self.megabytes and used > self.megabytes:
            self.ending.killed_for = "memory"
        elif time.monotonic() - self.started > self.seconds:
            self.ending.killed_for = "time"
