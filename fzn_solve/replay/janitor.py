"""A process that outlives the replay by a moment, to clear up after it even if it was killed.

It reads `+` or `-` and then a run's folder, one a line, and at the end of its input ends the runs
that are still listed.
"""

import os
import shutil
import sys
import time
from contextlib import suppress

import psutil

MARK = "FZN_SOLVE_RUN"  # in the environment of every process of a run; its value is the folder


def kill_run(folder: str) -> None:
    """The mark finds even a process that has left its parent, its group and its session."""
    for _ in range(100):
        alive = False
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if process.environ().get(MARK) == folder:
                    process.kill()
                    alive = True
        if not alive:
            return
        time.sleep(0.005)


def main() -> None:
    listed: set[str] = set()
    for line in sys.stdin.buffer:
        (listed.add if line.startswith(b"+") else listed.discard)(os.fsdecode(line[1:-1]))
    for folder in listed:
        kill_run(folder)
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main()
