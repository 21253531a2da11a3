"""Running out of memory, in a way that leaves room to give the answer."""

import errno
import sys

SPARE_BYTES = 16 << 20  # set aside for that, and never touched
NUMPY_BYTES = 100 << 20  # of address space


def is_lack_of_memory(error: BaseException) -> bool:
    """The parts of the search are imported as they start, and the loader has errors of its own."""
    if isinstance(error, ImportError):
        return any(words in str(error).lower() for words in ("to map", "cannot map", "allocate"))
    return not isinstance(error, OSError) or error.errno == errno.ENOMEM


class _RoomCheck:
    def find_spec(self, name: str, *_: object) -> None:
        if name == "numpy":
            bytes(NUMPY_BYTES)


def guard_numpy() -> None:
    """Have its import raise `MemoryError`, where its linear algebra would end the process."""
    sys.meta_path.insert(0, _RoomCheck())
