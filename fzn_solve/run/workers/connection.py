"""The two ends of a Dask cluster, for a solve and for the replay."""

import logging
import warnings
from collections.abc import Callable
from typing import Any

from fzn_solve.errors import ClusterError

CONNECT_SECONDS = 10


def connect(address: str) -> Any:
    """Dask takes the files for a `tls://` address from its own configuration."""
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError("--scheduler needs Dask: pip install 'fzn-solve[cluster]'") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise ClusterError(f"no Dask scheduler answers at {address}: {error}") from None


def cancellation() -> Callable[[], bool]:
    """In a task. Dask cannot end one that runs; it only marks it, once its client has gone."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: task.state == "cancelled" or worker.status.name not in ("running", "paused")
