"""Ending a run early. This module is light, so that the command can arm it before all else."""

import signal
from types import FrameType

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)


class Stop(BaseException):
    """Ends the search early, and keeps the best solution. The engine is of no use afterwards."""


class SignalTrap:
    """Turns the first signal into `Stop`. Inside a `with` block, it waits for the block's end."""

    def __init__(self) -> None:
        self.held = False
        self.pending = False
        self.spent = False
        for number in SIGNALS:
            signal.signal(number, self._handle)

    def set_alarm(self, seconds: float) -> None:
        signal.setitimer(signal.ITIMER_REAL, min(max(seconds, 1e-6), 1e8))

    def disarm(self) -> None:
        self.spent = True

    def _handle(self, number: int, frame: FrameType | None) -> None:
        self.pending = True
        self._fire()

    def _fire(self) -> None:
        if self.pending and not self.held and not self.spent:
            self.spent = True
            raise Stop

    def __enter__(self) -> None:
        self.held = True

    def __exit__(self, *exception: object) -> None:
        self.release()

    def release(self) -> None:
        self.held = False
        self._fire()
