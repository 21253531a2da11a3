"""A limit on the work of a probe, whose one fixpoint could otherwise take for ever."""

from collections.abc import Iterator
from contextlib import contextmanager

from fzn_engine.core.constants import FOREVER
from fzn_engine.core.errors import OverBudgetError
from fzn_engine.search.constants import GRACE_WORK
from fzn_engine.search.stepper import Stepper


@contextmanager
def abandoning(stepper: Stepper, work_limit: int) -> Iterator[None]:
    """Leave the block, and go back to the root, once propagation runs well past the limit."""
    stepper.engine.deadline = work_limit + GRACE_WORK
    try:
        yield
    except OverBudgetError:
        stepper.undo(0)
    finally:
        stepper.engine.deadline = FOREVER
