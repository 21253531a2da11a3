"""Pickled messages over two pipes. Each has a thread, so that neither side ever blocks a search."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any


class Channel:
    """Its callbacks are called in its own thread."""

    def __init__(
        self,
        inward: IO[bytes],
        outward: IO[bytes],
        on_message: Callable[[Any], None],
        on_end: Callable[[], None],
    ) -> None:
        self.outbox: SimpleQueue[object] = SimpleQueue()
        self.writer = Thread(target=self._write, args=[outward], daemon=True)
        self.writer.start()
        Thread(target=self._read, args=[inward, on_message, on_end], daemon=True).start()

    def send(self, message: object) -> None:
        self.outbox.put(message)

    def close(self) -> None:
        """After what has been sent."""
        self.outbox.put(None)

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError, MemoryError), pipe:
            for message in iter(self.outbox.get, None):
                pickle.dump(message, pipe)
                pipe.flush()

    def _read(
        self, pipe: IO[bytes], on_message: Callable[[Any], None], on_end: Callable[[], None]
    ) -> None:
        with suppress(EOFError, OSError, MemoryError, pickle.UnpicklingError), pipe:
            while True:
                on_message(pickle.load(pipe))
        on_end()
