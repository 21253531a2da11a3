"""Ending a run early. This module is light, so that the command can set its trap first of all."""

import signal
import sys
from types import FrameType


class Stop(BaseException):
    """Ends the search early, and keeps the best solution. The engine is of no use afterwards."""


def _report_unless_stop(dropped: "sys.UnraisableHookArgs") -> None:
    if dropped.exc_type is not Stop:
        sys.__unraisablehook__(dropped)


class SignalTrap:
    """Turns the first signal into `Stop`. Inside a `with` block, it waits for the block's end.

    Python drops an exception that is raised in a finaliser, and every import runs one. So the
    run must also call `check` as it goes.
    """

    def __init__(self) -> None:
        self.held = False
        self.pending = False
        self.spent = False
        for number in signal.SIGINT, signal.SIGTERM:
            signal.signal(number, self._handle)
        sys.unraisablehook = _report_unless_stop

    def check(self) -> None:
        if self.pending and not self.held:
            raise Stop

    def set_alarm(self, seconds: float) -> None:
        """It also ends a wait for input. Windows has none, and there the polls keep the limit."""
        if sys.platform != "win32":
            signal.signal(signal.SIGALRM, self._handle)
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
