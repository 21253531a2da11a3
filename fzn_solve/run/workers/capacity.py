"""How many workers this machine has the cores and the memory for."""

import os
from contextlib import suppress
from math import ceil
from pathlib import Path
from typing import NamedTuple

from fzn_engine.portfolio.context import Context

MOST_WORKERS = 256
# About what the Challenge's larger models take after half a minute.
PROCESS_BYTES = 50 << 20
WORD_BYTES = 150  # for each word of the model, with the searches that need no engine
ENGINE_WORD_BYTES = 900  # of two engines and a linear program; and a byte for each step of posting
PLENTY = 300 << 20  # any machine has so much to spare
CONTROL_GROUP = Path("/sys/fs/cgroup")  # a container's limits


class Needs(NamedTuple):
    """The bytes of one worker."""

    without_engine: int
    engine: int

    @staticmethod
    def of(context: Context) -> "Needs":
        engine = ENGINE_WORD_BYTES * context.size + context.posting_work
        return Needs(PROCESS_BYTES + WORD_BYTES * context.size, engine)


def _limits(*names: str) -> list[int]:
    """The numbers in the first of the files that has some."""
    for name in names:
        with suppress(OSError, ValueError):
            return [int(word) for word in (CONTROL_GROUP / name).read_text().split()]
    return []


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    share = _limits("cpu.max") or _limits("cpu/cpu.cfs_quota_us") + _limits("cpu/cpu.cfs_period_us")
    quota = ceil(share[0] / share[1]) if len(share) == 2 and share[0] > 0 else MOST_WORKERS
    return min(cores or 1, quota)


def free_bytes() -> int:
    import psutil

    limits = _limits("memory.max", "memory/memory.limit_in_bytes")
    used = psutil.Process().memory_info().rss
    return int(min(psutil.virtual_memory().available, *(limit - used for limit in limits), 1 << 62))


def room_for(wanted: int, needs: Needs) -> tuple[int, int]:
    """How many of the workers can run, and how many of those can post the model; at least one."""
    if wanted * sum(needs) <= PLENTY:
        return wanted, wanted
    free = free_bytes()
    count = max(1, min(wanted, (free - needs.engine) // needs.without_engine))
    engines = (free - count * needs.without_engine) // max(1, needs.engine)
    return count, max(1, min(count, engines))
