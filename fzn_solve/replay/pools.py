"""Play jobs on this machine or on a Dask cluster, and yield their records as they end.

Only a few jobs are in flight at a time, since each holds its instance's files.
"""

import threading
from collections.abc import Generator, Iterator
from concurrent import futures
from dataclasses import replace
from itertools import islice
from typing import Any

from fzn_solve.errors import ReplayError
from fzn_solve.replay.job import Job, play
from fzn_solve.replay.record import Record
from fzn_solve.run.workers.connection import cancellation, connect


def play_here(jobs: Iterator[Job], width: int) -> Generator[Record, None, None]:
    cancelled = threading.Event()
    with futures.ThreadPoolExecutor(width) as pool:
        running: set[futures.Future[Record]] = set()
        try:
            while running := running | {
                pool.submit(play, job, cancelled.is_set)
                for job in islice(jobs, width - len(running))
            }:
                done, running = futures.wait(running, return_when=futures.FIRST_COMPLETED)
                yield from (future.result() for future in done)
        finally:
            cancelled.set()


def _play_on_worker(job: Job) -> Record:
    return play(job, cancellation())


def _result(future: Any, blank: Record) -> Record:
    from distributed import KilledWorker

    try:
        record: Record = future.result()
    except KilledWorker:
        return replace(blank, status="error", note="every worker that ran it died")
    except Exception as error:  # whatever a worker or a lost connection raised
        raise ReplayError(
            f"the cluster could not run {blank.entrant} on {blank.instance}: "
            f"{error or type(error).__name__}"
        ) from None
    return record


def play_on_cluster(jobs: Iterator[Job], address: str) -> Generator[Record, None, None]:
    """Dask gives the job of a lost worker to another, and delivers each result once."""
    from distributed import as_completed

    with connect(address) as client:
        blanks: dict[Any, Record] = {}
        finished = as_completed(loop=client.loop)

        def fill() -> None:
            width = 2 * max(1, sum(client.nthreads().values()))
            for job in islice(jobs, max(0, width - len(blanks))):
                future = client.submit(_play_on_worker, job, pure=False)
                blanks[future] = job.blank
                finished.add(future)

        fill()
        for future in finished:
            yield _result(future, blanks.pop(future))
            future.release()
            fill()
