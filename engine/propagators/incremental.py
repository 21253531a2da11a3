"""The base of a propagator that looks only at the parts of its constraint which have changed."""

from engine.core.arrays import flags
from engine.core.premises import Premises
from engine.core.propagator import Propagator
from engine.core.stack import Stack


class Incremental(Propagator):
    """Subscribe with a part's number as the tag. At first every part is pending.

    A failure leaves parts pending whose change has been undone, so look before acting on one.
    """

    def __init__(self, because: Premises, parts: int) -> None:
        Propagator.__init__(self, because)
        self.pending = Stack()
        self.pending.extend(list(range(parts)))
        self.is_pending = flags(parts, 1)

    def notify(self, tag: int) -> bool:
        if not self.is_pending[tag]:
            self.is_pending[tag] = True
            self.pending.push(tag)
        return True

    def take_pending(self) -> int:
        part = self.pending.pop()
        self.is_pending[part] = False
        return part
